"""For each claim, inputs on which it holds, then changes that make it fail."""

import numpy as np
import pandas as pd
from claim_cases import Case

from macrodrift.papers.pw05 import claims
from macrodrift.papers.pw05 import cycle_claims as cycles
from macrodrift.papers.pw05 import mixture_claims as mixture
from macrodrift.papers.pw05 import simulation_claims as simulated

DATES = pd.period_range("1947Q1", "1998Q2", freq="Q")


def some(*values):
    return pd.Series(values, dtype=float)


def path(**knots):
    """Straight between the first quarters of the years given, as in y1973=1."""
    years = [int(name[1:]) for name in knots]
    return pd.Series(np.interp(1947 + np.arange(len(DATES)) / 4, years, [*knots.values()]), DATES)


def dip(year, depth=-5, high=0):
    return path(**{f"y{year - 2}": high, f"y{year}": depth, f"y{year + 2}": 0})


def exceptions(*heights):
    return pd.DataFrame({"height": [3, *heights], "in_recession": [True] + [False] * len(heights)})


def by_model(uc0, ucur, **more):
    return pd.DataFrame({"UC0": uc0, "UCUR": ucur, **more})


def is_a_line(claim):
    holds = {"sigma_trend": 0.004, "ma_sum": -0.996}
    return Case(claim, holds, {"sigma_trend": 0.006}, {"ma_sum": -0.994})


STEP, FLAT = path(y1973=0.95, y1974=0.65), path(y1973=0.95, y1974=0.86)
MEDIANS = by_model([0.1, 0.2], [0.3, 0.4], correlation=[-0.5, -0.9])
SHOCKS = by_model([0.1, 0.3], [0.2, 0.4])
SIZES = {"beveridge_nelson": 1.0, "with_break": 3.0}

