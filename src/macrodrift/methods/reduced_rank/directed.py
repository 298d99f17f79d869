"""`common_trend`: test for, measure and extract a random walk whose loadings are known."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from macrodrift.errors import InputError
from macrodrift.methods.inputs.options import between
from macrodrift.methods.inputs.regression import as_columns
from macrodrift.methods.median_unbiased.result import MedianUnbiased, invert_statistic
from macrodrift.methods.numerics.arrays import Data
from macrodrift.methods.reduced_rank.distributions import directed_distributions
from macrodrift.methods.reduced_rank.series import checked_series, setting_for
from macrodrift.methods.reduced_rank.statistics import PAPER_ALTERNATIVE, directed_statistic
from macrodrift.methods.reduced_rank.trend import smoothed_levels

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class CommonTrend(MedianUnbiased):
    """`sigma` is the deviation of the common walk's step, and `trend` each series' smoothed mean."""

    data: pd.DataFrame
    trend: pd.DataFrame

    def plot(self) -> "Figure":
        from macrodrift.methods.drawing.charts import series_with_trends

        return series_with_trends(self.data, self.trend, "Value")


def common_trend(
    Z: Data,
    loading: Data = None,
    lags: int = 4,
    level: float = 0.90,
    *,
    covariance: str = "var",
    distribution: str = "sample",
    replications: int = 2000,
    seed: int = 0,
) -> CommonTrend:
    """Fit Z_t = μ_0 + loading · f_t + a_t, where f_t is one random walk and a_t is stationary.

    The test of no drift and the median-unbiased estimate come from the statistic that is optimal
    for this loading, all ones by default. The options are those of `reduced_rank_test`; the trend
    always takes a_t to be a VAR.
    """
    data = checked_series(Z)
    series, k = data.to_numpy(), data.shape[1]
    if isinstance(loading, pd.Series) and isinstance(Z, pd.DataFrame):
        loading = loading.reindex(Z.columns)
    weights = np.ones(k) if loading is None else as_columns(loading, "loading").values.ravel()
    if weights.size != k or not np.isfinite(weights).all() or not weights.any():
        raise InputError(f"loading must be {k} numbers, one for each series, and not all zero.")
    options = (PAPER_ALTERNATIVE, distribution, replications, seed)
    setting_for(series, lags, "var", *options)
    setting = setting_for(series, lags, covariance, *options)
    statistic, omega = map(float, directed_statistic(*setting.evidence(series), weights))
    estimate = invert_statistic(
        "the given loading",
        statistic,
        *directed_distributions(setting),
        omega / len(data),
        between("level", level, 0, 1),
        len(data),
    )
    levels = smoothed_levels(series, weights, estimate.sigma, lags)
    return CommonTrend(
        **vars(estimate), data=data, trend=pd.DataFrame(levels, data.index, data.columns)
    )
