import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from oracles import autoregression, walk_cov
from scipy.special import hyp1f1, i0e, logsumexp
from statsmodels.stats.sandwich_covariance import S_hac_simple

import macrodrift as md
from macrodrift.methods.numerics.long_run import fit_var, kernel_covariance, var_covariance
from macrodrift.methods.reduced_rank.statistics import evidence, log_average
from macrodrift.methods.reduced_rank.trend import smoothed_levels


def statistics(*data, **options):
    return [
        test.statistic for test in md.reduced_rank_test(*data, replications=100, **options).values()
    ]


def test_d_equals_the_dense_formula_of_theorem_1(rng):
    n, Z = 70, rng.standard_normal((70, 3)).cumsum(axis=0)
    theta = np.tril(rng.standard_normal((3, 3)), -1) + np.diag([1, 2, 0.5])
    precision = np.linalg.inv(np.eye(n) + (10 / n) ** 2 * walk_cov(n))
    ones = np.ones((n, 1))
    gls = precision - precision @ ones @ ones.T @ precision / precision.sum()
    scaled = Z @ np.linalg.inv(theta).T
    dense = scaled.T @ (gls - (np.eye(n) - 1 / n)) @ scaled
    assert evidence(Z, theta @ theta.T, 10.0)[0] == pytest.approx(-dense)


def test_long_run_covariances_equal_statsmodels(rng):
    Z = np.column_stack([autoregression(rng, 120, root) for root in (0.5, 0.2, -0.3)]) @ rng.random(
        (3, 3)
    )
    peer = sm.tsa.VAR(Z).fit(2)
    impact = peer.long_run_effects()
    assert var_covariance(Z, 2) == pytest.approx(impact @ peer.sigma_u @ impact.T)
    assert var_covariance(Z, 0) == pytest.approx(np.cov(Z.T))
    assert kernel_covariance(Z, 5) == pytest.approx(S_hac_simple(Z - Z.mean(axis=0), 5) / 120)


@pytest.mark.parametrize("size", [0.0, 0.3, 9.0, 30.0, 80.0, 1200.0])
def test_b_for_one_trend_equals_closed_forms(size):
    assert log_average(np.array([[2 + size, 2.0]]), 1) == pytest.approx(
        1 + size / 2 + np.log(i0e(size / 4)), abs=1e-7
    )
    for k in (3, 8, 21, 60):
        one_large = np.eye(1, k) * size
        assert log_average(one_large, 1) == pytest.approx(
            np.log(hyp1f1(0.5, k / 2, size / 2)), abs=1e-7
        )


@pytest.mark.parametrize(
    ("k", "rank", "error"), [(5, 1, 0.02), (12, 1, 0.02), (4, 3, 0.02), (6, 2, 0.1), (9, 4, 0.1)]
)
def test_b_equals_monte_carlo_integration(rng, k, rank, error):
    eigenvalues = np.sort(1.5 * rng.chisquare(3, k))[::-1]
    S = np.linalg.qr(rng.standard_normal((60_000, k, rank)))[0]
    plain = logsumexp((S**2).sum(axis=2) @ eigenvalues / 2) - np.log(60_000)
    assert log_average(eigenvalues[None], rank) == pytest.approx(plain, abs=error)


@given(st.integers(0, 10**6), st.integers(1, 4), st.sampled_from(["var", "kernel"]))
def test_the_statistics_are_invariant_to_affine_maps(seed, rank, covariance):
    rng = np.random.default_rng(seed)
    Z = rng.standard_normal((90, 4))
    A = (rng.standard_normal((4, 4)) + 3 * np.eye(4)) * [1, 1e4, 1e-3, 1]
    moved = statistics(Z @ A + 50, rank, 2, covariance=covariance)
    assert moved == pytest.approx(statistics(Z, rank, 2, covariance=covariance), rel=1e-6)


def test_with_one_series_the_three_tests_and_the_directed_one_agree(rng):
    y = autoregression(rng, 150, 0.3) + np.linspace(0, 0.7, 150)
    tests = md.reduced_rank_test(y, distribution="paper")
    assert 2 * tests["B"].statistic == pytest.approx(tests["sup"].statistic)
    assert [tests[name].pvalue for name in ("B", "trace")] == pytest.approx(
        [tests["sup"].pvalue] * 2, abs=1e-3
    )
    assert tests["sup"].critical_values[0.05] == pytest.approx(8.32, abs=0.25)
    assert md.common_trend(y, distribution="paper").statistic == pytest.approx(
        tests["sup"].statistic
    )


@pytest.mark.parametrize("form", ["levels", "regression"])
def test_size_is_right_under_serial_correlation(rng, form):
    X, pvalues = rng.standard_normal((200, 2)), []
    for _ in range(500):
        Z = np.column_stack([autoregression(rng, 200, root) for root in (0.5, 0.3, -0.2)])
        options = {"X": X} if form == "regression" else {}
        tests = md.reduced_rank_test(
            Z[:, 0] + X[:, 1] if options else Z, lags=1, replications=3000, **options
        )
        pvalues.append([test.pvalue for test in tests.values()])
    assert np.mean(np.array(pvalues) < 0.10, axis=0) == pytest.approx([0.10] * 3, abs=0.04)


