import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import autoregression, gls_ssr, imhof_above_zero, ssr, walk_cov
from scipy.special import logsumexp

import macrodrift as md
from macrodrift.methods.numerics.cosine import walk_variances
from macrodrift.methods.stability.design import Design, distributions


def statistics(*data, **options):
    tests = md.stability_tests(*data, replications=100, **options)
    return {name: test.statistic for name, test in tests.items()}


def by_formula(y, X, ar, trim):
    if ar:
        e = y - X @ np.linalg.lstsq(X, y)[0]
        lags = np.column_stack([e[ar - j : -j] for j in range(1, ar + 1)])
        a = np.linalg.lstsq(lags, e[ar:])[0]
        y, X = (v[ar:] - sum(a[j - 1] * v[ar - j : -j] for j in range(1, ar + 1)) for v in (y, X))
    (n, k), total = X.shape, ssr(y, X)
    first = int(trim * n)
    split = np.array([ssr(y[:m], X[:m]) + ssr(y[m:], X[m:]) for m in range(first, n - first + 1)])
    wald = (total - split) / split * (n - 2 * k)
    sums = np.cumsum(X * (y - X @ np.linalg.lstsq(X, y)[0])[:, None], axis=0)
    values = {
        "L": np.trace(sums @ np.linalg.solve(X.T @ X, sums.T)) / n / (total / (n - k)),
        "MW": wald.mean(),
        "EW": logsumexp(wald / 2) - np.log(len(wald)),
        "QLR": wald.max(),
    }
    for lam in (7, 17) if k == 1 else ():
        cov = np.eye(n) + (lam / n) ** 2 * walk_cov(n)
        values[f"POI{lam}"] = n * (1 - gls_ssr(y, X, cov) / total)
    return values


@pytest.mark.parametrize(
    ("k", "ar", "trim"), [(1, 0, 0.15), (1, 4, 0.15), (3, 0, 0.1), (2, 2, 0.25)]
)
def test_statistics_equal_their_formulas(rng, k, ar, trim):
    X = np.column_stack([np.ones(123), rng.standard_normal((123, k - 1))])
    y = autoregression(rng, 123, 0.4) + (np.arange(123) > 70)
    ours = statistics(y, X[:, 1:] if k > 1 else None, ar, trim)
    assert ours == pytest.approx(by_formula(y, X, ar, trim), rel=1e-9)


def test_a_huge_break_does_not_overflow(rng):
    y = rng.standard_normal(200) + 1e3 * (np.arange(200) > 90)
    assert statistics(y) == pytest.approx(by_formula(y, np.ones((200, 1)), 0, 0.15), rel=1e-7)


@given(st.integers(0, 10**6), st.floats(1e-6, 1e6), st.integers(0, 2))
def test_statistics_ignore_units_and_the_basis_of_the_regressors(seed, scale, ar):
    rng = np.random.default_rng(seed)
    y = rng.standard_normal(80)
    X = rng.standard_normal((80, 2))
    mix = rng.standard_normal((2, 2))
    moved = statistics(scale * (y + 5 + X @ [2, -1]), X @ (mix + 3 * np.eye(2)) + 7, ar)
    assert moved == pytest.approx(statistics(y, X, ar), rel=1e-7)


@pytest.mark.parametrize("lam", [0.0, 6.0, 25.0])
def test_simulated_l_and_poi_follow_their_exact_distributions(lam):
    n, draws = 120, 20_000
    simulated = distributions(Design.of(np.ones((n, 1))), (0.0, 6.0, 25.0), draws, 1)
    v = walk_variances(n)
    forms = {"L": v * (n - 1) / n**2, "POI7": n * (1 - 1 / (1 + (7 / n) ** 2 * v))}
    for name, weights in forms.items():
        for level in (0.05, 0.5, 0.95):
            quantile = simulated[name].quantile(level)[(0.0, 6.0, 25.0).index(lam)]
            exact = 1 - imhof_above_zero((weights - quantile) * (1 + (lam / n) ** 2 * v))
            assert exact == pytest.approx(level, abs=3.5 * np.sqrt(level * (1 - level) / draws))


def test_size_is_right_with_autocorrelated_errors(rng):
    samples = (autoregression(rng, 200, 0.5) for _ in range(400))
    pvalues = [md.stability_tests(y, ar=1, replications=4000)["QLR"].pvalue for y in samples]
    assert np.mean(np.array(pvalues) < 0.10) == pytest.approx(0.10, abs=0.045)


NOISE = np.random.default_rng(3).standard_normal((60, 3))
QUARTERS = pd.period_range("1990Q1", periods=60, freq="Q")
GAPPED = pd.Series(NOISE[:, 0], QUARTERS).where(QUARTERS != "1995Q2")


def test_a_missing_value_is_named():
    with pytest.raises(md.InputError, match=r"1 missing value.*1995Q2"):
        md.stability_tests(GAPPED)


@pytest.mark.parametrize("method", [md.stability_tests, md.median_unbiased])
@pytest.mark.parametrize(
    ("data", "options", "cause"),
    [
        ((GAPPED.dropna(),), {}, "missing dates between 1995Q1 and 1995Q3"),
        ((np.full(60, 2.5),), {}, "y is constant"),
        ((NOISE[:, 0], np.column_stack([NOISE[:, 1], 2 * NOISE[:, 1]])), {}, "collinear: 'x2'"),
        ((NOISE[:, 0], np.ones(60)), {}, "constant=False"),
        ((NOISE[:9, 0],), {}, "Too few observations"),
        ((NOISE[:, 0], NOISE[:50, 1]), {}, "60 observations but X has 50"),
        ((3 * NOISE[:, 1], NOISE[:, 1]), {}, "fit y exactly"),
        ((QUARTERS.to_timestamp().to_numpy(),), {}, "dates and complex numbers"),
        ((pd.Series(NOISE[:, 0], QUARTERS.year),), {}, "repeated or out of order at 1990"),
        ((pd.Series(NOISE[:, 0], QUARTERS.quarter),), {}, "repeat at 1"),
        ((["a"] * 60,), {}, "must be a column or a table of numbers"),
        ((NOISE[:, 0],), {"trim": 0.6}, "trim must lie"),
        ((NOISE[:, 0],), {"ar": 1.5}, "ar must be a whole number"),
    ],
)
def test_bad_input_names_its_cause(method, data, options, cause):
    with pytest.raises(md.InputError, match=cause):
        method(*data, **options)


@pytest.mark.parametrize(
    "options", [{"covariance": "hac"}, {"covariance": "hc"}, {"breaking": ["const"]}]
)
def test_robust_and_partial_tests_have_their_size_in_a_short_sample_with_a_trend(rng, options):
    X = np.column_stack([np.arange(60), rng.standard_normal(60)])
    found = [
        md.stability_tests(y, X, replications=1000, **options)
        for y in rng.standard_normal((250, 60))
    ]
    rates = [np.mean([tests[name].pvalue < 0.10 for tests in found]) for name in ("L", "QLR")]
    assert rates == pytest.approx([0.10, 0.10], abs=0.06)


def test_a_kernel_wider_than_the_sample_is_refused():
    y = np.random.default_rng(0).standard_normal(60)
    with pytest.raises(md.InputError, match="covariance with 60 lags"):
        md.stability_tests(y, covariance="hac", lags=60)


def test_the_trimming_is_a_share_of_what_the_lags_leave():
    assert [Design.of(np.ones((100, 1)), ar, 0.15).shortest for ar in (0, 4)] == [15, 14]
