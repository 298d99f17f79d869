"""For each claim and erratum, inputs on which it holds, then changes that make it fail."""

import numpy as np
import pandas as pd
from claim_cases import Case

from macrodrift.papers.mc05 import claims, inflation_claims, unemployment_claims
from macrodrift.papers.mc05.regressions import MONTHS

QUARTERS = pd.period_range("1948Q3", "2004Q3", freq="Q")
DATES = pd.period_range("1916-01", "2004-08", freq="M")


def path(dates, level, changes=()):
    """`changes` gives other values for spans of dates."""
    values = pd.Series(level, dates, dtype=float)
    for (first, last), value in dict(changes).items():
        values.loc[first:last] = value
    return values


def quarterly(level, changes=()):
    return path(QUARTERS, level, changes)


def monthly(level, changes=()):
    return path(DATES, level, changes)


def lr_test(pvalue):
    return {"test": pd.Series({"lr": 3.0, "pvalue": pvalue, "replications": 1e6})}


def critical(value):
    return pd.DataFrame({"value": [1.0, value], "error": 0.01})


def gaps(filtered, smoothed):
    peak, later = ("1983Q1", "1983Q1"), ("1985Q1", "1985Q1")
    return pd.DataFrame(
        {
            "filtered": quarterly(0, {peak: filtered, later: 9}),
            "smoothed": quarterly(0, {peak: smoothed, later: 9}),
        }
    )


def seasons(early=("Apr", "Feb"), late=("Jan", "Dec"), early_size=3.0):
    months = pd.DataFrame(0.0, DATES, list(MONTHS))
    months.loc[:"1959-12", list(early)] = early_size, -early_size
    months.loc["1960-01":, list(late)] = 1.0, -1.0
    return {"months": months}


ZIGZAG = monthly(np.arange(len(DATES)) % 2)
RISING = quarterly(np.linspace(0, 1, len(QUARTERS)))
YEAR_1932, YEARS_1980 = ("1932-01", "1932-12"), ("1980-01", "1981-12")

CASES = [
    Case(claims.unemployment_drifts, lr_test(0.048), lr_test(0.052)),
    Case(claims.inflation_drifts, lr_test(0.048), lr_test(0.052)),
    Case(claims.inflation_drifts_with_garch, lr_test(0.048), lr_test(0.052)),
    Case(
        claims.volatility_clusters,
        {"garch_ratios": [6.0, 50.0], "squares_pvalues": [0.3, 0.0]},
        {"garch_ratios": [5.9, 50.0]},
    ),
    Case(
        claims.kurtosis_remains,
        {"kurtosis": 3.1, "normality_pvalue": 0.04},
        {"kurtosis": 2.9},
        {"normality_pvalue": 0.06},
    ),
    Case(
        claims.critical_values_and_n,
        {"shorter": critical(2.04), "local_level": critical(2.0)},
        {"shorter": critical(1.7)},
    ),
    Case(
        claims.critical_values_and_k,
        {"ten_regressors": critical(2.04), "local_level": critical(2.0)},
        {"ten_regressors": critical(2.3)},
    ),
    Case(
        unemployment_claims.smoother_errors,
        {"ratios": quarterly(1, {("1961Q1", "1992Q1"): 0.75}).to_frame(), "memory": 50},
        {"ratios": quarterly(0.83).to_frame()},
        {"ratios": quarterly(0.62).to_frame()},
    ),
    Case(
        unemployment_claims.second_lag,
        {"t_ratios": quarterly(-2)},
        {"t_ratios": quarterly(-2, {("1951Q3", "1951Q3"): -1.9})},
    ),
    Case(
        unemployment_claims.errors_stabilize,
        {"errors": quarterly(1, {("1948Q3", "1951Q2"): 9}).to_frame(), "memory": 50},
        {"errors": quarterly(1, {("1990Q1", "1991Q1"): 2.1}).to_frame()},
    ),
    Case(
        unemployment_claims.persistence_rose,
        {"intercept": -RISING, "persistence": RISING, "memory": np.inf},
        {"intercept": RISING},
        {"persistence": -RISING},
    ),
    Case(
        unemployment_claims.early_eighties,
        {"gaps": gaps(1.6, 2.0), "delta_gaps": gaps(1, 3)},
        {"gaps": gaps(2.0, 2.0), "delta_gaps": gaps(3, 3)},
        {"gaps": gaps(1.6, 1.6)},
    ),
    Case(
        unemployment_claims.within_one_error,
        {"gaps": quarterly(1, {("1980Q4", "1980Q4"): 3}), "delta_gaps": quarterly(3)},
        {"gaps": quarterly(1, {("1981Q1", "1981Q1"): -1.1})},
    ),
    Case(
        inflation_claims.forecasts_1932,
        {
            "one_month": monthly(0, {YEAR_1932: np.linspace(-14, -4, 12)}),
            "long_run": monthly(-5, {YEAR_1932: -1}),
        },
        {"one_month": monthly(-8, {YEAR_1932: np.linspace(-16, -7, 12)})},
        {"long_run": monthly(0, {("1932-12", "1932-12"): -1.1})},
    ),
    Case(
        inflation_claims.forecasts_1980,
        {
            "one_month": monthly(0, {YEARS_1980: np.linspace(6, 12, 24)}),
            "long_run": monthly(0, {YEARS_1980: 5.4}),
            "rental_equivalence": True,
        },
        {"one_month": monthly(9, {YEARS_1980: np.linspace(4, 10, 24)})},
        {"long_run": monthly(6.1)},
    ),
    Case(
        inflation_claims.first_lag,
        {"first": monthly(0.31), "second": monthly(0.14), "fourth": monthly(0.2)},
        {"first": monthly(0.56)},
        {"second": monthly(0.16)},
        {"fourth": monthly(0.13)},
    ),
    Case(
        inflation_claims.second_year,
        {"t_ratios": monthly(1.9)},
        {"t_ratios": monthly(1.9, {("1926-01", "1926-01"): -2})},
    ),
    Case(
        inflation_claims.seasonals,
        seasons(),
        seasons(early_size=0.9),
        seasons(early=("Feb", "Apr")),
        seasons(late=("Jan", "Nov")),
    ),
    Case(
        inflation_claims.full_adjustment,
        {"partly_adjusted": ZIGZAG, "fully_adjusted": 0.89 * ZIGZAG},
        {"fully_adjusted": 0.91 * ZIGZAG},
    ),
    Case(
        claims.appendix_filter,
        {"kalman_gap": 1e-12, "misdated_gap": 0.01, "rho": 0.1},
        {"kalman_gap": 0.01},
        {"misdated_gap": 1e-12},
    ),
    Case(
        unemployment_claims.natural_rate_rose_and_fell,
        {"natural_rate": quarterly(5, {("1980Q1", "1984Q4"): 6})},
        {"natural_rate": RISING},
        {"natural_rate": -RISING},
    ),
    Case(
        unemployment_claims.misperceived_natural_rate,
        {"errors": quarterly(-1, {("1992Q1", None): 1})},
        {"errors": quarterly(1)},
        {"errors": quarterly(-1)},
    ),
    Case(claims.rho_se, {"ours": 0.000352, "printed": 0.00352}, {"ours": 0.00037}),
    Case(
        claims.equation32,
        {"printed_gap": 0.02, "derived_gap": 1e-12},
        {"printed_gap": 1e-12},
        {"derived_gap": 0.02},
    ),
]
