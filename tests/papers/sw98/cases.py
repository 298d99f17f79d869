"""For each claim and erratum, inputs on which it holds, then changes that make it fail."""

import pandas as pd
from claim_cases import Case, precise

from macrodrift.papers.sw98 import claims


def at(lambdas, **columns):
    return pd.DataFrame(columns, lambdas)


def series(*values):
    return pd.Series(values)


def power(at_14):
    return precise(at([13, 14, 15], L=[0.7, at_14, 0.9], QLR=0.9))


def lost(at_4):
    return precise(at([3, 4, 5], L=[0.0, at_4, 0.2], QLR=0.01))


def distant(MW):
    return precise(at([4, 14], L=[0, 0.09], MW=[0, MW], EW=[0.01, 0.07], QLR=[0.01, 0.06]))


def zero(at_6, MMLE_at_7):
    return precise(at([5, 6, 7], MPLE=[0.6, at_6, 0.4], MMLE=[0.3, 0.3, MMLE_at_7]))


def efficiency(small=1.01, moderate=0.81, large=0.99):
    return {"efficiency": precise(at([4, 5, 8, 9, 10], L=[small, moderate, moderate, 5, large]))}


def pvalues(*values):
    return precise(series(*values))


def bounds(**changed):
    sigmas = pd.Series({"L": 0.62, "QLR": 0.41, "POI7": 0.37} | changed)
    return {"sigmas": sigmas, "lambdas": pd.Series({"L": 19.4, "QLR": 13.3, "POI7": 12.9})}


def table2(*column):
    return at([4, 16], MPLE=column)


CASES = [
    Case(
        claims.qlr_recommended,
        {"efficiency": precise(pd.DataFrame({"L": 1, "MW": 1, "EW": 1, "QLR": 1.1}, [1, 4]))},
        {"efficiency": precise(pd.DataFrame({"L": 1, "MW": 1, "EW": 1, "QLR": 0.8}, [1, 4]))},
    ),
    Case(claims.power_above_14, {"power": power(0.81)}, {"power": power(0.79)}),
    Case(claims.envelope, {"power_lost": lost(0.029)}, {"power_lost": lost(0.051)}),
    Case(claims.distant_power, {"power_lost": distant(0.075)}, {"power_lost": distant(0.065)}),
    Case(
        claims.ew_like_qlr,
        {"power": precise(at([7, 8], EW=0.5, QLR=[0.5, 0.519]))},
        {"power": precise(at([7, 8], EW=0.5, QLR=[0.5, 0.521]))},
    ),
    Case(
        claims.mple_pile_up,
        {"zero": zero(0.51, 0.39)},
        {"zero": zero(0.49, 0.39)},
        {"zero": zero(0.51, 0.41)},
    ),
    Case(claims.mles_biased, {"too_low": pvalues(0.7, 0.51)}, {"too_low": pvalues(0.7, 0.49)}),
    Case(
        claims.mmle_beats_mple,
        {"efficiency": precise(series(0.2, 0.99))},
        {"efficiency": precise(series(0.2, 1.01))},
    ),
    Case(
        claims.efficient_for_small_drift,
        efficiency(),
        efficiency(small=0.99),
        efficiency(moderate=0.79),
        efficiency(large=1.01),
    ),
    Case(
        claims.no_rejection,
        {"pvalues": pvalues(0.5, 0.101, 0.9)},
        {"pvalues": pvalues(0.5, 0.099, 0.9)},
    ),
    Case(
        claims.nonzero_estimates,
        {"pvalues": pvalues(0.6, 0.2, 0.49), "as_coded": series(0, 4, 1)},
        {"pvalues": pvalues(0.6, 0.2, 0.51)},
    ),
    Case(
        claims.mle_decline,
        {"falls": series(-1e-12, 0.24)},
        {"falls": series(0, 0.26)},
        {"falls": series(-0.06, 0.2)},
    ),
    Case(claims.no_pickup, {"rises": series(-0.1, 0.004)}, {"rises": series(-0.1, 0.11)}),
    Case(
        claims.ar_order,
        {"sigmas": precise(series(0.19, 0.1)), "pvalues": pvalues(0.11, 0.5)},
        {"sigmas": precise(series(0.21, 0.1))},
        {"pvalues": pvalues(0.09, 0.5)},
    ),
    Case(
        claims.arma_errors,
        {"with_arma": 0.059, "with_ar": 0.04, "ma_sum": 0.0},
        {"with_arma": 0.141},
        {"with_arma": 0.14, "with_ar": 0.3},
    ),
    Case(claims.unit_root, {"pvalue": 0.009}, {"pvalue": 0.011}),
    Case(
        claims.table2_equation,
        {"printed": table2(0.6, 0.5), "stated": table2(0.7, None), "relisted": table2(0.61, 0.9)},
        {"stated": table2(0.7, 0.1)},
        {"relisted": table2(0.71, 0.5)},
    ),
    Case(
        claims.table2_cap,
        {"printed": table2(0.6, 0.5), "uncapped": table2(0.9, 0.9)},
        {"printed": table2(0.6, 0.62)},
    ),
    Case(
        claims.table4_autoregression,
        {"printed": series(1, 3), "as_coded": series(1, 3.009), "as_stated": series(1, 3.011)},
        {"as_coded": series(1, 3.011), "as_stated": series(1, 3.009)},
    ),
    Case(claims.table4_bound_QLR, bounds(), bounds(QLR=0.42)),
    Case(claims.table4_bound_POI7, bounds(), bounds(POI7=0.41)),
]
