import numpy as np
import pytest
import statsmodels.api as sm

from macrodrift.methods.numerics.least_squares import cholesky, fit, moments_of, solve_moments

X = np.random.default_rng(0).normal(size=(4, 30, 3)) * [1e-4, 1, 1e4]
Y = np.random.default_rng(1).normal(size=(4, 30))


def test_a_stack_is_fitted_as_statsmodels_fits_each_sample():
    found = fit(Y, X)
    quick = solve_moments(moments_of(X.mT), np.vecdot(X.mT, Y[:, None]))
    for i, ols in enumerate(sm.OLS(y, x).fit() for y, x in zip(Y, X, strict=True)):
        assert found.coefficients[i] == pytest.approx(ols.params)
        assert quick[i] == pytest.approx(ols.params)
        assert found.std_errors[i] == pytest.approx(ols.bse)
        assert found.ssr[i] == pytest.approx(ols.ssr)


def test_only_the_coefficients_of_collinear_regressors_are_blank():
    found, plain = fit(Y[0], np.column_stack([X[0], 2 * X[0, :, 1]])), fit(Y[0], X[0])
    assert np.isnan(found.coefficients).tolist() == [False, True, False, True]
    assert found.coefficients[[0, 2]] == pytest.approx(plain.coefficients[[0, 2]])
    assert (found.rank, found.ssr) == (3, pytest.approx(plain.ssr))


def test_the_factor_passes_over_a_collinear_regressor():
    rows = np.concatenate([X[..., :1], 3 * X[..., :1], X[..., 1:], Y[..., None]], axis=-1).mT
    parts = cholesky(moments_of(rows))[:, -1] ** 2
    assert not parts[:, 1].any()
    assert parts[:, -1] == pytest.approx(fit(Y, X).ssr)
    assert parts[:, 1:].sum(axis=1) == pytest.approx(fit(Y, X[..., :1]).ssr)
