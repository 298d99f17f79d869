from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from oracles import autoregression
from scipy.signal import lfilter

import macrodrift as md
from macrodrift.methods.inputs.future import later_dates

pytestmark = pytest.mark.filterwarnings("ignore:::statsmodels")


def assert_same(found, theirs, rtol=1e-6):
    np.testing.assert_allclose(found["mean"], theirs.predicted_mean, rtol=rtol)
    np.testing.assert_allclose(found["se"], theirs.se_mean, rtol=rtol)
    # Our interval also allows for the error in the parameters.
    assert (
        found["upper"] - found["lower"] > 0.99 * np.ptp(theirs.conf_int(alpha=0.2), axis=1)
    ).all()


def components(y, **model):
    return sm.tsa.UnobservedComponents(y, use_exact_diffuse=True, **model)


@pytest.fixture
def level(rng):
    cycle = lfilter([1], [1, -1.3, 0.5], rng.standard_normal(150))
    return 50 + np.cumsum(0.7 + 0.5 * rng.standard_normal(150)) + cycle


@pytest.fixture
def frame(rng):
    dates = pd.period_range("1990Q1", periods=104, freq="Q")
    x = rng.standard_normal(104)
    y = 5 + (1 + 0.2 * rng.standard_normal(104).cumsum()) * x + rng.standard_normal(104)
    return pd.DataFrame({"y": y, "x": x, "season": pd.Categorical(dates.quarter)}, dates)


def test_local_level_agrees_with_statsmodels(rng):
    y = 30 + 0.4 * rng.standard_normal(150).cumsum() + autoregression(rng, 150, 0.5)
    y[[20, -1]] = np.nan
    fit = md.local_level(y, ar=1)
    drift, error, ar = fit.params
    theirs = components(y, level="rwalk", autoregressive=1).smooth([drift**2, error**2, ar])
    assert_same(fit.forecast(8, level=0.8), theirs.get_forecast(8))


def test_trend_cycle_agrees_with_statsmodels(level):
    fit = md.trend_cycle(level, starts=5)
    _, ar1, ar2, trend, cycle = fit.params
    theirs = components(level, level="rwdrift", autoregressive=2)
    theirs = theirs.smooth([trend**2, cycle**2, ar1, ar2]).get_forecast(12)
    found = fit.forecast(12, level=0.8)
    np.testing.assert_allclose(found[["mean", "se"]].T, [theirs.predicted_mean, theirs.se_mean])
    assert ((found["upper"] - found["lower"]) / (2 * 1.2816 * found["se"])).between(0.95, 1.3).all()


def test_beveridge_nelson_is_an_arima_with_the_drifts_error_added(level):
    fit = md.trend_cycle(level, "bn", ar=1, ma=1, starts=1)
    drift, ar, ma, sigma = fit.params
    theirs = sm.tsa.ARIMA(level, order=(1, 1, 1), trend="t").smooth([drift, ar, ma, sigma**2])
    found, theirs = fit.forecast(12), theirs.get_forecast(12)
    np.testing.assert_allclose(found["mean"], theirs.predicted_mean, rtol=1e-6)
    assert (found["se"] / theirs.se_mean).between(1, 1.06).all()


@pytest.mark.parametrize("model", ["uc0", "ucur", "bn", "level", "random_slope", "mixture"])
def test_a_forecast_is_what_the_filter_expected_of_the_next_observation(model, level):
    broken = None if model == "mixture" else 70
    fit = md.trend_cycle(level, model, broken, starts=1)
    longer = replace(fit._fit, y=np.append(level, level[-1] + 2))
    if model != "mixture":
        longer = replace(longer, specification=replace(longer.specification, nobs=151))
    [mean], [variance] = fit._fit.forecast(1)
    # The residual takes the drift as known. The mixture's prior is scaled to the longer sample.
    assert (level[-1] + 2 - mean) / np.sqrt(variance) == pytest.approx(
        longer.residuals()[-1], rel=1e-4 if model == "mixture" else 0.03
    )


def test_tvp_agrees_with_statsmodels(frame):
    past, later = frame.iloc[:100], frame.iloc[100:]
    fit = md.tvp_regression(past["y"], past["x"])
    model = sm.tsa.statespace.MLEModel(
        frame["y"].where(frame.index < later.index[0]).to_numpy(), 2, initialization="diffuse"
    )
    model["design"] = np.array([np.ones(104), frame["x"]])[None]
    model["transition"] = model["selection"] = np.eye(2)
    model["state_cov"] = np.diag(fit.params.iloc[:2] ** 2)
    model["obs_cov", 0, 0] = fit.params.iloc[2] ** 2
    theirs, found = model.ssm.filter(), fit.forecast(4, later["x"])
    np.testing.assert_allclose(found["mean"], theirs.forecasts[0, 100:])
    np.testing.assert_allclose(found["se"] ** 2, theirs.forecasts_error_cov[0, 0, 100:])
    assert found.index.equals(later.index)


def test_adaptive_least_squares_on_a_constant_is_the_local_level(frame):
    y = frame["y"].to_numpy() + np.linspace(0, 6, 104)
    fit = md.adaptive_least_squares(y, rho=0.05)
    noise = fit.sigmas.iloc[-1] ** 2
    theirs = components(y, level="llevel").smooth([noise, 0.05 * noise])
    assert_same(fit.forecast(8, level=0.8), theirs.get_forecast(8))


