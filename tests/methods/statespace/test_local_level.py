from functools import partial

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from oracles import autoregression, walk_cov
from scipy.linalg import toeplitz
from scipy.signal import lfilter
from scipy.stats import multivariate_normal
from statsmodels.tsa.arima_process import arma_acovf

import macrodrift as md


def test_the_nile_gives_the_textbook_variances():
    fit = md.local_level(sm.datasets.nile.load().data["volume"])
    assert fit.params.to_numpy() ** 2 == pytest.approx([1469.1, 15099], rel=1e-3)


def test_likelihood_and_trend_equal_statsmodels_with_missing_values(rng):
    y = autoregression(rng, 150, 0.5) + 0.3 * rng.standard_normal(150).cumsum()
    y[[20, 21, 90]] = np.nan
    fit = md.local_level(y, ar=2)
    drift, error, *ar = fit.params
    peer = sm.tsa.UnobservedComponents(
        y, level=True, stochastic_level=True, autoregressive=2, use_exact_diffuse=True
    )
    result = peer.smooth([drift**2, error**2, *ar])
    assert fit.loglike == pytest.approx(result.llf + 0.5 * np.log(2 * np.pi), abs=1e-8)
    assert fit.trend.to_numpy() == pytest.approx(result.smoothed_state[0], abs=1e-8)
    assert fit.trend_se.to_numpy() ** 2 == pytest.approx(result.smoothed_state_cov[0, 0], abs=1e-8)
    assert peer.fit(disp=False).llf <= result.llf + 1e-5


def test_the_profile_likelihood_equals_the_dense_gaussian_density(rng):
    y = 3 + autoregression(rng, 80, 0.6)
    fit = md.local_level(y, ar=1, ma=1, likelihood="profile", sigma_drift=0.2)
    p = fit.params
    errors = toeplitz(arma_acovf([1, -p["ar1"]], [1, p["ma1"]], 80, p["sigma_error"] ** 2))
    density = multivariate_normal(np.full(80, p["initial_level"]), errors + 0.04 * walk_cov(80))
    assert fit.loglike == pytest.approx(density.logpdf(y), abs=1e-8)


def test_the_search_leaves_its_start_when_errors_are_autocorrelated():
    y = autoregression(np.random.default_rng(1), 400, 0.5)
    fit = md.local_level(pd.Series(y, pd.period_range("1900Q1", periods=400, freq="Q")), ar=4)
    without_drift = sm.tsa.AutoReg(y, 4).fit().params[1:]
    assert fit.params.filter(like="ar").to_numpy() == pytest.approx(without_drift, abs=0.03)
    assert fit.std_errors["ar1"] == pytest.approx(0.05, rel=0.25)
    assert str(fit.trend.index[0]) == "1900Q1"
    assert len(fit.plot().axes[0].lines) == 2


def test_a_larger_order_never_fits_worse():
    rng = np.random.default_rng(1)
    level = np.cumsum(rng.normal(size=120)) * rng.choice([0.1, 0.5, 1])
    ma, ar = rng.choice([0, 0.5, -0.5]), rng.choice([0.5, 0.9])
    y = level + lfilter([1, ma], [1, -ar], rng.normal(size=120))
    small, large = (md.local_level(y, order, 1).loglike for order in (1, 2))
    assert large >= small - 1e-6


def test_offsets_and_units_carry_through_every_output(rng):
    y = autoregression(rng, 80, 0.5) + 0.3 * rng.standard_normal(80).cumsum()
    plain, moved = (md.local_level(z, 1, likelihood="profile") for z in (y, 1e6 + y / 1e3))
    units = np.array([1e3, 1e3, 1, 1e3])
    close = partial(pytest.approx, rel=1e-4, abs=1e-5, nan_ok=True)
    assert (units * (moved.params - [0, 0, 0, 1e6])).to_numpy() == close(plain.params)
    assert (units * moved.std_errors).to_numpy() == close(plain.std_errors)
    assert 1e3 * (moved.trend - 1e6).to_numpy() == close(plain.trend)
    assert 1e3 * moved.trend_se.to_numpy() == close(plain.trend_se)
    assert (moved.lam, moved.loglike - 80 * np.log(1e3)) == close((plain.lam, plain.loglike))


def test_the_summary_says_when_the_errors_need_more_lags(rng):
    y = lfilter([1], [1, -1.0, 0.6], rng.standard_normal(120))
    assert ["autocorrelated" in md.local_level(y, ar).summary() for ar in (0, 2)] == [True, False]


def test_errors_with_a_unit_root_are_flagged(rng):
    fit = md.local_level(np.diff(rng.standard_normal(81)), ma=1)
    assert "ma1" in fit.at_boundary
    assert fit.std_errors.isna().tolist() == [True, False, True]
    assert "unit root" in fit.summary()


def test_no_drift_may_be_any_scalar_zero_but_not_a_list(rng):
    y = rng.standard_normal(60)
    plain = md.local_level(y, sigma_drift=0)
    assert md.local_level(y, sigma_drift=np.array(0.0)).loglike == plain.loglike
    with pytest.raises(md.InputError, match="sigma_drift"):
        md.local_level(y, sigma_drift=np.zeros(2))
