import numpy as np
import pandas as pd
import pytest
from scipy.linalg import toeplitz
from scipy.signal import lfilter
from statsmodels.tsa.arima_process import arma_acovf, arma_pacf

import macrodrift as md
from macrodrift.methods.inputs.regression import regression
from macrodrift.methods.inputs.standardized import Standardized
from macrodrift.methods.median_unbiased.likelihood_ratio import GRID, NODES, _sigmas, draws_for
from macrodrift.methods.median_unbiased.profile import SharedDrift
from macrodrift.methods.median_unbiased.refits import Refit, simulated_series


def drifting_mean(rng, lam, ar=(0.5,), n=200):
    polynomial = np.append(1, np.negative(ar))
    errors = lfilter([1], polynomial, rng.standard_normal(n + 100))[100:]
    return errors + lam / (n - len(ar)) / polynomial.sum() * rng.standard_normal(n).cumsum()


def by_ratio(y, X=None, ar=1, **options):
    return md.median_unbiased(y, X, ar, "LR", **{"replications": 1000} | options)


def shared_drift(y, X=None, ar=1):
    return SharedDrift(Standardized.of(regression(y, X, constant=X is None)), ar=ar)


def dense_model(X, polynomial, lam):
    """The covariance of y for σ = 1, and that of the coefficients' steps."""
    n = len(X)
    filtered = lfilter(polynomial, [1], X, axis=0)[len(polynomial) - 1 :]
    steps = lam**2 / len(filtered) * np.linalg.inv(filtered.T @ filtered)
    dates = np.arange(1, n + 1)
    errors = toeplitz(arma_acovf(polynomial, [1], n))
    return errors + X @ steps @ X.T * np.minimum.outer(dates, dates), steps


@pytest.mark.parametrize("polynomial", [[1], [1, 0.7], [1, -1.2, 0.5], [1, -0.3, 0.2, -0.1, -0.4]])
@pytest.mark.parametrize("k", [1, 3])
def test_the_filter_and_the_simulation_agree_with_the_dense_covariance(rng, polynomial, k):
    n, p, lam = 40, len(polynomial) - 1, 25
    X = np.column_stack([np.ones(n), 4 + rng.standard_normal(n), np.arange(n) > 25])[:, :k]
    y = 3 * rng.standard_normal(n)
    cov, steps = dense_model(X, polynomial, lam)
    precision = np.linalg.inv(cov)
    information = X.T @ precision @ X
    errors = y - X @ np.linalg.solve(information, X.T @ precision @ y)
    squares = errors @ precision @ errors
    determinants = np.linalg.slogdet(cov)[1] + np.linalg.slogdet(information)[1]
    model = shared_drift(y, X, p)
    point = np.append(np.log1p(lam**2), arma_pacf(polynomial, [1], 6)[1 : p + 1])
    fit = (n - k) * np.log(2 * np.pi * np.e * squares / (n - k))
    assert model.loglike(point) == pytest.approx(-(determinants + fit) / 2)
    sizes = lam * Refit(model, point).step_sizes()[0]
    assert sizes == pytest.approx(np.sqrt(squares / (n - k) * np.diag(steps)))

    each_shock = np.eye((1 + k) * n).reshape(-1, 1 + k, n)
    responses = simulated_series(model, point[None], each_shock)[0].T
    assert responses @ responses.T == pytest.approx(cov)


@pytest.mark.parametrize("ar", [(), (0.5,), (1.2, -0.5)])
def test_the_statistic_is_local_levels_likelihood_ratio(rng, ar):
    y = drifting_mean(rng, 25, ar)
    free, flat = (md.local_level(y, len(ar), sigma_drift=held) for held in (None, 0))
    expected = 2 * (free.loglike - flat.loglike)
    assert expected > 1
    assert by_ratio(y, ar=len(ar)).statistic == pytest.approx(expected, abs=0.01)


def test_one_step_does_nearly_all_of_a_draws_refit(rng):
    model = shared_drift(drifting_mean(rng, 15))
    points = model.profile.points[[3, 7]]
    [series] = simulated_series(model, points[1:], rng.standard_normal((12, 2, 200)))
    searched = [np.diff(shared_drift(y).profile.loglikes[[3, 7]]) for y in series]
    stepped = np.diff([Refit(model, point).loglikes(series.T) for point in points], axis=0)
    assert np.median(np.abs(np.ravel(searched) - stepped)) < 0.1


def test_no_autoregression_on_a_grid_beats_the_fit(rng):
    for root in (-0.9, 0.5, 1.0):
        model = shared_drift(lfilter([1], [1, -root], rng.standard_normal(80)))
        for (speed, _), loglike in zip(*model.profile, strict=True):
            grid = np.column_stack([np.full(45, speed), np.linspace(-0.99, 0.99, 45)])
            assert model.loglikes(grid).max() < loglike + 0.01