CASES = [
    Case(claims.forty_percent, {"fall": 0.42}, {"fall": 0.43}, {"fall": 0.37}),
    Case(
        claims.models_agree,
        {"annual_growth": pd.DataFrame([[3.8, 2.6], [3.84, 2.64]])},
        {"annual_growth": pd.DataFrame([[3.8, 2.6], [3.8, 2.66]])},
    ),
    is_a_line(claims.deterministic_trend),
    is_a_line(claims.to_2004),
    Case(
        claims.split_samples,
        {
            "sigma_trend": some(0, 0),
            "ma_sum": some(-1, -1),
            "line_is_lower_by": some(np.inf, np.inf),
        },
        {"sigma_trend": some(0, 0.6)},
        {"ma_sum": some(-0.5, -1)},
    ),
    Case(
        cycles.sixties,
        {"ours": 0 * FLAT + 3, "filters": 0 * FLAT.to_frame()},
        {"ours": 0 * FLAT + 0.5},
        {"filters": 0 * FLAT.to_frame() + 2},
    ),
    Case(claims.break_date, {"loglikes": -dip(1960, -0.9)}, {"loglikes": -dip(1960, -2)}),
    Case(
        claims.median_unbiased_zero,
        {"pvalues": some(0.9, 0.54), "errors": some(0.01, 0.01)},
        {"pvalues": some(0.9, 0.46)},
    ),
    Case(
        claims.ar_order,
        {"smallest_pvalues": some(0.9, 0.54), "errors": some(0.01, 0.01), "first_order": 4},
        {"smallest_pvalues": some(0.9, 0.46)},
    ),
    Case(claims.starts_UC073, {"share": 0.3}),
    Case(claims.starts_UCUR73, {"share": 0.2}),
    Case(claims.starts_ARIMA73, {"share": 0.6}),
    Case(cycles.ucur_is_bn, {"largest_gap": 0.009}, {"largest_gap": 0.011}),
    Case(cycles.cycle_sizes, SIZES | {"uc0": 2}, {"uc0": 0.9}, {"uc0": 3.1}),
    Case(
        cycles.random_slope,
        {"filtered": 0.96, "smoothed": 0.96, "with_hindsight": 0.5},
        {"filtered": 0.89},
        {"smoothed": 0.89},
    ),
    Case(cycles.one_cycle, {"lowest_correlation": 0.96}, {"lowest_correlation": 0.89}),
    Case(
        cycles.nber,
        {"filtered": exceptions(1, 2), "smoothed": exceptions()},
        {"filtered": exceptions(1, 0.11, 2)},
    ),
    Case(
        cycles.late_nineties,
        {"with_break": path(y1996=-1, y1997=1), "uc0": path(y1996=1, y1997=-1)},
        {"with_break": path(y1996=1, y1997=-1)},
        {"uc0": path(y1996=-1, y1997=1)},
    ),
    Case(
        cycles.filters_in_between,
        SIZES | {"sizes": some(1.1, 2.9)},
        {"sizes": some(0.9, 2)},
        {"sizes": some(2, 3.1)},
    ),
    Case(cycles.filters_near_bn, SIZES | {"sizes": some(1.1, 1.4)}, {"sizes": some(1.1, 2.1)}),
    Case(cycles.stiff_hp, {"with_break": 0.96, "with_mixture": 0.5}, {"with_break": 0.89}),
    Case(mixture.mixture_fits_best, {"lead": 3.1}, {"lead": 2.9}),
    Case(mixture.mixture_like_break, {"correlation": 0.91}, {"correlation": 0.79}),
    Case(
        mixture.volatile_recessions,
        {"in_recessions": some(-1.5, -1.5), "in_expansions": some(1, -1)},
        {"in_recessions": some(1.2, -1.2)},
    ),
    Case(mixture.small_noise, {"sigma_noise": 0.6, "growth_variance": 4}, {"sigma_noise": 0.9}),
    Case(mixture.mixture_nber, {"falls": some(3, 0.1)}, {"falls": some(3, -0.1)}),
    Case(
        mixture.mixture_late_nineties,
        {"cycle": path(y1996=-1, y1997=1)},
        {"cycle": path(y1996=1, y1997=-1)},
    ),
    Case(
        mixture.sharp_drops,
        {"in_recessions": some(-1, -1.2), "in_expansions": some(0.4, 0.6)},
        {"in_recessions": some(-1, -0.8)},
    ),
    Case(
        mixture.sharpest_recession,
        {"mixture": dip(1983), "with_break": dip(1958)},
        {"mixture": dip(1958)},
        {"with_break": dip(1982)},
    ),
    Case(
        mixture.asymmetry,
        {"depths": some(7, 2, 3), "heights": some(1, 3, 5)},
        {"depths": some(7, 0, 0)},
        {"depths": some(5, 5, 9)},
        {"heights": some(1, 1.9, 5)},
    ),
    Case(
        mixture.new_economy,
        {"filtered": path(y1996=0.5, y1998=0.7), "smoothed": path(y1996=0.6, y1998=0.69)},
        {"filtered": path(y1996=0.7, y1998=0.5)},
        {"smoothed": path(y1996=0.6, y1998=0.71)},
    ),
    Case(
        mixture.recession_of_1991,
        {"filtered": dip(1991, -3), "smoothed": dip(1991, -4)},
        {"smoothed": dip(1991, -2)},
    ),
    Case(
        mixture.step_in_slope,
        {"slope": STEP, "exact": FLAT},
        {"slope": FLAT},
        {"slope": path(y1967=0.95, y1977=0.65), "exact": path(y1967=0.95, y1977=0.65)},
        {"slope": path(y1950=1.05, y1960=0.95, y1973=0.95, y1974=0.65)},
    ),
    Case(
        mixture.mixture_to_2004,
        {"slope": STEP},
        {"slope": FLAT},
        {"slope": path(y1976=0.95, y1977=0.65)},
    ),
    Case(
        simulated.encompassing,
        {"distances": some(0.5, 1.6), "errors": some(0.1, 0.1)},
        {"distances": some(0.5, 2.4)},
    ),
    Case(
        simulated.spurious_trend,
        {"medians": MEDIANS, "errors": 0 * MEDIANS + 0.01},
        *({"medians": MEDIANS.assign(**{key: MEDIANS[key].to_numpy()[::-1]})} for key in MEDIANS),
    ),
    Case(
        simulated.trend_shock_signs,
        {"before": SHOCKS, "after": -SHOCKS}
        | dict.fromkeys(["before_errors", "after_errors"], 0 * SHOCKS + 0.001),
        {"before": SHOCKS - 0.11},
        {"after": 0.11 - SHOCKS},
        {"before": by_model([0.6, 0.3], [0.7, 0.4])},
        {"before": by_model([0.4, 0.7], [0.2, 0.4])},
    ),
    Case(
        simulated.trend_shock_sizes,
        {"simulated": some(0.26, 0.3), "errors": some(0.01, 0.01), "on_the_data": some(0.3, 0.3)},
        {"simulated": some(0.3, 0.16)},
    ),
    Case(
        simulated.pile_up_is_rare,
        {
            "from_truth": some(0.02, 0.5),
            "best": some(0.02, 0.04),
            "errors": some(0.003, 0.003),
            "low_sum": some(0, 0),
        },
        {"best": some(0.02, 0.12)},
    ),
    Case(
        simulated.perfect_correlation,
        {"share_between": 0.04, "draws": 1e4},
        {"share_between": 0.06},
    ),
    Case(
        simulated.ar_sum_near_one,
        {"median": 0.97, "fifth_percentile": 0.91, "error": 0.001, "data": 0.9},
        {"fifth_percentile": 0.89},
    ),
    Case(claims.variance, {"sigma": 0.942, "printed": 0.94}, {"sigma": 0.94**0.5}),
    Case(
        claims.mixture_order,
        {"as_shocks": -272.45, "as_matrices": -283, "printed": -272.5},
        {"as_shocks": -272.3},
        {"as_matrices": -282},
    ),
]
