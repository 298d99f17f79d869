from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from oracles import autoregression
from scipy.linalg import toeplitz
from scipy.signal import lfilter

import macrodrift as md


def line_given(y, root, *dates):
    """By dense GLS: the log marginal likelihood, and the last trend's mean and variance."""
    time = np.arange(1.0, len(y) + 1)
    X = np.column_stack([time**0, time, *(np.maximum(time - date, 0) for date in dates)])
    precision = np.linalg.inv(toeplitz(root ** (time - 1)) / (1 - root**2))
    information = X.T @ precision @ X
    slopes = np.linalg.solve(information, X.T @ precision @ y)
    freedom = len(y) - X.shape[1]
    scale = (y - X @ slopes) @ precision @ (y - X @ slopes) / freedom
    determinants = np.linalg.slogdet(precision)[1] - np.linalg.slogdet(information)[1]
    variance = X[-1] @ np.linalg.solve(information, X[-1])
    return (determinants - freedom * np.log(scale)) / 2, X[-1] @ slopes, scale * variance, variance


def test_the_cycles_error_around_a_line_is_that_of_gls(rng):
    y = 0.5 * np.arange(60) + autoregression(rng, 60, 0.7)
    fit = md.trend_cycle(y, "level", 30, ar=1, starts=1)
    expected = fit.params["sigma"] * np.sqrt(line_given(y, fit.params["ar1"], 30)[3])
    for paths in (fit.smoothed, fit.filtered):
        assert paths[["cycle_se", "trend_se"]].iloc[-1].tolist() == pytest.approx([expected] * 2)


@pytest.mark.parametrize("estimated", [False, True])
def test_bands_equal_integration_over_a_grid(rng, estimated):
    time = np.arange(1, 51)
    y = time - 0.15 * np.maximum(time - 25, 0) + autoregression(rng, 50, 0.4)
    fit = md.trend_cycle(y, "level", 25, ar=1, starts=1)
    fit = replace(fit, _shortest=7) if estimated else fit
    dates = range(7, 44, 2) if estimated else [25]
    grid = [line_given(y, root, date) for root in np.linspace(-0.98, 0.98, 50) for date in dates]
    loglikes, means, variances, _ = np.transpose(grid)
    weights = np.exp(loglikes - loglikes.max())
    rows = rng.choice(len(grid), 100_000, p=weights / weights.sum())
    draws = rng.normal(means[rows], np.sqrt(variances[rows]))
    expected = [draws.mean(), *np.quantile(draws, [0.05, 0.95])]
    bands = fit.bands(0.9).iloc[-1]
    # With unknown dates the tails rest on a few of the 200 draws. The band is about 4 wide.
    assert bands.iloc[:3].tolist() == pytest.approx(expected, abs=0.3 if estimated else 0.06)
    assert bands["cycle low"] == pytest.approx(y[-1] - bands["trend high"])


@pytest.mark.parametrize("model", ["ucur", "bn", "random_slope", "mixture"])
def test_bands_of_a_series_with_gaps_have_width_and_end_where_the_filtered_ones_do(rng, model):
    y = np.cumsum(0.7 + 0.5 * rng.standard_normal(70)) + autoregression(rng, 70, 0.8)
    y[[0, 30]] = np.nan
    fit = md.trend_cycle(y, model, ma=1, starts=1)
    smoothed, filtered = fit.bands(), fit.bands(smoothed=False)
    assert (smoothed["cycle high"] - smoothed["cycle low"]).iloc[1:].min() > 0.01
    assert filtered.iloc[-1].tolist() == pytest.approx(smoothed.iloc[-1].tolist(), abs=1e-6)


def test_a_cycle_shorter_than_a_year_is_named_and_a_longer_one_is_not(rng):
    y = np.arange(120) + lfilter([1], [1, 0.6, 0.7], rng.standard_normal(120))

    def summary(freq):
        dated = pd.Series(y, pd.period_range("1900", periods=120, freq=freq))
        return md.trend_cycle(dated, "level", starts=1).summary()

    assert "repeats every 3." in summary("Q")
    assert "repeats" not in summary("Y")


def test_a_plain_random_walk_has_nothing_to_average_over(rng):
    ahead = md.trend_cycle(rng.standard_normal(80).cumsum(), "bn", ar=0, ma=0).forecast(3)
    assert (ahead["upper"] - ahead["mean"]).tolist() == pytest.approx(
        list(1.96 * ahead["se"]), rel=0.02
    )
