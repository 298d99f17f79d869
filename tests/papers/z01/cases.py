"""For each claim and erratum, inputs on which it holds, then changes that make it fail."""

import pandas as pd
from claim_cases import Case

from macrodrift.papers.z01 import claims, dating_claims
from macrodrift.papers.z01.designs import METHODS, SMALL_CHANGES

MANY = {"draws": 1e7}


def hansen(joint):
    parts = dict.fromkeys(("hansen_intercept", "hansen_slope", "hansen_variance"), 0.5)
    return pd.Series(parts | {"hansen_joint": joint})


def power(**changes):
    found = dict.fromkeys(("mean_shift", "slope_shift", *SMALL_CHANGES), 0.09)
    values = pd.Series(found | {"variance_shift": 0.51} | changes)
    return {"power": pd.DataFrame({"value": values, "error": 0.001})}


def ranges(low, high):
    values = pd.DataFrame({-0.5: low, 0.5: high})
    return {"ranges": values, "errors": 0 * values + 0.01}


def dates(late):
    return pd.DataFrame({"early": [0.2, 0.3], "late": [0.2, late], "mean_absolute": [0.4, 0.7]})


def shares(usual, **methods):
    return pd.DataFrame({method: methods.get(method, usual) for method in METHODS}, range(3))


def right(bic, two_step):
    return {"right": pd.Series({"BIC": bic, "two-step": two_step})}


def trial(corrected):
    return {"trial": {"as printed": 0.01, "corrected": corrected, "target": 0.05}}


SKEWED = {"early": shares(0.3, sequential=[0.3, 0.5, 0.3]), "late": shares(0.3)}
SKEWED |= {"exact": shares(0.2)} | MANY

CASES = [
    Case(claims.cusum, power(mean_shift=0.51), power(mean_shift=0.49), power(slope_shift=0.11)),
    Case(
        claims.cusum_of_squares,
        power() | {"nyblom_power": pd.Series(0.8, list(SMALL_CHANGES))},
        power(variance_shift=0.49),
        power(slope_shift=0.51, small_slope_shift=0.51),
    ),
    Case(
        claims.discount_is_unstable,
        {"discount": hansen(0.04), "differences": hansen(0.06)},
        {"discount": hansen(0.06)},
        {"differences": hansen(0.04)},
    ),
    Case(
        dating_claims.spread_rises_with_rho,
        ranges([4, 5, 16], [9, 28, 86]),
        ranges([5, 4, 16], [9, 28, 86]),
        ranges([4, 5, 16], [9, 28, 27]),
    ),
    Case(
        dating_claims.spread_rises_with_theta,
        ranges([4, 5, 16], [9, 28, 86]),
        ranges([4, 5, 16], [3, 28, 86]),
    ),
    Case(dating_claims.dynamics_do_not_bias, {"dates": dates(0.49)} | MANY, {"dates": dates(0.51)}),
    Case(dating_claims.dominant_break_first, {"as_predicted": 1.0}, {"as_predicted": 0.9}),
    Case(dating_claims.heavy_right_tail, {"late": 0.4, "early": 0.2} | MANY, {"late": 0.1}),
    Case(
        dating_claims.equal_breaks_alike,
        {"exact": shares([0.2, 0.24, 0.22])} | MANY,
        {"exact": shares([0.2, 0.26, 0.22])},
    ),
    Case(
        dating_claims.repartition_removes_skew,
        SKEWED,
        {"early": shares(0.3, sequential=0.34)},
        {"late": shares(0.3, repartition=[0.3, 0.3, 0.41])},
        {"late": shares(0.3, simultaneous=[0.19, 0.3, 0.3])},
        {"exact": shares(0.2, repartition=[0.2, 0.2, 0.14])},
    ),
    Case(
        dating_claims.largest_break_sharpest,
        {"exact": shares([0.2, 0.8, 0.6])} | MANY,
        {"exact": shares([0.2, 0.8, 0.6], repartition=[0.2, 0.6, 0.8])},
        {"exact": shares([0.2, 0.8, 0.6], simultaneous=[0.6, 0.8, 0.2])},
    ),
    Case(
        dating_claims.only_the_middle_is_skewed,
        SKEWED,
        {"exact": shares(0.2, sequential=[0.2, 0.2, 0.26])},
        {"early": shares(0.3, repartition=0.4)},
        {"late": shares(0.3, repartition=[0.3, 0.41, 0.3])},
    ),
    Case(
        dating_claims.sequential_finds_too_few,
        {"too_few": pd.Series([0.5, 0.1]), "too_many": pd.Series([0.2, 0.3])} | MANY,
        {"too_many": pd.Series([0.4, 0.3])},
    ),
    Case(
        dating_claims.two_steps_help,
        {"sequential": pd.Series([0.5, 0.1]), "two_step": pd.Series([0.4, 0.1])} | MANY,
        {"two_step": pd.Series([0.4, 0.3])},
    ),
    Case(dating_claims.design_I, right(0.7, 0.69) | MANY, right(0.69, 0.7)),
    Case(dating_claims.design_II, right(0.8, 0.71) | MANY, right(0.8, 0.69), right(0.69, 0.8)),
    Case(dating_claims.design_III, right(0.69, 0.7) | MANY, right(0.7, 0.69)),
    Case(dating_claims.often_one_break, {"share": 0.11} | MANY, {"share": 0.09}),
    Case(
        claims.mean_shift,
        {"as_stated": pd.Series([1.0, 0.996]), "doubled": pd.Series([0.01, 0.99])} | MANY,
        {"as_stated": pd.Series([1.0, 0.99])},
        {"doubled": pd.Series([0.5, 0.004])},
    ),
    Case(claims.missing_star, {"statistic": 0.588, "critical": 0.47}, {"statistic": 0.46}),
    *(
        Case(formula, trial(0.06), trial(0.1))
        for formula in (
            claims.chow_forecast,
            claims.recursive_residual,
            claims.nyblom_scale,
            claims.f_scale,
            claims.date_scale,
        )
    ),
]
