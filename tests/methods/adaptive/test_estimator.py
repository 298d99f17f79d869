from functools import partial

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import block_diag
from scipy.signal import lfilter

import macrodrift as md


def drifting(rng, n=80, k=2):
    X = rng.standard_normal((n, k))
    slopes = 0.15 * rng.standard_normal((n, k)).cumsum(axis=0)
    return 1 + (X * slopes).sum(axis=1) + rng.standard_normal(n), X


def textbook(y, X, rho, gain=None):
    """Equations 18–20, 24 and 30, with unit error variance."""
    (n, k), sizes = X.shape, [0.0]
    for _ in range(n):
        sizes.append(sizes[-1] / (1 + rho * sizes[-1]) + 1)
    growth = rho * np.array(sizes[:-1]) if gain is None else np.full(n, gain / (1 - gain))
    inverse = np.linalg.inv(X[:k])
    b = inverse @ y[:k]
    P = inverse @ np.diag([np.prod(1 + growth[t + 1 : k]) for t in range(k)]) @ inverse.T
    steps = [(b, P, None, np.nan, np.nan)]
    for t in range(k, n):
        Q, x = growth[t] * P, X[t]
        f, error = x @ (P + Q) @ x + 1, y[t] - x @ b
        b = b + (P + Q) @ x * error / f
        P = (P + Q) @ (np.eye(k) - np.outer(x, x) @ (P + Q) / f)
        steps.append((b, P, Q, error, f))
    return steps


def test_rho_zero_is_least_squares(rng):
    y, X = drifting(rng)
    fit = md.adaptive_least_squares(y, X, rho=0)
    ols = sm.OLS(y, sm.add_constant(X)).fit()
    assert fit.filtered.iloc[-1].to_numpy() == pytest.approx(ols.params)
    assert fit.smoothed.iloc[0].to_numpy() == pytest.approx(ols.params)
    assert fit.filtered_cov[-1] == pytest.approx(ols.cov_params())
    assert (fit.lr, fit.gain) == (0, 0)


def test_an_intercept_alone_is_the_local_level_model_even_with_gaps():
    y = sm.datasets.nile.load().data["volume"].to_numpy(copy=True)
    y[[30, 31, 70]] = np.nan
    fit = md.adaptive_least_squares(y)
    peer = sm.tsa.UnobservedComponents(y, "llevel", use_exact_diffuse=True)
    noise = fit.sigmas[1] ** 2
    result = peer.smooth([noise, fit.rho * noise])
    assert fit.loglike == pytest.approx(result.llf_obs[1:].sum(), abs=1e-8)
    assert fit.filtered["const"].to_numpy() == pytest.approx(result.filtered_state[0])
    assert fit.smoothed["const"].to_numpy() == pytest.approx(result.smoothed_state[0])
    assert fit.smoothed_cov[:, 0, 0] == pytest.approx(result.smoothed_state_cov[0, 0])
    assert peer.fit(disp=False).llf <= result.llf + 1e-6


@pytest.mark.parametrize("constant_gain", [False, True])
def test_the_information_form_equals_the_textbook_filter(rng, constant_gain):
    y, X = drifting(rng)
    fit = md.adaptive_least_squares(y, X, rho=0.01, constant_gain=constant_gain)
    steps = textbook(y, sm.add_constant(X), 0.01, fit.gain if constant_gain else None)
    b, P, _, errors, f = zip(*steps, strict=True)
    errors, f = np.array(errors[1:]), np.array(f[1:])
    variance = np.mean(errors**2 / f)
    assert fit.filtered.iloc[2:].to_numpy() == pytest.approx(np.array(b))
    assert fit.filtered_cov[2:] == pytest.approx(variance * np.array(P))
    assert fit.errors.dropna().to_numpy() == pytest.approx(errors / np.sqrt(variance * f))
    assert fit.loglike == pytest.approx(-0.5 * np.sum(np.log(2 * np.pi * variance * f) + 1))
    assert fit.filtered.iloc[:2].isna().all().all()


