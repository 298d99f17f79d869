import numpy as np
import pandas as pd
import pytest
from scipy.stats import t as student

import macrodrift as md


def by_dense_integration(rng, y):
    """Draws of the last level of a random walk in white noise, under the bands' prior."""
    n, found = len(y), []
    walk = np.minimum.outer(np.arange(n), np.arange(n))
    for lam in 12 * np.tan(np.pi / 2 * (np.arange(300) + 0.5) / 300):
        precision = np.linalg.inv(np.eye(n) + (lam / n) ** 2 * walk)
        rest = precision - np.outer(precision.sum(0), precision.sum(0)) / precision.sum()
        squares, determinants = (
            y @ rest @ y,
            np.linalg.slogdet(precision)[1] - np.log(precision.sum()),
        )
        spread = np.sqrt((1 - rest[-1, -1]) * squares / (n - 1))
        found.append([(determinants - (n - 1) * np.log(squares)) / 2, y[-1] - rest[-1] @ y, spread])
    logs, means, spreads = np.transpose(found)
    weights = np.exp(logs - logs.max())
    rows = rng.choice(300, 200_000, p=weights / weights.sum())
    return student.rvs(n - 1, means[rows], spreads[rows], random_state=rng)


@pytest.mark.parametrize(
    "method",
    [
        md.local_level,
        md.tvp_regression,
        md.adaptive_least_squares,
        lambda y: md.median_unbiased(y, replications=100),
        lambda y: md.common_trend(y[:, None], lags=0, replications=100),
    ],
)
def test_every_fit_of_a_local_level_has_the_band_of_dense_integration(rng, method):
    y = 0.1 * rng.standard_normal(60).cumsum() + rng.standard_normal(60)
    draws, fit = by_dense_integration(rng, y), method(y)
    expected = [draws.mean(), *np.quantile(draws, [0.05, 0.95])]
    for smoothed in (True, False):
        assert fit.bands(0.9, smoothed).iloc[-1].tolist() == pytest.approx(expected, abs=0.03)


def test_drift_that_collapses_to_zero_is_named_and_the_band_stays_wide():
    y = np.resize([1.0, -1.0, 0.5, -0.7, 0.2], 100)
    for fit, error in (
        (level := md.local_level(y), level.trend_se),
        (regression := md.tvp_regression(y), regression.smoothed_se["const"]),
    ):
        assert "exactly zero" in fit.summary()
        assert np.ptp(fit.bands().iloc[-1]) > 1.15 * 2 * 1.96 * error.iloc[-1]


def test_a_common_trend_moves_each_series_by_its_loading(rng):
    walk, loading = 0.3 * rng.standard_normal(150).cumsum(), np.array([1.0, -2.0])
    truth = np.outer(walk, loading) + np.array([5, 9])
    Z = pd.DataFrame(truth + rng.standard_normal((150, 2)), columns=["a", "b"])
    bands = md.common_trend(Z, loading, lags=1, replications=100).bands().to_numpy()
    assert np.mean((bands[:, 1::3] < truth) & (truth < bands[:, 2::3])) > 0.85
    assert np.diff(bands[:, 3]) == pytest.approx(-2 * np.diff(bands[:, 0]))