def test_the_regression_form_finds_a_drifting_slope(rng):
    X = rng.standard_normal((300, 3))
    y = X[:, 1] * np.linspace(0, 1.5, 300) + rng.standard_normal(300)
    assert md.reduced_rank_test(y, X=X, lags=1, replications=1000)["sup"].pvalue < 0.01


def test_the_common_trends_step_is_median_unbiased(rng):
    loading = np.array([1.0, 2.0])
    mix = np.array([[2.0, 0.5], [0.0, 3.0]])
    below = []
    for _ in range(200):
        Z = rng.standard_normal((150, 2)) @ mix + np.outer(
            0.08 * rng.standard_normal(150).cumsum(), loading
        )
        below.append(md.common_trend(Z, loading, lags=0, replications=1000).sigma < 0.08)
    assert np.mean(below) == pytest.approx(0.5, abs=0.11)


def test_the_smoothed_trend_equals_the_kalman_smoother(rng):
    loading = np.array([1.0, 0.5])
    Z = rng.standard_normal((60, 2)) + np.outer(0.3 * rng.standard_normal(60).cumsum(), loading)
    [transition], cov = fit_var(Z, 1)
    peer = sm.tsa.statespace.MLEModel(Z, 4, initialization="diffuse")
    peer["design"] = np.hstack([np.eye(2)] * 2)
    peer["selection"] = np.eye(4)
    peer["transition"] = np.block([[np.eye(2), np.zeros((2, 2))], [np.zeros((2, 2)), transition]])
    peer["state_cov"] = np.block([[0.09 * np.outer(loading, loading), 0 * cov], [0 * cov, cov]])
    assert smoothed_levels(Z, loading, 0.3, 1) == pytest.approx(
        peer.ssm.smooth().smoothed_state[:2].T
    )


def test_dates_and_names_survive_and_bad_input_is_named(rng):
    Z = pd.DataFrame(
        rng.standard_normal((80, 2)), pd.period_range("1980Q1", periods=80, freq="Q"), ["a", "b"]
    )
    fit = md.common_trend(Z, pd.Series({"b": 0, "a": 1}), distribution="paper")
    assert fit.trend.index.equals(Z.index)
    assert fit.statistic == md.common_trend(Z, [1, 0], distribution="paper").statistic
    assert len(fit.plot().axes) == 2
    for data, options, cause in [
        (Z.assign(c=Z["a"] + 1), {}, "collinear: 'c'"),
        (Z.assign(c=Z["a"].shift().fillna(0)), {}, "their lags are collinear"),
        (Z.mask(Z > 2), {}, "missing"),
        (Z, {"rank": 3}, "only 2 series"),
        (Z[:20], {}, "Too few observations"),
    ]:
        with pytest.raises(md.InputError, match=cause):
            md.reduced_rank_test(data, **options)


def test_loadings_are_estimated_where_equal_ones_would_hide_the_drift(rng):
    truth = np.array([1.0, -1.0, 0.0])
    Z = np.outer(0.3 * rng.standard_normal(200).cumsum(), truth) + rng.standard_normal((200, 3))
    found, equal = (
        md.common_trend(Z, given, lags=0, replications=200) for given in (None, [1, 1, 1])
    )
    assert found.pvalue < 0.01 < 0.05 < equal.pvalue
    loadings = found.loadings * np.sign(found.loadings.iloc[0, 0])
    assert loadings["loading"].to_numpy() == pytest.approx(truth * 1.5**0.5, abs=0.2)


def test_loadings_of_series_that_hardly_drift_are_said_to_be_poorly_known(rng):
    found = md.common_trend(rng.standard_normal((200, 3)), lags=0, replications=200)
    assert "poorly known" in str(found)
    assert (found.loadings["high"] - found.loadings["low"]).min() > 1


def test_a_var_that_may_have_absorbed_fast_drift_is_named(rng):
    Z = np.outer(0.25 * rng.standard_normal(200).cumsum(), [1, 2, -1]) + rng.standard_normal(
        (200, 3)
    )
    found = md.common_trend(Z, replications=100)
    assert found.pvalue > 0.05 and "fast drift" in str(found)
    assert found.loadings["loading"].between(found.loadings["low"], found.loadings["high"]).all()


def test_fast_drift_keeps_its_direction_and_is_not_called_absent_without_a_caution():
    for seed in range(6):
        rng = np.random.default_rng(seed)
        noise = rng.standard_normal((200, 3))
        found = md.common_trend(
            0.3 * rng.standard_normal((200, 1)).cumsum(0) + noise, replications=200
        )
        assert found.loadings["loading"].to_numpy() == pytest.approx(1, abs=0.35)
        assert found.pvalue < 0.05 or "cannot tell" in found.summary()
        assert "cannot tell" not in md.common_trend(noise, replications=200).summary()
