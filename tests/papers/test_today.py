"""Each paper's verdict to date, on data made to go each way."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

from macrodrift.papers.esw04 import simulations
from macrodrift.papers.esw04 import to_date as esw04
from macrodrift.papers.mc05 import to_date as mc05
from macrodrift.papers.pw05 import to_date as pw05
from macrodrift.papers.z01 import to_date as z01
from macrodrift.replication.arma import arma
from macrodrift.replication.to_date import Span, by_pvalue

WHOLE = {"start": None, "end": None, "omit": None}
DATES = pd.period_range("1950Q1", periods=200, freq="Q")
TIME = np.arange(200)
NULLS = cache(lambda: simulations.null(0, 300, 1, 1))


def test_a_pvalue_decides_in_the_direction_of_the_finding():
    assert [by_pvalue(p, 0.05).holds for p in (0.01, 0.2)] == [True, False]
    assert [by_pvalue(p, 0.05, holds_if_rejected=False).holds for p in (0.01, 0.2)] == [False, True]
    assert [bool(by_pvalue(p, 0.05).close) for p in (0.03, 0.04, 0.07, 0.08)] == [
        False,
        True,
        True,
        False,
    ]


def test_the_papers_last_period_is_old_and_only_the_monitor_gives_a_date(rng):
    span = Span(DATES, "1979Q4")
    assert (str(span.old[-1]), str(span.new[0]), span.ends[-1]) == ("1979Q4", "1980Q1", "1999Q4")
    noise = pd.Series(rng.normal(size=200), DATES)
    assert span.alarm(noise, "it").endswith("no alarm.")
    assert "an alarm in 199" in span.alarm(noise + 3 * (TIME >= 160), "it")


@pytest.mark.parametrize(("later_fall", "verdict"), [(0, "holds"), (0.7, "fails")])
def test_a_second_slowdown_undoes_the_bent_line_and_is_named(later_fall, verdict):
    cycle = arma(np.random.default_rng(1).normal(size=(1, 200)), [1.2, -0.4])[0]
    trend = TIME - 0.3 * (TIME - 60).clip(0) - later_fall * (TIME - 150).clip(0)
    gdp = pd.DataFrame({"value": np.exp((trend + cycle) / 100)}, DATES)
    now = WHOLE | {"break_date": str(DATES[60])}
    found, path = pw05.today(gdp, {"end": str(DATES[150])}, now, draws=99, seed=0)
    [finding] = found["findings"]
    assert (finding["then"]["holds"], finding["verdict"]) == (True, verdict)
    assert ("Growth now has two changes" in finding["story"]["why"]) == bool(later_fall)
    assert path["value"].iloc[-1] == pytest.approx(found["details"]["ratio"])


@pytest.mark.parametrize(
    ("first", "shift", "verdict", "has_paper_years"),
    [
        ("1980-01", 1, "no new data", True),
        ("1990-01", 1, "holds", True),
        ("2005-01", 0, "fails", False),
    ],
)
def test_exchange_rates_are_new_only_after_the_lectures(first, shift, verdict, has_paper_years):
    discount = np.random.default_rng(0).normal(size=240) + 2 * shift * (np.arange(240) > 100)
    months = pd.period_range(first, periods=240, freq="M")
    rates = pd.DataFrame({"Yen spot": 0.0, "Yen forward": discount / 100}, months)
    [finding] = z01.today(rates, {"currency": "Mark"}, 0)[0]["findings"]
    assert (finding["verdict"], finding["has_paper_years"]) == (verdict, has_paper_years)


def test_drift_is_found_in_the_series_that_has_it_and_a_known_mean_is_in_its_interval():
    rng = np.random.default_rng(0)
    months = pd.period_range("1960-01", "1989-12", freq="M")
    rate = 5 + 2.0 * (np.arange(360) // 90 % 2) + 0.5 * rng.normal(size=360)
    prices = np.exp(rng.normal(0.003, 0.002, 360).cumsum())
    sample = {"start": None, "end": None}
    now = {
        "unemployment": sample | {"ar": 1},
        "inflation": sample,
        "omit": None,
        "interpolate_lags": True,
    }
    then = {"unemployment": {"end": "1988Q4"}, "inflation": {"end": "1988-12"}}
    data = (pd.DataFrame({"value": values}, months) for values in (rate, prices))
    found, _ = mc05.today(*data, then, now, replications=100, seed=0)
    assert [own["verdict"] for own in found["findings"]] == ["holds", "fails"]
    assert not found["findings"][0]["doubts"]
    expected = found["estimates"][1]
    assert 3 < expected["low"] < 3.6 < expected["high"] < 4.2


@pytest.mark.parametrize(("fall", "verdict"), [(4, "holds"), (0, "fails")])
def test_europe_is_judged_on_a_common_fall_and_its_ends_are_quoted_in_order(fall, verdict):
    mean = np.outer(5 - fall * TIME / 200, [1, 1, 1])
    growth = pd.DataFrame(
        mean + np.random.default_rng(3).normal(size=(200, 3)), DATES, ["France", "Germany", "Italy"]
    )
    found, _ = esw04.today(growth, NULLS(), {"end": "1989Q4"}, WHOLE | {"lags": 1})
    [finding] = found["findings"]
    assert finding["verdict"] == verdict
    if fall:
        first, last = growth[:40].mean(axis=None), growth[-40:].mean(axis=None)
        assert (
            f"{first:.1f}% a year in the first ten years and {last:.1f}%" in finding["story"]["why"]
        )
        assert list(found["details"]["loadings"].values()) == pytest.approx([1, 1, 1], abs=0.35)
