import numpy as np
import pytest
from scipy.linalg import block_diag

from macrodrift.methods.statespace.kalman import StateSpace

N, M, D = 14, 3, 2


def random_models(rng, count):
    """δ is the first state's start, and the coefficient of a dummy that begins at the ninth date."""
    roots = rng.standard_normal((2, count, M, M))
    shocks, start_cov = roots @ roots.mT
    transition = 0.5 * rng.standard_normal((count, M, M)) * (rng.random((count, M, M)) < 0.7)
    effects = np.outer(np.arange(N) >= 8, [0.0, 1.0])
    loadings, noise = rng.standard_normal((count, N, M)), rng.random((count, N))
    return StateSpace(
        loadings,
        noise,
        transition,
        shocks,
        np.eye(M, D) * [1, 0],
        start_cov,
        effects,
        rng.random((count, N, M)),
    )


def one_of(models, which):
    return StateSpace(*(part[which] if len(part) == 2 else part for part in models))


def by_dense_algebra(model, y, view, effects):
    """The log-likelihood, and the moments of view @ α + effects @ δ, with a flat prior on δ."""
    power = np.linalg.matrix_power
    blocks = [[power(model.transition, abs(t - s)) * (s <= t) for s in range(N)] for t in range(N)]
    spread, seen = np.block(blocks), np.isfinite(y)
    shocks = [np.outer(factors, factors) * model.shocks for factors in model.volatility[:-1]]
    states = spread @ block_diag(model.start_cov, *shocks) @ spread.T
    Z, V = block_diag(*model.loadings)[seen], np.kron(np.eye(N), view)
    X = Z @ spread[:, :M] @ model.start + model.effects[seen]
    cov = Z @ states @ Z.T + np.diag(model.noise[seen])
    precision = np.linalg.inv(cov)
    information = X.T @ precision @ X
    delta = np.linalg.pinv(information) @ X.T @ precision @ y[seen]
    errors, weights = y[seen] - X @ delta, V @ states @ Z.T @ precision
    exposure = V @ spread[:, :M] @ model.start + np.tile(effects, (N, 1)) - weights @ X
    variance = V @ states @ V.T - weights @ Z @ states @ V.T
    variance += exposure @ np.linalg.pinv(information) @ exposure.T
    determinants = np.linalg.slogdet(cov)[1] + np.linalg.slogdet(information)[1]
    loglike = -((seen.sum() - D) * np.log(2 * np.pi) + determinants + errors @ precision @ errors)
    mean = weights @ y[seen] + exposure @ delta
    return loglike / 2, mean.reshape(N, -1), np.diag(variance).reshape(N, -1)


def test_a_batch_with_its_own_series_and_gaps_equals_dense_algebra(rng):
    models, y = random_models(rng, 2), rng.standard_normal((2, N))
    y[0, 3] = y[1, -2:] = np.nan
    view, effects = rng.standard_normal((2, M)), np.array([[0.0, 0.0], [0.0, 1.0]])
    passed = models.filter(y)
    smoothed, filtered = passed.smoothed(view, effects), passed.filtered(view, effects)
    for which in range(2):
        model = one_of(models, which)
        loglike, mean, variance = by_dense_algebra(model, y[which], view, effects)
        assert passed.loglike()[which] == pytest.approx(loglike)
        assert model.filter(y[which]).loglike() == pytest.approx(loglike)
        assert smoothed.mean[which] == pytest.approx(mean)
        assert smoothed.variance[which] == pytest.approx(variance)
        for t in (2, 7, 8, 12):
            earlier = np.where(np.arange(N) <= t, y[which], np.nan)
            blank = [0.0, np.nan if t < 8 else 0.0]
            expected = np.array(by_dense_algebra(model, earlier, view, effects)[1:])[:, t] + blank
            assert np.array(filtered)[:, which, t] == pytest.approx(expected, nan_ok=True)


def test_one_step_errors_skip_only_the_dates_that_determine_a_constant(rng):
    models, y = random_models(rng, 2), rng.standard_normal(N)
    passed = models.filter(y)
    errors = passed.forecast_errors()[0]
    assert np.flatnonzero(np.isnan(errors[0])).tolist() == [0, 8]
    assert np.nansum(errors**2, axis=1) == pytest.approx(passed.scale() * (N - D))


def test_a_model_may_have_no_constants(rng):
    y, variances = rng.standard_normal(N), np.array([[1.0], [4.0]])
    zero = np.zeros((1, 1))
    passed = StateSpace(np.ones(1), variances, zero, zero, np.zeros((1, 0)), zero).filter(y)
    density = -(np.log(2 * np.pi * variances) + y**2 / variances) / 2
    assert passed.loglike() == pytest.approx(density.sum(axis=1))
    assert passed.forecast_errors()[0] == pytest.approx(y / np.sqrt(variances))
    assert not passed.smoothed(np.eye(1)).variance.any()