def test_the_smoother_equals_gls_on_all_coefficients_at_once(rng):
    y, X = drifting(rng, 14, 1)
    fit = md.adaptive_least_squares(y, X, rho=0.05)
    X = sm.add_constant(X)
    (first, first_cov, *_), *later = textbook(y, X, 0.05)
    m = len(later) + 1
    rows = np.vstack([np.kron(np.eye(m) - np.eye(m, k=-1), np.eye(2)), block_diag(*X[1:])[1:]])
    weights = np.linalg.inv(block_diag(first_cov, *(step[2] for step in later), np.eye(m - 1)))
    cov = np.linalg.inv(rows.T @ weights @ rows)
    means = cov @ rows.T @ weights @ np.concatenate([first, np.zeros(2 * m - 2), y[2:]])
    assert fit.smoothed.iloc[1:].to_numpy().ravel() == pytest.approx(means)
    assert fit.smoothed_se.iloc[1:].to_numpy().ravel() == pytest.approx(
        fit.sigmas[1] * np.sqrt(np.diag(cov))
    )


@given(st.integers(0, 10**6))
def test_scale_order_and_basis_of_the_columns_do_not_matter(seed):
    rng = np.random.default_rng(seed)
    y, X = drifting(rng)
    # A dummy that is zero for the first 30 rows.
    X = np.column_stack([np.ones(80), X, np.arange(80) >= 30])
    mix = (rng.standard_normal((4, 4)) + 3 * np.eye(4))[:, ::-1] * [1e6, 1e-6, 1, 1e3]
    fit, moved = (md.adaptive_least_squares(y, Z, constant=False) for Z in (X, X @ mix))
    assert (moved.rho, moved.loglike) == pytest.approx((fit.rho, fit.loglike), rel=1e-4, abs=1e-7)
    assert moved.filtered.to_numpy()[-1] @ mix.T == pytest.approx(
        fit.filtered.to_numpy()[-1], abs=1e-3
    )
    assert fit.errors.count() == moved.errors.count() == 76
    assert fit.filtered.iloc[20].isna().tolist() == [False, False, False, True]


def test_the_delta_method_on_a_ratio(rng):
    y, X = drifting(rng, k=1)
    fit = md.adaptive_least_squares(y, pd.DataFrame({"lag": X[:, 0]}))
    ratio = fit.function(lambda b: b["const"] / (1 - b["lag"])).iloc[-1]
    a, b = fit.filtered.iloc[-1]
    slope = np.array([1 / (1 - b), a / (1 - b) ** 2])
    assert ratio.tolist() == pytest.approx(
        [a / (1 - b), np.sqrt(slope @ fit.filtered_cov[-1] @ slope)]
    )


def test_diagnostics_equal_statsmodels(rng):
    fit = md.adaptive_least_squares(*drifting(rng))
    checks, errors = fit.diagnostics(6), fit.errors.dropna()
    for name, values in (("Q", errors), ("Q2", errors**2)):
        expected = sm.stats.acorr_ljungbox(values, [6]).iloc[0].tolist()
        assert [checks[name].statistic, checks[name].pvalue] == pytest.approx(expected)
    assert checks["JB"].statistic == pytest.approx(sm.stats.jarque_bera(errors)[0])
    assert "effective sample size" in fit.summary()
    assert [panel.get_title("left") for panel in fit.plot().axes][:3] == ["const", "x1", "x2"]


def test_only_q2_sees_a_variance_that_clusters(rng):
    y = rng.standard_normal(300) * np.repeat([1, 2, 1, 2, 1], 60)
    checks = md.adaptive_least_squares(y).diagnostics()
    assert checks["Q2"].pvalue < 0.001 < 0.01 < checks["Q"].pvalue


def test_the_summary_says_when_the_errors_are_autocorrelated(rng):
    y = lfilter([1], [1, -0.5], rng.standard_normal(300))
    assert "autocorrelated" in md.adaptive_least_squares(y, rho=0.001).summary()
    assert "autocorrelated" not in md.adaptive_least_squares(y[1:], y[:-1]).summary()


def test_offsets_and_units_carry_through_every_output(rng):
    y, X = drifting(rng, k=1)
    plain, moved = (
        md.adaptive_least_squares(y, X),
        md.adaptive_least_squares(1e12 + 1e3 * y, X + 1e4),
    )
    close = partial(pytest.approx, rel=1e-3, abs=1e-4, nan_ok=True)
    assert (moved.rho, moved.rho_se, moved.lr) == close((plain.rho, plain.rho_se, plain.lr))
    assert moved.errors.to_numpy() == close(plain.errors)
    assert moved.sigmas.to_numpy() / 1e3 == close(plain.sigmas)
    for name in ("filtered", "filtered_se", "smoothed", "smoothed_se"):
        assert getattr(moved, name)["x1"].to_numpy() / 1e3 == close(getattr(plain, name)["x1"])
    at_zero = moved.function(lambda b: b["const"] + 1e4 * b["x1"])
    assert (at_zero["value"].to_numpy() - 1e12) / 1e3 == close(plain.filtered["const"])
    assert at_zero["se"].to_numpy() / 1e3 == close(plain.filtered_se["const"])


