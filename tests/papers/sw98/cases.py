"""For each claim and erratum, inputs on which it holds, then changes that make it fail."""

import pandas as pd
from claim_cases import Case

from macrodrift.papers.sw98 import claims, errata

S = pd.Series


def at(lam, **columns):
    return pd.DataFrame(columns, lam if isinstance(lam, list) else [lam])


def bounds(**changed):
    sigmas = S({"L": 0.62, "QLR": 0.41, "POI7": 0.37} | changed)
    return {"sigmas": sigmas, "lambdas": S({"L": 19.4, "QLR": 13.3, "POI7": 12.9})}


CASES = [
    Case(claims.power_above_14, {"power": at(15, L=0.81)}, {"power": at(15, L=0.79)}),
    Case(claims.envelope, {"power_lost": at(4, L=0.029)}, {"power_lost": at(4, L=0.031)}),
    Case(
        claims.distant_power,
        {"power_lost": at(14, L=0.09, MW=0.08, EW=0.07, QLR=0.06)},
        {"power_lost": at(14, L=0.09, MW=0.065, EW=0.07, QLR=0.06)},
    ),
    Case(
        claims.ew_like_qlr, {"power": at(7, EW=0.5, QLR=0.51)}, {"power": at(7, EW=0.5, QLR=0.53)}
    ),
    Case(
        claims.mple_pile_up,
        {"zero": at(6, MPLE=0.51, MMLE=0.3)},
        {"zero": at(6, MPLE=0.49, MMLE=0.5)},
    ),
    Case(
        claims.mmle_beats_mple, {"efficiency": at(9, MPLE=0.99)}, {"efficiency": at(9, MPLE=1.01)}
    ),
    Case(
        claims.efficient_for_small_drift,
        {"efficiency": at([4, 12], L=[1.01, 0.99])},
        {"efficiency": at([4, 12], L=[0.99, 1.01])},
    ),
    Case(claims.no_rejection, {"pvalues": S([0.11, 0.5])}, {"pvalues": S([0.09, 0.5])}),
    Case(claims.nonzero_estimates, {"estimates": S(range(6))}, {"estimates": S(range(-1, 5))}),
    Case(claims.mle_decline, {"falls": S([0, 0.24])}, {"falls": S([0, 0.26])}),
    Case(claims.no_pickup, {"rises": S([-0.1, 0.004])}, {"rises": S([-0.1, 0.006])}),
    Case(
        claims.ar_order,
        {"sigmas": S([0.1, 0.19]), "pvalues": S([0.11, 0.5])},
        {"sigmas": S([0.1, 0.21]), "pvalues": S([0.09, 0.5])},
    ),
    Case(claims.arma_errors, {"with_arma": 0.059, "with_ar": 0.04}, {"with_arma": 0.061}),
    Case(claims.unit_root, {"pvalue": 0.009}, {"pvalue": 0.011}),
    Case(errata.table2_equation, {"gap": 0.04}, {"gap": 0.06}),
    Case(
        errata.table2_cap,
        {"printed": at([4, 16], MPLE=[0.6, 0.5]), "uncapped": at([4, 16], MPLE=[0.9, 0.9])},
        {"printed": at([4, 16], MPLE=[0.6, 0.62])},
    ),
    Case(
        errata.table4_autoregression,
        {"printed": S([1.0, 3.0]), "as_coded": S([1.0, 3.009]), "as_stated": S([1.0, 3.011])},
        {"as_coded": S([1.0, 3.011]), "as_stated": S([1.0, 3.009])},
    ),
    Case(errata.table4_bound_QLR, bounds(), bounds(QLR=0.42)),
    Case(errata.table4_bound_POI7, bounds(), bounds(POI7=0.41)),
]
