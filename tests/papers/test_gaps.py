"""Wherever a gap is filled, growth still adds up to the observed change in the level."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from macrodrift.data import population, recipes, supplied
from macrodrift.data.catalogue import BUNDLED
from macrodrift.data.population import control_steps, growth_per_head, without_steps
from macrodrift.data.series import annualized_growth, bridged
from macrodrift.papers.esw04 import tables
from macrodrift.papers.esw04.europe import statistics, unbroken
from macrodrift.papers.mc05 import regressions
from macrodrift.papers.z01.us_series import unbroken_series
from macrodrift.replication.cells import Cells

QUARTERS = pd.period_range("1960Q1", "1989Q4", freq="Q")
MONTHS = pd.period_range("1960-01", "1989-12", freq="M")
PANDEMIC = {"start": None, "end": None, "omit": ["2020-03", "2020-12"]}


def level(rng, index=QUARTERS):
    return pd.Series(100 * np.exp(rng.normal(0.005, 0.03, len(index)).cumsum()), index)


def total(levels):
    return 400 * np.log(levels.iloc[-1] / levels.iloc[0])


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.integers(0, 99), st.integers(8, 100), st.integers(0, 7), st.integers(4, 110))
def test_growth_adds_up_whatever_is_omitted_or_missing(seed, first, length, hole):
    rng = np.random.default_rng(seed)
    span = {"start": None, "end": None, "omit": [str(QUARTERS[first + n]) for n in (0, length)]}
    gdp, people, cpi = level(rng), level(rng), level(rng, MONTHS)
    holed = gdp.mask(gdp.index == QUARTERS[hole])
    per_head = growth_per_head(holed, people)
    countries = pd.DataFrame(dict.fromkeys(population.COUNTRIES.values(), annualized_growth(gdp)))
    survey = unbroken_series(holed, per_head, cpi, cpi, **span)
    found = [
        (bridged(per_head, **span), gdp / people),
        *((growth, gdp) for _, growth in unbroken(countries, **span).items()),
        (survey["GDP growth"], gdp),
        (survey["Per capita growth"], gdp / people),
        (survey["CPI inflation"], cpi.groupby(MONTHS.asfreq("Q")).mean()),
        (regressions.growth_and_its_past(holed, True, **span)[1], gdp),
    ]
    for growth, levels in found:
        assert growth.sum(skipna=False) == pytest.approx(total(levels), abs=1e-7)


def test_a_gap_in_a_supplied_level_is_closed_at_a_constant_rate(tmp_path):
    steady = pd.Series(100 * 1.01 ** np.arange(len(QUARTERS)), QUARTERS, name="value")
    holed = steady.mask(steady.index.year == 1970)
    holed.to_csv(tmp_path / "people.csv", index_label="date")
    assert supplied.population(tmp_path / "people.csv", None).tolist() == pytest.approx(
        list(steady)
    )
    whole, gapped = (
        population.per_capita_growth(
            pd.DataFrame(dict.fromkeys(population.COUNTRIES, gdp)), BUNDLED / "europe_annual.csv"
        )
        for gdp in (steady, holed)
    )
    assert gapped.sum(skipna=False).tolist() == pytest.approx(whole.sum().tolist())


def test_us_growth_per_head_in_2020_stays_a_loss():
    gdp, people = (
        recipes.bundled_quarterly(BUNDLED / name)["value"]
        for name in ("us_gdp_2026.csv", "us_population_16plus.csv")
    )
    raw = bridged(annualized_growth(gdp / people), **PANDEMIC)
    assert raw["2020"].tolist() == pytest.approx([-1.3] * 4, abs=0.05)
    assert control_steps(people)["2025Q1"] == pytest.approx(4.15, abs=0.01)
    # The fall of the Korean War spans several quarters, and is real.
    assert pd.Period("1951Q1") not in control_steps(people)


def test_europes_means_are_those_of_the_data(mirror):
    growth = recipes.europe_2024(mirror / "oecd_gdp_2024.csv", mirror / "world_bank_population.csv")
    means = Cells(tables.table2(statistics(growth, 4, **PANDEMIC)[1], [[2013, 2024]]))
    for found in (
        means.panel("means").row("2013_2024"),
        unbroken(growth, **PANDEMIC)["2013":].mean(),
    ):
        assert found.round(2).tolist() == [0.80, 0.64, 1.00]


def test_a_step_in_the_population_is_spread_over_the_ten_years_before():
    people = pd.Series(np.exp(np.arange(len(QUARTERS)) / 400), QUARTERS)
    people["1980Q1":] *= np.exp(4 / 400)
    growth = annualized_growth(without_steps(people))
    assert growth["1970Q2":"1980Q1"].tolist() == pytest.approx([1.1] * 40)
    assert growth.drop(growth["1970Q2":"1980Q1"].index).tolist() == pytest.approx([1.0] * 79)


def test_no_omitted_period_is_invented_to_serve_as_a_lag():
    rate = recipes.bundled_monthly(BUNDLED / "us_unemployment.csv")
    y, X = regressions.unemployment(rate, 2, True, **PANDEMIC)
    lost = pd.concat([y, X], axis=1).isna().any(axis=1)
    assert list(map(str, y.index[lost])) == [
        *("2020Q2", "2020Q3", "2020Q4", "2021Q1", "2021Q2", "2025Q4")
    ]
    assert X.loc["2026Q1", "lag1"] == pytest.approx(rate["value"]["2025-09":"2025-11"].mean())
    cpi = recipes.bundled_cpi(BUNDLED / "us_cpi_u.csv")["value"]
    outcome, past = regressions.growth_and_its_past(cpi, True, **PANDEMIC)
    assert outcome["2020-04":"2020-12"].isna().all()
    assert past["2020"].equals(annualized_growth(cpi)["2020"])
