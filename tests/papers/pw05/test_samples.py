import numpy as np
import pandas as pd
import pytest

from macrodrift.papers.pw05 import cycle_claims, mixture_claims, tables
from macrodrift.papers.pw05.chronology import crossings, episodes, quarters
from macrodrift.papers.pw05.estimates import _with_drift_unknown, other_samples
from macrodrift.replication.cells import Cells

# November 1948 to October 1949, and July 1951 to January 1952.
RECESSIONS = quarters(pd.DataFrame({"peak": [1948 + 10 / 12, 1951.5], "trough": [1949.75, 1952.0]}))


def quarterly(*values, start="1948Q1"):
    return pd.Series(values, pd.period_range(start, periods=len(values), freq="Q"), dtype=float)


def test_recessions_run_between_the_quarters_that_hold_their_months():
    assert [tuple(map(str, pair)) for pair in RECESSIONS] == [
        ("1948Q4", "1949Q4"),
        ("1951Q3", "1952Q1"),
    ]


def test_a_crossing_in_the_quarter_of_the_peak_is_in_the_recession_and_rounding_makes_none():
    found = crossings(quarterly(1e-13, -1, 2, -1, -1, -1, -1, 0.5, -1), RECESSIONS)
    assert found.rename(str).to_dict("index") == {
        "1948Q4": {"height": 2, "in_recession": True},
        "1950Q1": {"height": 0.5, "in_recession": False},
    }


def test_episodes_give_each_recessions_fall_and_low_and_the_high_before_it():
    cycle = quarterly(9, 0, 0, 1, 0, 0, 0, -2, -3, 0, 0, 4, 0, 0, 2, 0, -1)
    np.testing.assert_array_equal(episodes(cycle, RECESSIONS), [[3, -3, np.nan], [3, -1, 4]])
    assert len(episodes(cycle.iloc[:-1], RECESSIONS)) == 1


def test_the_real_time_cycle_uses_neither_later_data_nor_the_estimated_drift(rng):
    y = quarterly(*rng.normal(1, 1, 40).cumsum())
    uc0 = pd.Series({"drift": 1, "ar1": 1.2, "ar2": -0.4, "sigma_trend": 0.5, "sigma_cycle": 0.7})
    tilted = (y + 5 * np.arange(40)).iloc[:30]
    assert _with_drift_unknown(tilted, uc0)[1:] == pytest.approx(_with_drift_unknown(y, uc0)[1:30])


@pytest.mark.parametrize(
    ("start", "early"),
    [
        ("1947Q1", {"before": "1947Q1–1973Q1", "after_korea": "1954Q1–1973Q1"}),
        ("1960Q1", {"after_korea": "1960Q1–1973Q1"}),
    ],
)
def test_the_samples_split_after_the_break_and_none_comes_twice(start, early, rng):
    dates = pd.period_range("1947Q1", "2004Q2", freq="Q")
    gdp = pd.DataFrame({"value": np.exp(rng.normal(0.008, 0.01, len(dates)).cumsum())}, dates)
    fits = other_samples(gdp, gdp, "1973Q1", "1954Q1", 2, 0, start=start, end="1998Q2")
    panels = tables.other_samples(fits).groupby("panel_id")["panel"].first().to_dict()
    longer = {"to_2004": f"{start}–2004Q2, with the break"}
    assert panels == early | longer | {"after": "1973Q2–1998Q2"}


def test_table5_averages_from_the_third_observation_and_splits_after_the_break():
    t = np.arange(2, 201)
    shocks = pd.DataFrame({"change": -0.29, "model": "uc0", "t": t, "median": t, "error": 0.5})
    fits = pd.DataFrame({"model": ["UC0", "UCUR"], "parameter": "drift", "value": 1.0})
    trend = quarterly(0, 100, 103, 106, 106, 106)
    parts = pd.DataFrame({"UC0 trend": trend, "UCUR trend": trend})
    cells = Cells(tables.table5(shocks, fits, parts, "1948Q4"))
    assert cells.row("data").tolist() == [2, -1, 2, -1]
    assert cells.row(-0.29).tolist() == [51.5, 150.5]
    assert cells.value(-0.29, "UC0.pre", "error") == 0.5


def test_a_sample_that_ends_early_judges_nothing_about_later_years():
    short = quarterly(*np.linspace(1, 0, 100))
    judged = [
        cycle_claims.late_nineties(short, short),
        mixture_claims.step_in_slope(short, short),
        mixture_claims.new_economy(short, short),
        mixture_claims.recession_of_1991(short, short),
        mixture_claims.sharpest_recession(short, short),
    ]
    assert {each.outcome for each in judged} == {"cannot-judge"}
