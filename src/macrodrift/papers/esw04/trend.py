"""Figure 4's smoothed common trend, and the library's finite-sample version of Table 3."""

from typing import Any

import pandas as pd

from macrodrift.methods.reduced_rank.directed import common_trend
from macrodrift.methods.reduced_rank.invariant import reduced_rank_test
from macrodrift.papers.esw04.europe import lags_for, unbroken


def trend(
    europe_growth: pd.DataFrame, lags: int, replications: int, seed: int, **span: Any
) -> tuple[pd.DataFrame, dict[str, float]]:
    Z, order = unbroken(europe_growth, **span), lags_for(europe_growth, lags)
    limit = common_trend(Z, lags=order, distribution="paper", replications=replications, seed=seed)
    tests = reduced_rank_test(Z, lags=order, replications=max(100, replications // 3), seed=seed)
    finite = common_trend(Z, lags=order, replications=max(100, replications // 30), seed=seed)
    values = {name: test.pvalue for name, test in tests.items()} | {"common": finite.pvalue}
    values |= dict(
        zip(("sigma", "low", "high"), (finite.sigma, *finite.sigma_interval), strict=True)
    )
    return limit.trend, values
