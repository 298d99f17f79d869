import numpy as np
import pandas as pd
import pytest

from macrodrift.errors import InputError
from macrodrift.methods.numerics.least_squares import orthonormal_basis
from macrodrift.methods.reduced_rank.statistics import frequency_weights
from macrodrift.papers.esw04.power import jackknife_curves, power_curves, with_error
from macrodrift.papers.esw04.regression import rejections, sup_statistics
from macrodrift.papers.esw04.simulations import null, power
from macrodrift.papers.esw04.trace_distribution import trace_critical_value


def test_leaving_out_the_last_batch_gives_the_curves_of_the_earlier_draws():
    sharded = pd.concat([power(5, 20, 3, shard) for shard in (1, 2, 3)])
    last = jackknife_curves(sharded).query("without == 10").drop(columns="without")
    pd.testing.assert_frame_equal(last, power_curves(power(5, 18, 1, 1)))
    with pytest.raises(InputError, match="no batches"):
        jackknife_curves(sharded.drop(columns="batch"))


def test_the_jackknife_error_of_a_mean_is_the_usual_one(rng):
    draws = pd.DataFrame({"x": rng.normal(size=10)})
    jackknife = pd.concat(draws.drop(i).assign(without=i) for i in draws.index)
    found = with_error(lambda own: own[["x"]].mean(), draws, jackknife)
    assert found.at("x") == pytest.approx((draws["x"].mean(), draws["x"].sem()))


def test_the_exact_critical_value_and_its_spread_match_simulations(rng):
    weights = frequency_weights(500, 10.0)
    draws = rng.chisquare(3, size=(100, 500, 40)) @ weights[:40] + 3 * weights[40:].sum()
    estimates = np.quantile(draws, 0.9, axis=1)
    value, spread = trace_critical_value(3, 0.1)
    assert value == pytest.approx(estimates.mean(), rel=0.005)
    assert spread == pytest.approx(estimates.std() * np.sqrt(500), rel=0.2)


def test_the_regression_statistic_is_theorem_3s(rng):
    n = 40
    X, y = np.column_stack([np.ones(n), rng.normal(size=(n, 2))]), rng.normal(size=n)
    residuals = y - X @ np.linalg.lstsq(X, y)[0]
    Z, ones = X * residuals[:, None], np.ones((n, 1))
    walk = np.tri(n)
    inverse = np.linalg.inv((10 / n) ** 2 * walk @ walk.T + np.eye(n))
    gls = inverse - inverse @ ones @ ones.T @ inverse / inverse.sum()
    gain = Z.T @ (np.eye(n) - 1 / n - gls) @ Z
    covariances = {"classical": residuals.var(ddof=3) * X.T @ X / n, "robust": np.cov(Z.T)}
    found = sup_statistics(orthonormal_basis(X)[0], y[None])
    for name, covariance in covariances.items():
        assert found[name] == pytest.approx(
            np.linalg.eigvals(np.linalg.solve(covariance, gain)).max()
        )


def test_the_regression_test_has_its_size_and_its_power_in_a_long_sample():
    rates = rejections(null(1, 400, 1, 1), 1, 300).set_index(["covariance", "nobs", "g"])["rate"]
    assert rates["classical", 500, 0] == pytest.approx(0.05, abs=0.04)
    assert rates["classical", 500, 10] == pytest.approx(0.52, abs=0.1)