def test_a_standard_error_that_rounding_swamps_is_left_out(rng):
    y, X = drifting(rng, k=1)
    at_zero = md.adaptive_least_squares(y, X + 1e9).function(lambda b: b["const"] + 1e9 * b["x1"])
    assert at_zero["se"].isna().all()


def test_simulated_lr_statistics_equal_those_of_full_fits(rng):
    y, X = drifting(rng)
    fit = md.adaptive_least_squares(y, X)
    draws = rng.standard_normal((40, 80))
    exact = [md.adaptive_least_squares(draw, X).lr for draw in draws]
    assert fit._null.null_ratios(draws) == pytest.approx(exact, abs=0.02)
    assert md.adaptive_least_squares(draws[0]).lr_test(5000).critical_values[0.05] == pytest.approx(
        2.0, abs=0.3
    )


def test_garch_recovers_known_parameters(rng):
    """The data come from the model itself: coefficients that drift, and errors with GARCH."""
    n, rho, omega, alpha, beta = 25_000, 0.002, 0.1, 0.15, 0.75
    X = np.column_stack([np.ones(n), rng.standard_normal(n)])
    y = np.empty(n)
    truth = np.zeros(2)
    b = np.zeros(2)
    P = np.eye(2) / 20
    mass = 20.0
    h = 1.0
    for t, x in enumerate(X):
        Q = rho * h * mass * P
        truth = truth + np.linalg.cholesky(Q) @ rng.standard_normal(2)
        y[t] = x @ truth + np.sqrt(h) * rng.standard_normal()
        f, error, link = x @ (P + Q) @ x + h, y[t] - x @ b, (P + Q) @ x
        b, P = b + link * error / f, P + Q - np.outer(link, link) / f
        mass, h = mass / (1 + rho * h * mass) + 1 / h, omega + (alpha * error**2 / f + beta) * h
    fit = md.adaptive_least_squares(y, X, constant=False, garch=True)
    assert fit.garch.tolist() == pytest.approx([omega, alpha, beta], abs=0.04)
    assert abs(fit.rho - rho) < 3 * fit.rho_se < rho
    assert fit.diagnostics()["Q2"].pvalue > 0.01


@pytest.mark.parametrize("dummy", [np.arange(300) == 20, np.arange(300) < 20])
def test_a_dummy_that_is_forgotten_leaves_the_rest_as_if_it_had_never_been(rng, dummy):
    y = rng.standard_normal(300) + rng.standard_normal(300).cumsum()
    fit, alone = (md.adaptive_least_squares(y, X, rho=1.0) for X in (dummy, None))
    for name in ("filtered", "filtered_se", "smoothed", "smoothed_se"):
        unit = fit.sigmas[1] / alone.sigmas[1] if name.endswith("se") else 1.0
        ours, expected = (getattr(f, name)["const"].to_numpy()[100:] for f in (fit, alone))
        assert ours == pytest.approx(unit * expected)
    assert np.isnan(fit.filtered["x1"][300])
    assert np.isfinite(fit.smoothed_se["x1"][25])
    assert md.adaptive_least_squares(y, dummy).rho == pytest.approx(
        md.adaptive_least_squares(y).rho, rel=0.3
    )


def test_nothing_is_claimed_for_the_dates_before_the_first_observation(rng):
    fit = md.adaptive_least_squares(np.append([np.nan] * 5, rng.standard_normal(50)), rho=0.1)
    assert fit.smoothed_se["const"].isna().tolist() == [True] * 5 + [False] * 50


def test_a_garch_forecasts_variance_returns_to_its_mean_at_the_fitted_speed(rng):
    y = rng.normal(size=400) * np.repeat([1, 3, 1, 4], [150, 60, 170, 20])
    fit = md.adaptive_least_squares(y, rho=0, garch=True)
    moves = np.diff(fit.forecast(6)["se"] ** 2)
    assert moves[1:] / moves[:-1] == pytest.approx(fit.garch["alpha"] + fit.garch["beta"])