def test_without_drift_it_is_least_squares_even_at_a_large_offset(frame):
    past, later = frame.iloc[:100], frame.iloc[100:]
    found = md.adaptive_least_squares(past["y"], past["x"] + 1e8, rho=0).forecast(
        4, later["x"] + 1e8
    )
    theirs = sm.OLS(past["y"], sm.add_constant(past["x"])).fit()
    theirs = theirs.get_prediction(sm.add_constant(later["x"]))
    np.testing.assert_allclose(
        found[["mean", "se"]].T, [theirs.predicted_mean, theirs.se_obs], 1e-6
    )


@pytest.mark.parametrize("options", [{}, {"constant_gain": True}, {"garch": True}])
def test_adaptive_least_squares_forecasts_as_its_filter_does(options, frame):
    """A last value one standard error from its forecast leaves the variance as it was."""
    past = frame.iloc[:-1]
    ahead = md.adaptive_least_squares("y ~ x", past, rho=0.02, **options).forecast(1, frame)
    frame.loc[frame.index[-1], "y"] = ahead["mean"].iloc[0] + ahead["se"].iloc[0]
    longer = md.adaptive_least_squares("y ~ x", frame, rho=0.02, **options)
    assert longer.errors.iloc[-1] == pytest.approx(1, abs=0.02 if "garch" in options else 1e-8)


def test_the_intervals_cover(rng):
    x, covered = rng.standard_normal(108), []
    for _ in range(200):
        y = 0.2 * rng.standard_normal(108).cumsum() + x + rng.standard_normal(108)
        ahead = md.adaptive_least_squares(y[:100], x[:100]).forecast(8, x[100:], level=0.9)
        covered.append((ahead["lower"] < y[100:]) & (y[100:] < ahead["upper"]))
    assert 0.86 < np.mean(covered) < 0.93


def test_later_regressors_may_come_in_any_form_that_the_fit_did(frame):
    past, later = frame.iloc[:100], frame.iloc[100:102]
    fit = md.adaptive_least_squares(past["y"], past[["x", "season"]], rho=0.01)
    expected = fit.forecast(2, later[["x", "season"]])
    plain = pd.DataFrame({"season": [1, 2], "x": later["x"].to_numpy()})
    by_formula = md.adaptive_least_squares("y ~ x + C(season)", past, rho=0.01)
    for found in (fit.forecast(2, frame), fit.forecast(2, plain), by_formula.forecast(2, plain)):
        pd.testing.assert_frame_equal(found, expected)
    for model in (fit, by_formula):
        with pytest.raises(md.InputError, match="categor"):
            model.forecast(2, plain.assign(season=[1, 7]))


def test_a_formulas_lags_reach_into_the_sample(frame):
    fit = md.adaptive_least_squares("y ~ lag(y)", frame, rho=0)
    assert fit.forecast()["mean"].iloc[0] == pytest.approx(
        fit.filtered.iloc[-1] @ [1, frame["y"].iloc[-1]]
    )
    first, second = fit.forecast(2)["mean"]
    assert second == pytest.approx(fit.filtered.iloc[-1] @ [1, first], abs=0.03)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((2,), "needs X, the values of x"),
        ((2, [1.0]), "each of the 2 step"),
        ((2, np.ones((2, 2))), "the fit's columns: x"),
        ((2, [1.0, np.nan]), "lacks a value"),
        ((1, pd.Series(1.0, pd.period_range("2030Q1", periods=1))), "each date from 2016Q1"),
        ((0,), "steps must be"),
    ],
)
def test_regressors_that_do_not_fit_are_refused(arguments, message, frame):
    with pytest.raises(md.InputError, match=message):
        md.adaptive_least_squares(frame["y"], frame["x"], rho=0).forecast(*arguments)


@pytest.mark.parametrize(
    "index",
    [
        pd.period_range("2000-01", periods=30, freq="M"),
        pd.date_range("2000-03-31", periods=30, freq="QE"),
        pd.date_range("2000-01-01", periods=30, freq="MS") + pd.Timedelta(days=14),
        pd.bdate_range("2024-01-01", periods=31).delete(7).to_period("D"),
        pd.date_range("2024-01-05", periods=30, freq="W-FRI").to_period("D"),
        pd.Index(np.arange(1990, 2020)),
        pd.Index(1990 + np.arange(30) / 4),
        pd.RangeIndex(1, 31),
    ],
)
def test_the_dates_go_on_as_they_began(index):
    assert list(later_dates(index[:24][np.ones(24, bool)], 6)) == list(index[24:])


def test_labels_without_a_rule_give_steps():
    assert list(later_dates(pd.Index(list("abc")), 2)) == [1, 2]


@pytest.mark.parametrize("change", ["y.diff()", "y.diff(4)", "y - lag(y)"])
def test_a_difference_in_the_formula_is_forecast_like_a_column_that_holds_it(frame, change):
    column = frame.assign(d=frame["y"].diff(4 if "4" in change else 1))
    inside = md.adaptive_least_squares(f"I({change}) ~ lag(I({change}))", frame, rho=0).forecast(7)
    outside = md.adaptive_least_squares("d ~ lag(d)", column, rho=0).forecast(7)
    pd.testing.assert_frame_equal(inside, outside)


def test_a_lag_that_may_drift_to_explosive_values_is_named():
    us = md.datasets.load("us_macro").loc[:"2019"]
    with pytest.warns(md.InputWarning, match="explosive"):
        md.adaptive_least_squares("unemployment ~ lag(unemployment)", us).forecast(8)
