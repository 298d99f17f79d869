import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st

import macrodrift as md
from macrodrift.data.catalogue import BUNDLED
from macrodrift.methods.trend_cycle.components import Decomposition
from macrodrift.methods.trend_cycle.specification import Specification, lags

GDP = pd.read_csv(BUNDLED / "us_gdp_2005.csv")["value"].to_numpy()[:206]
Y = pd.Series(100 * np.log(GDP), pd.period_range("1947Q1", periods=206, freq="Q"))
GAPPED = Y.mask(np.isin(np.arange(206), [0, 50, 51, 130, 205]))
FEW = {"starts": 20}


def kalman_loglike(fit):
    return fit._system[0].filter(fit.y - fit._deterministic()).loglike()


@pytest.mark.parametrize(("p", "q"), [(2, 2), (2, 1), (0, 1), (1, 0), (4, 1), (1, 4)])
@pytest.mark.parametrize("date", [None, "1973Q1"])
def test_the_arima_likelihood_equals_statsmodels(p, q, date):
    fit = md.trend_cycle(Y, "bn", date, ar=p, ma=q, **FEW)
    X = np.column_stack([np.ones(205), np.arange(2, 207) > 105])[:, : 1 + bool(date)]
    peer = sm.tsa.SARIMAX(np.diff(Y), X, order=(p, 0, q), enforce_invertibility=False)
    peer.ssm.tolerance = 0
    theta = np.append(fit.params.iloc[:-1], fit.params["sigma"] ** 2)
    assert fit.loglike == pytest.approx(peer.loglike(theta), abs=1e-8)


@pytest.mark.parametrize("y", [Y, GAPPED], ids=["whole", "gapped"])
@pytest.mark.parametrize("model", ["uc0", "random_slope"])
def test_unobserved_components_equal_statsmodels(y, model):
    fit = md.trend_cycle(y, model, **FEW)
    free_slope = model == "random_slope"
    line = 0 if free_slope else fit.params["drift"] * np.arange(1, 207)
    peer = sm.tsa.UnobservedComponents(
        (y - line).to_numpy(),
        level=True,
        stochastic_level=True,
        trend=free_slope,
        stochastic_trend=free_slope,
        autoregressive=2,
        use_exact_diffuse=True,
    )
    peer.ssm.tolerance = 0
    sigmas = fit.params.reindex(["sigma_trend", "sigma_slope", "sigma_cycle"]).dropna()
    result = peer.smooth([*sigmas**2, *fit.params[["ar1", "ar2"]]])
    diffuse = 1 + free_slope
    assert fit.loglike == pytest.approx(result.llf + diffuse / 2 * np.log(2 * np.pi), abs=1e-8)
    assert fit.cycle.iloc[3:].to_numpy() == pytest.approx(
        result.filtered_state[diffuse, 3:], abs=1e-7
    )
    assert (fit.smoothed["trend"] - line).to_numpy() == pytest.approx(
        result.smoothed_state[0], abs=1e-7
    )
    # The standard errors count the drift's, which statsmodels does if it is part of the state.
    kind = "lltrend" if free_slope else "rwdrift"
    peer = sm.tsa.UnobservedComponents(y.to_numpy(), kind, autoregressive=2, use_exact_diffuse=True)
    peer.ssm.tolerance = 0
    result = peer.smooth([*[0.0] * free_slope, *sigmas**2, *fit.params[["ar1", "ar2"]]])
    variances = result.smoothed_state_cov[2, 2, 3:]
    assert fit.smoothed["cycle_se"].iloc[3:].to_numpy() ** 2 == pytest.approx(variances, abs=1e-7)


@pytest.mark.parametrize("y", [Y, GAPPED], ids=["whole", "gapped"])
def test_the_model_in_levels_equals_statsmodels(y):
    fit = md.trend_cycle(y, "level", "1973Q1", starts=3)
    time = np.arange(1.0, 207)
    X = np.column_stack([time**0, time, np.maximum(time - 105, 0)])
    peer = sm.tsa.SARIMAX(y.to_numpy(), X, order=(2, 0, 0))
    theta = np.append(fit.params.iloc[:-1], fit.params["sigma"] ** 2)
    result = peer.smooth(theta, cov_type="approx")
    assert fit.loglike == pytest.approx(result.llf, abs=1e-8)
    assert fit.std_errors.iloc[:-1].to_numpy() == pytest.approx(result.bse[:-1], rel=1e-3)
    seen = y.notna().to_numpy()
    assert fit.residuals[seen].to_numpy() == pytest.approx(
        result.standardized_forecasts_error[0, seen]
    )


