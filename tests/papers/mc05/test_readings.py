"""The computations that decide how McCulloch's sentences are read."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from macrodrift.data.series import lags_of
from macrodrift.methods.adaptive.estimator import adaptive_least_squares
from macrodrift.papers.mc05 import inflation_claims, unemployment_claims
from macrodrift.papers.mc05.appendix import filter_gaps
from macrodrift.papers.mc05.fits import excess
from macrodrift.papers.mc05.forecasts import once_a_decade, one_month_readings

MONTHS = pd.period_range("1916-01", "2004-08", freq="M")


@pytest.fixture
def autoregression(rng):
    y = pd.Series(5 + rng.standard_normal(82), pd.period_range("1950Q1", periods=82, freq="Q"))
    return y.iloc[2:].copy(), lags_of(y, 2).iloc[2:]


def test_without_drift_the_linear_restriction_is_the_t_test_of_least_squares(autoregression):
    y, X = autoregression
    found = excess(y, adaptive_least_squares(y, X, rho=0), smoothed=True)
    ols = sm.OLS(y, sm.add_constant(X)).fit()
    for date in y.index[[5, 40]]:
        test = ols.t_test(([1, y[date], y[date]], y[date]))
        assert found[date] == pytest.approx(-test.tvalue.item(), rel=1e-6)


def test_only_kalmans_own_equations_give_the_filter_even_across_a_gap(autoregression):
    y, X = autoregression
    y.iloc[30] = np.nan
    gaps = filter_gaps(adaptive_least_squares(y, X, rho=0.01), y, X)
    assert gaps["kalman gap"] < 1e-7 < 1e-2 < gaps["misdated gap"]


def test_the_described_forecast_is_last_months_raw_one_less_the_latest_seasonal(rng):
    dummies, net = (pd.DataFrame(rng.standard_normal((5, k)), MONTHS[-5:]) for k in (12, 2))
    past = pd.Series(rng.standard_normal(9), MONTHS[-9:])
    july, august = dummies.iloc[-2], dummies.iloc[-1]
    raw = july[7] + net.iloc[-2] @ past[["2004-07", "2004-06"]].to_numpy()
    found = one_month_readings(dummies, net, past)["as described"].iloc[-1]
    assert found == pytest.approx(raw - (august[7] - august.mean()))


def test_figure_14_has_every_decade():
    dates = once_a_decade(pd.DataFrame({"lag 1": 0.4}, MONTHS)).index.astype(str)
    assert dates.tolist() == [f"{year}-01" for year in range(1925, 2000, 10)] + ["2004-08"]


def test_a_claim_about_years_outside_the_sample_is_not_judged():
    gaps = pd.Series(0.0, pd.period_range("1950Q1", "1979Q4", freq="Q"))
    assert unemployment_claims.within_one_error(gaps, gaps).outcome == "cannot-judge"


def test_a_claim_that_holds_only_after_the_first_years_is_borderline():
    t_ratios = pd.Series(np.where(MONTHS.year == 1920, 3.0, 1.0), MONTHS)
    assert inflation_claims.second_year(t_ratios).outcome == "borderline"
