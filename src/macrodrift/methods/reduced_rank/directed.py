"""`common_trend`: test for, measure and extract a random walk that moves several series."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from macrodrift.errors import InputError
from macrodrift.methods.inputs.options import between
from macrodrift.methods.inputs.regression import as_columns
from macrodrift.methods.median_unbiased.result import MedianUnbiased, invert_statistic
from macrodrift.methods.numerics.arrays import Data
from macrodrift.methods.reduced_rank.bands import CommonPosterior
from macrodrift.methods.reduced_rank.distributions import (
    Setting,
    checked_series,
    directed_distributions,
    loading_draws,
)
from macrodrift.methods.reduced_rank.statistics import (
    PAPER_ALTERNATIVE,
)
from macrodrift.methods.reduced_rank.trend import smoothed_levels
from macrodrift.methods.results.text import Part

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LOADINGS = 512


@dataclass(frozen=True, repr=False)
class CommonTrend(MedianUnbiased):
    """A common random walk. `sigma` is the deviation of its step.

    Attributes
    ----------
    data
        The series.
    trend
        Each one's smoothed mean at the estimate of `sigma`.
    loadings
        How far the walk moves each series, with an interval from `low` to `high`. Estimated ones
        have squares that average one.
    """

    data: pd.DataFrame
    trend: pd.DataFrame
    loadings: pd.DataFrame
    _common: CommonPosterior
    # Roughly what the test would give with a covariance that absorbs little drift.
    _kernel_pvalue: float

    def _parts(self) -> tuple[Part, ...]:
        widths = self.loadings["high"] - self.loadings["low"]
        parts = super()._parts()
        if self.pvalue > 0.05 and self._kernel_pvalue < 0.05:
            parts = (
                "Caution: the data cannot tell persistent errors from fast drift, which the VAR would\n"
                "absorb. If it is drift, lambda is far too low and `trend` too flat. Look at bands(),\n"
                'or try covariance="kernel".',
                *parts,
            )
        if not widths.any():
            return parts
        parts = *parts, f"The loadings, with {self.level:.0%} intervals:", self.loadings
        if self.lam_interval[0] > 0 and widths.max() < 1:
            return parts
        return *parts, "Caution: the loadings are poorly known. Do not rank the series by them."

    def bands(self, level: float = 0.95, smoothed: bool = True) -> pd.DataFrame:
        """Each series' mean at each date, with a band that allows for all that was estimated.

        It averages over the walk's speed, down to none, the errors' variance and dynamics, and
        any estimated loadings. So it need not be centred on `trend`.

        Parameters
        ----------
        level
            The band's coverage at each date.
        smoothed
            Whether the walk at each date has all the data, or only those up to it. The parameters
            always have all the data.

        Returns
        -------
        DataFrame
            The columns NAME, `NAME low` and `NAME high` for each series.
        """
        return self._common.bands(level, smoothed)

    def plot(self, ax: Any = None) -> "Figure":
        """Draw each series with its mean and that mean's 95% band, in a panel of its own.

        Parameters
        ----------
        ax
            Matplotlib axes to draw on: one, or one for each panel. By default a new figure.

        Returns
        -------
        Figure
            The figure that holds the axes.
        """
        from macrodrift.methods.drawing.charts import series_with_trends

        return series_with_trends(self.data, self.bands(), "Value", ax=ax)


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
    """Test for, measure and extract one random walk that moves several series.

    Z_t = μ_0 + loading · f_t + a_t, where f_t is the walk. The test of no drift and the
    median-unbiased estimate come from the statistic that is optimal for this loading.

    Parameters
    ----------
    Z
        The series, in columns.
    loading
        How far the walk moves each. By default they are estimated, as the direction in which the
        series drift most, and the test allows for that search.
    lags
        The order of the VAR or of the kernel.
    level
        The coverage of the intervals.
    covariance
        The long-run covariance comes from a "var" or a Bartlett "kernel".
    distribution
        "sample" simulates at this sample's size, estimating the covariance in each draw. "paper"
        uses the limit, as its Table 1 does, and by default the paper's equal loadings.
    replications
        Draws at each amount of drift.
    seed
        Of the simulation.

    Returns
    -------
    CommonTrend
        The walk's step with its interval, and each series' smoothed mean.

    Notes
    -----
    a_t must be stationary with one covariance. The trend always takes it to be a VAR.

    References
    ----------
    Eliasz, Stock and Watson (2004), Optimal tests for reduced rank time variation in regression
    coefficients and level variation in the multivariate local level model.

    Examples
    --------
    >>> gdp = md.datasets.load("europe")[["france_gdp", "germany_gdp", "italy_gdp"]]
    >>> growth = 100 * np.log(gdp).diff().dropna()
    >>> md.common_trend(growth, lags=1, replications=200).trend.shape == growth.shape
    True
    """
    data = checked_series(Z)
    series, k = data.to_numpy(), data.shape[1]
    if isinstance(loading, pd.Series) and isinstance(Z, pd.DataFrame):
        loading = loading.reindex(Z.columns)
    # The paper tabulates the statistic for a given loading only, and its own is all ones.
    known = loading is not None or distribution == "paper" or k == 1
    weights = np.ones(k) if loading is None else as_columns(loading, "loading").values.ravel()
    if weights.size != k or not np.isfinite(weights).all() or not weights.any():
        raise InputError(f"loading must be {k} numbers, one for each series, and not all zero.")
    setting = Setting(
        len(data), k, lags, covariance, PAPER_ALTERNATIVE, distribution, replications, seed
    )
    setting.check(series)
    # Whichever covariance the test uses, the trend needs a VAR.
    replace(setting, covariance="var").check(series)
    if not known:
        weights = np.sqrt(k) * setting.loading(series)
        weights *= np.copysign(1, weights.sum())
    statistic, omega = map(float, setting.directed(series, weights, known))
    estimate = invert_statistic(
        "the given loading" if known else "the estimated loading",
        statistic,
        *directed_distributions(setting, known),
        omega / len(data),
        between("level", level, 0, 1),
        len(data),
    )
    loadings = np.tile(weights, (_LOADINGS, 1))
    if not known:
        # From slow drift to fast, since a sample that seems to drift fast may only have been lucky.
        lams = np.linspace(estimate.lam_interval[0], estimate.lam, _LOADINGS)
        loadings = loading_draws(setting, weights, setting.evidence(series)[1], lams)
    edges = np.quantile(loadings, [(1 - level) / 2, (1 + level) / 2], axis=0)
    by_kernel = replace(setting, covariance="kernel").directed(series, weights, known)[0]
    levels = smoothed_levels(series, weights, estimate.sigma, lags)
    return CommonTrend(
        **vars(estimate),
        data=data,
        trend=pd.DataFrame(levels, data.index, data.columns),
        loadings=pd.DataFrame(
            np.array([weights, np.minimum(edges[0], weights), np.maximum(edges[1], weights)]).T,
            data.columns,
            ["loading", "low", "high"],
        ),
        _common=CommonPosterior(data, weights, lags, loadings),
        _kernel_pvalue=directed_distributions(setting, known)[0].pvalue(float(by_kernel)),
    )
