"""A median-unbiased estimate of drift, whichever statistic it comes from."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from macrodrift.methods.median_unbiased.inversion import LAMBDAS, Lookup
from macrodrift.methods.median_unbiased.profile import cautions
from macrodrift.methods.results.base import Result
from macrodrift.methods.results.text import Part, pvalue_phrase
from macrodrift.methods.simulation.histogram import Histogram

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False)
class MedianUnbiased(Result):
    """A median-unbiased estimate of drift.

    Attributes
    ----------
    lam
        λ.
    lam_interval
        Its bounds. One that is open above ends at infinity.
    sigma
        The deviation of each period's change: a number for one coefficient, a Series for several.
    sigma_interval
        Its bounds.
    lam_error
        The Monte Carlo standard error of `lam`.
    capped
        The statistic exceeds the median at every λ, so `lam` is only the largest value that this
        test can resolve.
    test
        The statistic's name.
    statistic
        Its value.
    pvalue
        Of no drift.
    level
        The intervals' coverage.
    nobs
        The observations after the AR filter.
    replications
        Draws at each λ.
    """

    lam: float
    lam_interval: tuple[float, float]
    sigma: float | pd.Series
    sigma_interval: tuple[float | pd.Series, float | pd.Series]
    lam_error: float
    capped: bool
    test: str
    statistic: float
    pvalue: float
    level: float
    nobs: int
    replications: int
    # The regression behind the statistic, if there is one.
    _posterior: Any = field(default=None, kw_only=True, compare=False)
    _headline = ("lam", "lam_interval", "test")

    @property
    def open_above(self) -> bool:
        """Whether the interval for λ has no upper end."""
        return bool(np.isinf(self.lam_interval[1]))

    @property
    def advice(self) -> tuple[str, ...]:
        """The summary's closing lines, on assumptions that the data contradict."""
        if self._posterior is None:
            return ()
        better = ['test="LR" fits the model under each lambda, and can often bound it.']
        unbounded = self.open_above and self.test != "LR"
        return (*(better if unbounded else []), *cautions(self._posterior.model, self.lam))

    def bands(self, level: float = 0.95, smoothed: bool = True) -> pd.DataFrame:
        """The coefficients at each date, with bands that allow for all that was estimated.

        They average over λ, down to zero, and the errors' variance and dynamics, by the likelihood.
        So they are the same whichever `test` gave `lam`.

        Parameters
        ----------
        level
            The band's coverage at each date.
        smoothed
            Whether each date has all the data, or only those up to it. The parameters always have
            all the data.

        Returns
        -------
        DataFrame
            The columns NAME, `NAME low` and `NAME high` for each coefficient.

        Examples
        --------
        >>> growth = 400 * np.log(md.datasets.load("us_gdp_2005")).diff().dropna()
        >>> list(md.median_unbiased(growth, ar=1, replications=100).bands())
        ['const', 'const low', 'const high']
        """
        return self._posterior.bands(self._posterior.model.data.sample.names, level, smoothed)

    def plot(self, ax: Any = None) -> "Figure":
        """Draw each coefficient with its 95% band, in a panel of its own.

        Parameters
        ----------
        ax
            Matplotlib axes to draw on: one, or one for each panel. By default a new figure.

        Returns
        -------
        Figure
            The figure that holds the axes.
        """
        from macrodrift.methods.drawing.charts import coefficient_bands

        return coefficient_bands(self.bands(), ax=ax)

    def to_frame(self) -> pd.DataFrame:
        """λ and σ with their bounds."""
        rows = {"lambda": (self.lam, *self.lam_interval)}
        sigmas = pd.DataFrame([pd.Series(s) for s in (self.sigma, *self.sigma_interval)])
        for name, values in sigmas.items():
            rows["sigma" if sigmas.shape[1] == 1 else f"sigma of {name}"] = tuple(values)
        columns = ["estimate", f"{self.level:.0%} from", "to"]
        return pd.DataFrame.from_dict(rows, orient="index", columns=columns)

    def _parts(self) -> tuple[Part, ...]:
        notes = {
            "The interval is open above: this statistic cannot rule out very fast drift.": (
                self.open_above
            ),
            "The statistic exceeds every median: read the estimate as a lower bound.": self.capped,
        }
        return (
            f"Median-unbiased drift from {self.test} = {self.statistic:.4g} "
            f"({pvalue_phrase(self.pvalue)}, {self.nobs} observations)",
            self.to_frame(),
            f"Monte Carlo error of lambda: {self.lam_error:.2g} ({self.replications:,} draws).",
            *(note for note, applies in notes.items() if applies),
            *self.advice,
        )


def invert_statistic(
    test: str,
    statistic: float,
    distribution: Histogram,
    scales: Histogram | None,
    unit: float | pd.Series,
    level: float,
    nobs: int,
) -> MedianUnbiased:
    """`distribution` has a row for each of LAMBDAS, and `unit` is the estimated σ for λ = 1.

    Drift inflates that estimate. `scales`, if given, is the distribution of the inflation.
    """
    grid = np.array(LAMBDAS)
    lookup = Lookup(grid, distribution)
    lam = float(lookup.estimate(statistic))
    low, high = map(float, lookup.interval(statistic, level))
    deflated = grid if scales is None else np.maximum.accumulate(grid / scales.quantile(0.5))

    def sigma(at: float) -> float | pd.Series:
        size = float(np.interp(at, grid, deflated, right=np.inf))
        # A coefficient that cannot drift has no step, however large λ may be.
        return (unit * size).where(unit > 0, 0.0) if isinstance(unit, pd.Series) else unit * size

    return MedianUnbiased(
        lam=lam,
        lam_interval=(low, high),
        sigma=sigma(lam),
        sigma_interval=(sigma(low), sigma(high)),
        lam_error=lookup.estimate_error(statistic),
        capped=bool(statistic > lookup.medians[-1]),
        test=test,
        statistic=statistic,
        pvalue=distribution.pvalue(statistic),
        level=level,
        nobs=nobs,
        replications=distribution.replications,
    )