@pytest.mark.parametrize("test", ["LR", "QLR"])
def test_a_few_gaps_move_the_estimate_little_and_widen_the_band(rng, test):
    y = drifting_mean(rng, 20, ())
    whole, gapped = (
        md.median_unbiased(values, test=test, replications=1000)
        for values in (y, np.where(abs(np.arange(200) - 100) < 8, np.nan, y))
    )
    assert gapped.lam == pytest.approx(whole.lam, rel=0.3)
    widths = [np.ptp(found.bands().iloc[100]) for found in (whole, gapped)]
    assert widths[0] < widths[1] < 2 * widths[0]


@pytest.mark.parametrize("lam", [0, 25])
def test_intervals_are_bounded_and_cover_under_autocorrelation(rng, lam):
    results = [by_ratio(drifting_mean(rng, lam), seed=seed) for seed in range(30)]
    assert np.mean([r.open_above for r in results]) < 0.1
    assert np.mean([r.lam_interval[0] <= lam <= r.lam_interval[1] for r in results]) > 0.75
    sigma = 2 * lam / 199
    assert np.mean([r.sigma_interval[0] <= sigma <= r.sigma_interval[1] for r in results]) > 0.75
    assert np.median([r.lam for r in results]) == pytest.approx(lam, rel=0.2, abs=3)
    assert np.median([r.lam_interval[1] for r in results]) < 15 + 2 * lam


def test_units_do_not_matter_and_intervals_nest(rng):
    X = pd.DataFrame({"gap": rng.standard_normal(200)})
    y = drifting_mean(rng, 30)
    found, moved = by_ratio(y, X), by_ratio(1e6 * (y + 50 + 2 * X["gap"]), X / 10)
    assert (moved.lam, *moved.lam_interval) == pytest.approx((found.lam, *found.lam_interval), 1e-2)
    assert (moved.sigma / found.sigma).to_dict() == pytest.approx({"const": 1e6, "gap": 1e7}, 1e-2)
    low, high = by_ratio(y, X, level=0.5).lam_interval
    assert found.lam_interval[0] < low < found.lam < high < found.lam_interval[1]


def test_the_stated_error_matches_the_spread_over_seeds(rng):
    y = drifting_mean(rng, 20, n=100)
    results = [by_ratio(y, seed=seed) for seed in range(10)]
    assert 0.5 < np.mean([r.lam_error for r in results]) / np.std([r.lam for r in results]) < 2


def test_a_random_walk_is_open_above_and_the_paper_has_no_table(rng):
    walk = rng.standard_normal(150).cumsum()
    found = by_ratio(walk, ar=0)
    assert (found.lam, found.capped, found.sigma_interval[1]) == (200, True, np.inf)
    assert 'test="LR"' not in found.summary()
    with pytest.raises(md.InputError, match="no table for LR"):
        by_ratio(walk, distribution="paper")


def test_a_unit_root_in_the_errors_is_named(rng):
    shocks = rng.standard_normal(200)
    assert "unit root" in by_ratio(shocks.cumsum().cumsum(), ar=2).summary()
    assert "unit root" not in by_ratio(lfilter([1], [1, -0.7], shocks)).summary()


def test_the_draws_suit_the_level_and_the_size_of_the_model(rng):
    small, large = (shared_drift(rng.standard_normal(300), ar=ar) for ar in (4, 24))
    assert (draws_for(small, 10_000, 0.9), draws_for(large, 10_000, 0.9)) == (1000, 100)
    assert draws_for(large, 10_000, 0.99) == 500
    with pytest.raises(md.InputError, match="Too large"):
        by_ratio(rng.standard_normal(3000), ar=24)


def test_slack_in_the_test_widens_the_interval_for_sigma_on_both_sides():
    sizes = np.ones((len(NODES), 1))
    slack = np.where((GRID >= 10) & (GRID <= 20), 4.0, -1.0)
    low, high = GRID[slack > 0][[0, -1]]
    bounds = np.concatenate(_sigmas(sizes, 0.1 * sizes, 15.0, slack))
    assert bounds == pytest.approx([15, low * np.exp(-0.2), high * np.exp(0.2)])


@pytest.mark.parametrize("test", ["LR", "QLR"])
@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_coefficient_that_cannot_drift_has_no_step_and_no_interval(test):
    x, steps, errors = np.random.default_rng(0).normal(size=(3, 120))
    fit = md.median_unbiased(
        steps.cumsum() * x + errors, x, 1, test, replications=100, drifting=["x1"]
    )
    assert fit.to_frame().loc["sigma of const"].tolist() == [0, 0, 0]
    assert fit.sigma["x1"] > 0
