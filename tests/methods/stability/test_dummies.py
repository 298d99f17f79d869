import numpy as np
import pytest

import macrodrift as md
from macrodrift.methods.numerics.least_squares import residuals_on
from macrodrift.methods.stability.design import Design
from macrodrift.methods.stability.dummies import has_dummies
from macrodrift.methods.stability.robust import Robust

REGRESSORS = {
    "step": lambda t: t >= 0.68 * len(t),
    "crisis": lambda t: abs(t - len(t) // 2) <= 1,
    "seasons": lambda t: np.eye(4)[t % 4, 1:],
    "smooth step": lambda t: np.tanh(4 * (t - 0.68 * len(t))) + 1e-3 * np.sin(t),
}


@pytest.mark.parametrize("kind", REGRESSORS)
@pytest.mark.parametrize(("n", "covariance", "lags"), [(160, "hc", None), (520, "hac", 2)])
def test_robust_qlr_keeps_its_size_and_dates_a_shift(rng, kind, n, covariance, lags):
    time = np.arange(n)
    X = REGRESSORS[kind](time)
    y = rng.standard_normal(n) + 2 * (time >= 50 + n // 10)
    tests = md.stability_tests(y, X, covariance=covariance, lags=lags, replications=300)
    assert tests["QLR"].pvalue < 0.01
    assert tests.break_date == pytest.approx(50 + n // 10, abs=5)
    design = Design.of(np.column_stack([np.ones(n), X]))
    stable = residuals_on(
        design.basis, rng.standard_normal((150, n)) * np.where(X.T.reshape(-1, n)[0] > 0, 2, 1)
    )
    robust = Robust(design, lags or 0, True)
    found = robust.statistics(stable, robust.paths(stable))
    assert np.mean(found[:, 3] > tests["QLR"].critical_values[0.10]) == pytest.approx(0.1, abs=0.08)


def test_a_break_in_the_constant_alone_is_found_beside_a_step(rng):
    time = np.arange(160)
    y = rng.standard_normal(160) + 2 * (time >= 50)
    tests = md.stability_tests(y, time >= 110, breaking="const", covariance="hac", replications=300)
    assert tests["QLR"].pvalue < 0.01
    assert tests.break_date == pytest.approx(50, abs=5)


def test_the_quick_null_of_a_long_sample_is_near_the_exact_one(rng):
    time = np.arange(520)
    design = Design.of(np.column_stack([np.ones(520), time, time >= 350]))
    residuals = residuals_on(design.basis, rng.standard_normal((100, 520)))
    robust = Robust(design, 0, True)
    exact, quick = (robust.statistics(residuals, robust.paths(residuals, a)) for a in (None, 76))
    assert np.quantile(quick, 0.9, axis=0) == pytest.approx(
        np.quantile(exact, 0.9, axis=0), rel=0.04
    )


def test_ordinary_regressors_are_not_taken_for_dummies(rng):
    X = np.column_stack([np.ones(200), np.arange(200), rng.standard_normal(200).cumsum()])
    assert not has_dummies(X)
    assert has_dummies(np.column_stack([X, X[:, 2] + (np.arange(200) < 120)]))