def test_ucur_and_beveridge_nelson_give_the_same_cycle():
    ucur, bn = md.trend_cycle(Y, "ucur"), md.trend_cycle(Y, "bn")
    assert ucur.loglike == pytest.approx(bn.loglike, abs=1e-6)
    assert ucur.cycle.to_numpy() == pytest.approx(bn.cycle.to_numpy(), abs=1e-3)
    assert (bn.trend + bn.cycle).to_numpy() == pytest.approx(Y.to_numpy())


def test_the_beveridge_nelson_cycle_of_an_ar1_has_its_closed_form():
    fit = md.trend_cycle(Y, "bn", ar=1, ma=0, starts=1)
    phi, drift = fit.params["ar1"], fit.params["drift"]
    assert fit.cycle.iloc[1:].to_numpy() == pytest.approx(-phi / (1 - phi) * (np.diff(Y) - drift))


@given(st.integers(0, 10**6), st.sampled_from(["uc0", "ucur", "bn", "random_slope", "level"]))
def test_the_fast_likelihood_equals_the_kalman_filter_anywhere(seed, model):
    gaps = (7, 8, 40) if seed % 2 else ()
    specification = Specification(model, 206, 2 + seed % 3 // 2, breaks=(105,), gaps=gaps)
    y = Y.to_numpy() - 700
    x = specification.starts(2, seed)[1]
    params, loglike, _ = specification.settle(x, specification.columns(y[None])[0])
    y[list(gaps)] = np.nan
    assert kalman_loglike(Decomposition(specification, params, y)) == pytest.approx(
        loglike, abs=1e-6
    )


def test_perfectly_correlated_shocks_do_not_derail_the_filter():
    params = {"drift": 0.8, "ar1": 1.32, "ar2": -0.86, "sigma_trend": 1.08, "sigma_cycle": 0.33}
    fit = Decomposition(Specification("ucur", 206), params | {"correlation": -1.0}, Y.to_numpy())
    assert np.abs(fit.components(smoothed=False)["cycle"]).max() < 10


def test_boundaries_are_reached_and_flagged_and_every_peak_is_kept():
    uc0, bn = (md.trend_cycle(Y, model, "1973Q1") for model in ("uc0", "bn"))
    assert (uc0.params["sigma_trend"], uc0.at_boundary) == (0.0, ("sigma_trend",))
    assert lags(bn.params.to_dict(), "ma").sum() == pytest.approx(-1, abs=1e-9)
    assert bn.std_errors.isna().tolist() == [name.startswith("ma") for name in bn.params.index]
    assert len(bn.optima) > 1
    assert bn.optima["starts"].sum() == bn.converged
    assert bn.optima["loglike"].iloc[0] == pytest.approx(bn.loglike, abs=1e-5)
    assert "on the boundary" in uc0.summary()
    assert len(uc0.plot().axes) == 2


def test_units_and_the_form_of_the_break_date_change_nothing():
    dated = md.trend_cycle(Y, "uc0", "1973Q1", **FEW)
    counted = md.trend_cycle(1e6 + Y.to_numpy() / 100, "uc0", 105, **FEW)
    stamped = md.trend_cycle(Y.to_timestamp(), "uc0", "1973-01-01", **FEW)
    assert (str(dated.break_date), counted.break_date) == ("1973Q1", 105)
    assert 100 * counted.cycle.to_numpy() == pytest.approx(dated.cycle.to_numpy(), abs=1e-3)
    assert stamped.loglike == dated.loglike


@pytest.mark.parametrize(
    ("y", "options", "cause"),
    [
        (Y, {"break_date": "2020Q1"}, "not in the sample, 1947Q1 to 1998Q2"),
        (Y, {"break_date": "1973"}, "several observations"),
        (Y, {"break_date": "1998Q1"}, "fewer than 3"),
        (Y, {"model": "hp"}, "model must be one of"),
        (Y, {"model": "mixture", "break_date": "1973Q1"}, "its own breaks"),
        (Y[:10], {}, "Too few observations"),
        (np.arange(50.0), {}, "exactly on"),
        (np.arange(50.0), {"model": "mixture"}, "exactly on"),
    ],
)
def test_bad_input_names_its_cause(y, options, cause):
    with pytest.raises(md.InputError, match=cause):
        md.trend_cycle(y, **options)
