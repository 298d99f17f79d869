import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from oracles import imhof_above_zero

import macrodrift as md
from macrodrift.methods.numerics.null_distributions import (
    bridge_maximum,
    cramer_von_mises,
    linear_boundary,
)
from macrodrift.methods.stability.recursive import _distance_from_line


@pytest.fixture
def data(rng):
    X = rng.standard_normal((100, 2))
    return X @ [1, -1] + rng.standard_normal(100), X


def test_recursive_residuals_square_to_the_ssr_with_a_late_regressor(data):
    y, X = data
    X[:40, 1] = 5.0
    ours = md.recursive_least_squares(y, X)
    assert ours.residuals.index[ours.residuals.isna()].tolist() == [1, 2, 41]
    assert (ours.residuals**2).sum() == pytest.approx(sm.OLS(y, sm.add_constant(X)).fit().ssr)
    assert ours.params.loc[60].tolist() == pytest.approx(
        sm.OLS(y[:60], sm.add_constant(X[:60])).fit().params
    )


def test_cusum_of_squares_and_its_band_equal_statsmodels(data):
    peer = sm.RecursiveLS(data[0], sm.add_constant(data[1])).fit()
    ours = md.recursive_least_squares(*data)
    path = ours.paths["CUSUMSQ"]
    assert path["path"].to_numpy() == pytest.approx(peer.cusum_squares)
    assert path["upper"].iloc[-1] == pytest.approx(
        peer._cusum_squares_significance_bounds(0.05)[1][-1], abs=0.005
    )
    line = np.arange(1, 98) / 97
    assert (path["lower"] + path["upper"]).to_numpy() == pytest.approx(2 * line)
    assert ours["CUSUMSQ"].statistic == pytest.approx(np.abs(peer.cusum_squares - line).max())
    assert _distance_from_line(np.ones(9)) == pytest.approx(0)
    assert ours["CUSUM"].critical_values[0.05] == pytest.approx(0.948, abs=1e-3)
    assert len(ours.plot().axes) == 3


def test_the_chow_forecast_test_equals_its_formula(data):
    y, X = data[0], sm.add_constant(data[1])
    first = sm.OLS(y[:97], X[:97]).fit()
    errors = y[97:] - X[97:] @ first.params
    middle = np.eye(3) + X[97:] @ np.linalg.inv(X[:97].T @ X[:97]) @ X[97:].T
    expected = errors @ np.linalg.solve(middle, errors) / (3 * first.scale)
    assert md.chow_tests(*data, break_date=97)["forecast"].statistic == pytest.approx(expected)


def test_hansens_individual_tests_equal_their_formula(data):
    y, X = data
    errors = sm.OLS(y, sm.add_constant(X)).fit().resid
    tests = md.hansen_tests(y, pd.DataFrame(X, columns=["a", "b"]))
    for name, f in (("b", X[:, 1] * errors), ("variance", errors**2 - np.mean(errors**2))):
        assert tests[name].statistic == pytest.approx((f.cumsum() ** 2).sum() / (100 * f @ f))


@pytest.mark.parametrize(
    ("k", "tabulated"), [(1, 0.470), (2, 0.749), (4, 1.24), (7, 1.90), (60, None)]
)
def test_the_cramer_von_mises_law(k, tabulated):
    critical = cramer_von_mises(k).isf(0.05)
    assert tabulated is None or critical == pytest.approx(tabulated, abs=0.02)
    # A χ² with many degrees of freedom stands in for the constant that Imhof's formula lacks.
    weights = np.repeat(1 / (np.pi * np.arange(1, 101)) ** 2, k)
    constant = np.full(40_000, (k / 6 - weights.sum() - critical) / 40_000)
    assert imhof_above_zero(np.concatenate([weights, constant])) == pytest.approx(0.05, abs=1e-3)


@pytest.mark.parametrize(
    "distribution", [*map(cramer_von_mises, (1, 3, 20, 80)), linear_boundary(), bridge_maximum()]
)
def test_p_values_never_rise_with_the_statistic(distribution):
    pvalues = np.array([distribution.sf(x) for x in np.geomspace(1e-3, 1e5, 600)])
    assert (np.diff(pvalues) <= 0).all()
    assert (pvalues[0], pvalues[-1]) == pytest.approx((1, 0))


def test_a_huge_statistic_gets_the_smallest_p_value(rng):
    y = rng.standard_normal(200) + 1e4 * (np.arange(200) > 99)
    for options in ({}, {"covariance": "hac"}):
        tests = md.stability_tests(y, replications=1000, **options)
        assert [tests[name].pvalue for name in ("MW", "EW", "QLR")] == pytest.approx([1 / 1001] * 3)


def test_hansen_leaves_out_a_score_that_is_always_zero(rng):
    tests = md.hansen_tests(rng.standard_normal(120), np.arange(120) == 60)
    assert list(tests) == ["const", "variance", "joint"]
    assert tests["joint"].critical_values[0.05] == pytest.approx(cramer_von_mises(2).isf(0.05))
    assert "variance" not in md.hansen_tests(np.arange(120) % 2)
