"""For each claim, inputs on which it holds, then changes that make it fail."""

import pandas as pd
from claim_cases import Case, precise

from macrodrift.papers.esw04 import claims


def by_series(*values):
    return precise(pd.Series(values, [5, 10, 20]))


def pvalues(*values):
    return precise(pd.Series(values))


def means(first, last):
    return pd.DataFrame({"France": [4.0, 3.0, 2.0, None], "Italy": [first, 9.0, last, None]})


CASES = [
    Case(
        claims.gain_shrinks_with_rank,
        {"one_trend": precise(pd.Series([0.9])), "two_trends": precise(pd.Series([0.98]))},
        {"two_trends": precise(pd.Series([0.8]))},
    ),
    Case(
        claims.sup_is_optimal,
        {
            "power_lost": precise(pd.Series([0, 0.019])),
            "two_trend_efficiency": by_series(1, 1, 0.971),
        },
        {"power_lost": precise(pd.Series([0, 0.021]))},
        {"two_trend_efficiency": by_series(1, 1, 0.969)},
    ),
    Case(
        claims.rank_helps_little,
        {"efficiency": by_series(0.99, 0.9, 0.86)},
        {"efficiency": by_series(0.99, 0.9, 0.84)},
        {"efficiency": by_series(1.01, 0.9, 0.86)},
    ),
    Case(
        claims.two_trends,
        {"efficiency": by_series(1, 0.99, 0.981)},
        {"efficiency": by_series(1, 0.99, 0.979)},
    ),
    Case(
        claims.one_alternative_suffices,
        {"power_lost": precise(pd.Series([0, 0.049]))},
        {"power_lost": precise(pd.Series([0, 0.051]))},
    ),
    Case(
        claims.half_power_at_ten,
        {"power": precise(0.57)},
        {"power": precise(0.58)},
        {"power": precise(0.42)},
    ),
    Case(
        claims.crossover,
        {"with_five": precise(0.74), "with_ten": precise(0.55)},
        {"with_five": precise(0.76)},
        {"with_five": precise(0.64)},
        {"with_ten": precise(0.75)},
    ),
    Case(claims.common_decline, {"means": means(3.0, 2.9)}, {"means": means(3.0, 3.1)}),
    Case(
        claims.equal_loadings_reject,
        {
            "equal_loadings": precise(0.045),
            "invariant": pvalues(0.055, 0.2),
            "observations_a_year": 4,
        },
        {"equal_loadings": precise(0.055)},
        {"invariant": pvalues(0.045, 0.2)},
    ),
    Case(
        claims.no_single_country,
        {"countries": pvalues(0.11, 0.9), "observations_a_year": 4},
        {"countries": pvalues(0.09, 0.9)},
    ),
]
