import itertools

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy.linalg import solve_discrete_lyapunov
from scipy.signal import lfilter
from scipy.special import logsumexp
from scipy.stats import norm

import macrodrift as md
from macrodrift.methods.trend_cycle.grid_smoother import LEVELS, GridModel
from macrodrift.methods.trend_cycle.mixture_components import MixtureDecomposition
from macrodrift.methods.trend_cycle.mixture_filter import INITIAL_SLOPE_VARIANCE, NAMES

PARAMS = dict(zip(NAMES, [1.3, -0.45, 0.2, 0.25, 0.01, 0.3, 0.9, 0.3, 1.3, 0.6, 0.9], strict=True))
Y = np.array([100.0, 101.4, 101.1, 103.9, 104.3, 105.6])
H = np.array([1.0, 1, 0, 0])


def system(p, y):
    """F, the start with a nearly diffuse level, and each regime's probability and Q."""
    F = np.array([[1, 0, 0, 1], [0, p["ar1"], p["ar2"], 0], [0, 1, 0, 0], [0, 0, 0, 1]])
    regimes = [
        (a * b, np.diag([p["sigma_trend"], p[f"sigma_cycle{j}"], 0, p[f"sigma_slope{i}"]]) ** 2)
        for i, a in ((1, p["share_slope"]), (2, 1 - p["share_slope"]))
        for j, b in ((1, p["share_cycle"]), (2, 1 - p["share_cycle"]))
    ]
    spread = np.diff(pd.Series(y).interpolate()).std()
    cov = np.diag([1e8, 0, 0, INITIAL_SLOPE_VARIANCE * spread**2])
    cov[1:3, 1:3] = solve_discrete_lyapunov(F[1:3, 1:3], sum(w * Q for w, Q in regimes)[1:3, 1:3])
    return F, np.array([y[0] - p["initial_slope"], 0, 0, p["initial_slope"]]), cov, regimes


def update(mean, cov, F, Q, noise, value):
    mean, cov = F @ mean, F @ cov @ F.T + Q
    if np.isnan(value):
        return mean, cov, 0.0
    variance = H @ cov @ H + noise**2
    gain = cov @ H / variance
    density = norm.logpdf(value, H @ mean, np.sqrt(variance))
    return mean + gain * (value - H @ mean), cov - np.outer(gain, gain) * variance, density


def by_enumeration(p, y):
    F, start, start_cov, regimes = system(p, y)
    paths = [(0.0, start, start_cov)]
    for t, value in enumerate(y):
        steps = [
            (log + np.log(w), *update(mean, cov, F, Q, p["sigma_noise"], value))
            for (log, mean, cov), (w, Q) in itertools.product(paths, regimes)
        ]
        paths = [(log + density * (t > 0), mean, cov) for log, mean, cov, density in steps]
    return logsumexp([log for log, _, _ in paths])


def by_kim_filter(p, y):
    """Appendix C as it stands, with its sixteen updates a step."""
    F, start, start_cov, regimes = system(p, y)
    states, loglike = [(1.0, start, start_cov)], 0.0
    for t, value in enumerate(y):
        collapsed = []
        for w, Q in regimes:
            means, covs, logs = zip(
                *(update(m, c, F, Q, p["sigma_noise"], value) for _, m, c in states), strict=True
            )
            weights = w * np.array([s[0] for s in states]) * np.exp(np.array(logs) * (t > 0))
            mean = np.average(means, 0, weights)
            spreads = [c + np.outer(m - mean, m - mean) for m, c in zip(means, covs, strict=True)]
            collapsed.append((weights.sum(), mean, np.average(spreads, 0, weights)))
        total = sum(state[0] for state in collapsed)
        loglike += np.log(total)
        states = [(weight / total, mean, cov) for weight, mean, cov in collapsed]
    return loglike


def test_the_filter_is_exact_until_it_first_collapses_and_close_after():
    exact = [by_enumeration(PARAMS, Y[:n]) for n in (3, 6)]
    assert MixtureDecomposition(PARAMS, Y[:3]).loglike() == pytest.approx(exact[0], abs=2e-3)
    assert MixtureDecomposition(PARAMS, Y).loglike() == pytest.approx(exact[1], abs=0.05)
    gapped = np.array([Y[0], np.nan, Y[2], Y[3]])
    assert MixtureDecomposition(PARAMS, gapped).loglike() == pytest.approx(
        by_enumeration(PARAMS, gapped), abs=0.02
    )


def test_the_filter_equals_the_papers_with_a_gap_and_an_outlier(rng):
    y = (0.9 + rng.standard_normal(60)).cumsum()
    y[20], y[40:] = np.nan, y[40:] - 12
    assert MixtureDecomposition(PARAMS, y).loglike() == pytest.approx(
        by_kim_filter(PARAMS, y), abs=1e-5
    )


