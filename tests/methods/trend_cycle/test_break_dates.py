from itertools import combinations

import numpy as np
import pytest
import statsmodels.api as sm
from scipy.signal import lfilter

import macrodrift as md
from macrodrift.data.catalogue import BUNDLED
from macrodrift.methods.trend_cycle import break_dates

GDP = 100 * np.log(md.read_series(BUNDLED / "us_gdp_2026.csv").loc[:"2025Q4"])
WITHOUT_2020 = GDP.mask(GDP.index.year == 2020)


def kinked(seed, n, changes, trend_shocks=0.0, cycle_shocks=0.7):
    rng = np.random.default_rng(seed)
    drift = 0.8 + sum(change * (np.arange(n) >= before) for before, change in changes.items())
    cycle = lfilter([cycle_shocks], [1, -1.2, 0.45], rng.standard_normal(n))
    return np.cumsum(drift + trend_shocks * rng.standard_normal(n)) + cycle


def test_two_known_dates_give_statsmodels_regression_on_two_ramps():
    fit = md.trend_cycle(WITHOUT_2020, "level", ["2006Q1", "1973Q1"], starts=2)
    time = np.arange(1.0, len(GDP) + 1)
    X = np.column_stack([time**0, time, np.maximum(time - 105, 0), np.maximum(time - 237, 0)])
    peer = sm.tsa.SARIMAX(WITHOUT_2020.to_numpy(), X, order=(2, 0, 0))
    theta = np.append(fit.params.iloc[:-1], fit.params["sigma"] ** 2)
    assert fit.loglike == pytest.approx(peer.loglike(theta), abs=1e-7)
    assert np.abs(peer.score(theta)).max() < 0.01
    assert fit.params.index[2:4].tolist() == ["drift_change1", "drift_change2"]
    assert (list(map(str, fit.break_dates)), fit.break_date) == (["1973Q1", "2006Q1"], None)
    assert "were estimated" not in fit.summary()


def test_a_list_of_one_date_is_that_date():
    listed, plain = (md.trend_cycle(GDP, "uc0", date, starts=1) for date in (["1973Q1"], "1973Q1"))
    assert listed.params.equals(plain.params)
    assert "drift_change" in plain.params
    assert plain.break_dates == (plain.break_date,) == (listed.break_date,)


@pytest.mark.parametrize(
    ("model", "n", "count", "starts"), [("uc0", 40, 1, 4), ("level", 30, 2, 1), ("level", 24, 3, 1)]
)
def test_estimated_dates_are_the_best_of_all(model, n, count, starts):
    y = kinked(count, n, {n // 3: -0.5}, trend_shocks=0.4)
    y[n // 2] = np.nan
    ranks, shortest = np.append(0, np.cumsum(~np.isnan(y))), int(0.2 * (n - 1))
    best = max(
        md.trend_cycle(y, model, dates, starts=starts).loglike
        for dates in combinations(range(1, n), count)
        if np.diff(ranks[[0, *dates, n]]).min() >= shortest
    )
    fit = md.trend_cycle(y, model, breaks=count, trim=0.2, starts=starts)
    assert fit.loglike == pytest.approx(best, abs=1e-4)


def test_a_scan_on_a_grid_still_finds_the_exact_dates(monkeypatch):
    monkeypatch.setattr(break_dates, "_MOST_DATES", 15)
    y = kinked(0, 200, {67: -0.5, 143: 0.4}, cycle_shocks=0.01)
    assert md.trend_cycle(y, "level", breaks=2, starts=2).break_dates == (67, 143)


def test_post_war_gdp_needs_two_breaks_for_a_trend_without_shocks():
    one, two = (md.trend_cycle(WITHOUT_2020, breaks=count, starts=6) for count in (1, 2))
    assert one.params["sigma_trend"] > 0.4
    assert two.params["sigma_trend"] == 0
    assert [date.year for date in two.break_dates] == [1969, 2003]
    assert "dates were estimated" in two.summary()
    assert "Caution" not in two.summary()
    assert "change at 2020Q2" in md.trend_cycle(GDP, "uc0", two.break_dates, starts=1).summary()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"break_date": ["1973Q1", "1973Q1"]}, "fewer than 3"),
        ({"break_date": ["2019Q4", "2021Q2"]}, "fewer than 3"),
        ({"break_date": ["1973Q1", "2050Q1"]}, "'2050Q1' is not in the sample"),
        ({"break_date": "1973Q1", "breaks": 1}, "not both"),
        ({"breaks": ["1973Q1"]}, "breaks must be a whole number"),
        ({"breaks": 6}, r"6 break\(s\) and trim=0.15"),
        ({"breaks": 1, "trim": 0.6}, "trim must lie"),
        ({"breaks": 1, "model": "mixture"}, "its own breaks"),
    ],
)
def test_bad_dates_name_their_cause(options, cause):
    with pytest.raises(md.InputError, match=cause):
        md.trend_cycle(WITHOUT_2020, **options)