def test_with_equal_regimes_it_is_the_kalman_filter_and_smoother(rng):
    p = PARAMS | {"sigma_slope1": 0.3, "sigma_cycle1": 1.3}
    y = (0.9 + rng.standard_normal(80)).cumsum()
    F, start, cov, [(_, Q), *_] = system(p, y)
    peer = sm.tsa.statespace.MLEModel(y, 4)
    peer["design"] = H[None]
    peer["transition"] = F
    peer["selection"] = np.eye(4)
    peer["state_cov"], peer["obs_cov"] = Q, [[p["sigma_noise"] ** 2]]
    peer.ssm.initialize_known(F @ start, F @ cov @ F.T + Q)
    result, fit = peer.ssm.smooth(), MixtureDecomposition(p, y)
    assert fit.loglike() == pytest.approx(result.llf_obs[1:].sum(), abs=1e-5)
    assert fit.components(smoothed=True)["cycle"] == pytest.approx(
        result.smoothed_state[1], abs=1e-5
    )
    assert fit.components(smoothed=True)["cycle_se"] ** 2 == pytest.approx(
        result.smoothed_state_cov[1, 1], rel=1e-3
    )
    assert fit.components(smoothed=False)["slope"] == pytest.approx(
        result.filtered_state[3], abs=1e-5
    )
    assert fit.residuals()[1:] == pytest.approx(
        result.standardized_forecasts_error[0, 1:], abs=1e-5
    )


def test_only_the_mix_of_the_slopes_regimes_matters_and_not_their_order(rng):
    y = (0.9 + rng.standard_normal(40)).cumsum()
    swapped = PARAMS | {"sigma_slope1": 0.3, "sigma_slope2": 0.01, "share_slope": 0.1}
    first, second = (MixtureDecomposition(p, y).components(True) for p in (PARAMS, swapped))
    assert first["slope_se"] == pytest.approx(second["slope_se"])


def test_the_smoother_finds_a_fall_in_the_slope_however_rare_jumps_are(rng):
    y = np.where(np.arange(200) < 100, 1.0, 0.5).cumsum() + 0.5 * rng.standard_normal(200)
    rare = PARAMS | {"sigma_trend": 0, "sigma_slope1": 0, "sigma_slope2": 0.7, "share_slope": 0.999}
    slope = MixtureDecomposition(rare, y).components(smoothed=True)["slope"]
    assert (slope[40], slope[160]) == pytest.approx((1.0, 0.5), abs=0.08)


def test_the_smoother_survives_a_regime_without_shocks(rng):
    p = PARAMS | {"sigma_trend": 0.0, "sigma_cycle1": 0.0, "sigma_slope2": 0.01}
    cycle = lfilter([1.3], [1, -1.3, 0.45], rng.standard_normal(150) * (rng.random(150) > 0.6))
    fit = MixtureDecomposition(p, 0.9 * np.arange(150) + cycle + 0.25 * rng.standard_normal(150))
    filtered, smoothed = (fit.components(smoothed)["cycle"] - cycle for smoothed in (False, True))
    assert smoothed.std() < filtered.std() < cycle.std()
    assert "pool the regimes" in fit.caveats()[0]


def test_the_fit_to_the_papers_data(mirror):
    y = 100 * np.loadtxt(mirror / "mnz_log_gdp.txt")
    fit = md.trend_cycle(y, "mixture", starts=2, initial_slope=0.95)
    assert fit.loglike == pytest.approx(-272.5, abs=0.05)
    assert "sigma_trend" in fit.at_boundary
    assert "unstable" not in fit.summary()
    assert fit.params[["sigma_cycle1", "sigma_cycle2"]].tolist() == pytest.approx(
        [0.26, 1.28], abs=0.01
    )


def test_the_grid_smoother_is_the_kalman_smoother_in_the_gaussian_case(rng):
    z = 0.2 * rng.standard_normal(60).cumsum() + 0.5 * rng.standard_normal(60)
    z[30] = np.nan
    model = GridModel(z, np.linspace(-7, 7, 1400))
    theta = np.array([0.5, 0.2, 0.2, 0.9])
    peer = sm.tsa.UnobservedComponents(z, "llevel")
    peer.ssm.initialize_known([np.nanmean(z)], [[np.nanvar(z)]])
    peer.loglikelihood_burn = 0
    result = peer.smooth([0.25, 0.04])
    expected = result.smoothed_state.T + np.sqrt(result.smoothed_state_cov[0].T) * norm.ppf(LEVELS)
    assert model.filter(theta)[0] == pytest.approx(result.llf, abs=2e-3)
    assert model.quantiles(theta) == pytest.approx(expected, abs=1e-3)


def test_the_slope_smoother_dates_a_jump(rng):
    trend = (np.where(np.arange(120) < 60, 1.0, 0.3) + 0.15 * rng.standard_normal(120)).cumsum()
    fit = md.slope_smoother(trend, points=80, starts=2)
    assert fit.slope.diff().idxmin() == 61
    small = md.slope_smoother(trend / 1e4, points=80, starts=2)
    assert 1e4 * small.quantiles.to_numpy() == pytest.approx(fit.quantiles.to_numpy(), abs=1e-3)
    assert (fit.slope[50], fit.slope[70]) == pytest.approx((1.0, 0.3), abs=0.08)


def test_the_limit_on_calm_slope_shocks_is_in_the_units_of_y(rng):
    y = (1 + rng.normal(0, 0.3, 60).cumsum() + rng.normal(0, 0.2, 60)).cumsum()
    fit = md.trend_cycle(y, "mixture", starts=1, calm_limit=0.05)
    assert fit.params["sigma_slope1"] == pytest.approx(0.05)
    assert "sigma_slope1" in fit.at_boundary
    for model, limit in (("mixture", 0), ("uc0", 0.05)):
        with pytest.raises(md.InputError, match="calm_limit"):
            md.trend_cycle(y, model, calm_limit=limit)
