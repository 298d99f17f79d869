"""What `trend_cycle` returns."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from macrodrift.methods.inputs.future import later_dates
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.derivatives import hessian_errors
from macrodrift.methods.results.base import Result
from macrodrift.methods.results.forecast import forecast_table
from macrodrift.methods.results.text import Part
from macrodrift.methods.trend_cycle.components import Decomposition

if TYPE_CHECKING:
    from collections.abc import Callable

    from matplotlib.figure import Figure

    from macrodrift.methods.trend_cycle.mixture_components import MixtureDecomposition

_OUTLIER = 6
_ESTIMATED_DATES = (
    "The dates were estimated, but the standard errors and bands take them as known.\nThe best dates "
    "make a change of drift look significant, and the trend's shocks small, even in a random walk "
    "without a break: ordinary t and likelihood-ratio tests do not apply."
)


@dataclass(frozen=True, repr=False)
class TrendCycle(Result):
    """A fitted trend and cycle. All but the estimates is computed on first use.

    Attributes
    ----------
    model
        Its name.
    params
        The estimates.
    loglike
        At the highest peak.
    at_boundary
        Names the parameters on the edge of their range. They have no standard error, and the
        others' are conditional on them.
    break_dates
        The last observation before each change of drift.
    breaks_estimated
        Whether the fit chose them.
    starts
        How many searches were made.
    converged
        How many of them converged.
    data
        The series.
    """

    model: str
    params: pd.Series
    loglike: float
    at_boundary: tuple[str, ...]
    break_dates: tuple[Any, ...]
    breaks_estimated: bool
    starts: int
    converged: int
    data: pd.Series
    _fit: "Decomposition | MixtureDecomposition"
    _optima: "Callable[[], pd.DataFrame]"
    _doubt: "Callable[[], str]"
    _unidentified: tuple[str, ...] = ()
    _headline = ("model", "loglike", "break_dates")

    @property
    def break_date(self) -> Any:
        """The date of the change in drift, if there is just one; otherwise None."""
        return self.break_dates[0] if len(self.break_dates) == 1 else None

    @cached_property
    def _why_unidentified(self) -> str:
        return self._doubt()

    @property
    def identified(self) -> bool:
        """False when the data do not determine a cycle. The summary then says why."""
        return not self._why_unidentified

    @cached_property
    def optima(self) -> pd.DataFrame:
        """Each peak of the likelihood, and how many `starts` reached it: 0 if only a guided search."""
        return self._optima()

    @cached_property
    def filtered(self) -> pd.DataFrame:
        """The components and their standard errors, given the data up to each date."""
        return pd.DataFrame(self._fit.components(smoothed=False), self.data.index)

    @cached_property
    def smoothed(self) -> pd.DataFrame:
        """The components and their standard errors, given all the data."""
        return pd.DataFrame(self._fit.components(smoothed=True), self.data.index)

    @property
    def trend(self) -> pd.Series:
        """The filtered trend."""
        return self.filtered["trend"]

    @property
    def cycle(self) -> pd.Series:
        """The filtered cycle."""
        return self.filtered["cycle"]

    @cached_property
    def residuals(self) -> pd.Series:
        """One-step forecast errors over their standard deviations."""
        return pd.Series(self._fit.residuals(), self.data.index)

    @cached_property
    def std_errors(self) -> pd.Series:
        """From the Hessian of the log-likelihood."""
        names = self.params.index
        free = ~names.isin([*self.at_boundary, *self._unidentified])
        unitless = names.str.match("ar|ma|correlation|share")
        steps = 1e-4 * np.where(unitless, 1.0, self.data.diff().std())

        def loglike(values: Floats) -> float:
            return replace(self._fit, params=dict(zip(names, values, strict=True))).loglike()

        with np.errstate(invalid="ignore"):
            return pd.Series(hessian_errors(loglike, self.params.to_numpy(), free, steps), names)

    def _caveats(self) -> tuple[str, ...]:
        if not isinstance(self._fit, Decomposition):
            return self._fit.caveats()
        sizes = self.residuals.abs()
        if not sizes.max() > _OUTLIER:
            return ()
        return (
            f"Caution: the forecast error at {sizes.idxmax()} is {sizes.max():.0f} standard "
            "deviations, which can decide the fit. Compare one with that episode set to missing.",
        )

    def _parts(self) -> tuple[Part, ...]:
        table = pd.DataFrame({"estimate": self.params, "std. error": self.std_errors})
        table[""] = ["on the boundary" * (name in self.at_boundary) for name in table.index]
        dates = " and ".join(map(str, self.break_dates))
        broken = f", slope changing after {dates}" if dates else ""
        reached = self.optima["starts"].iloc[0] if len(self.optima) else 0
        return (
            f"Trend and cycle by model {self.model!r}{broken}, {self.data.count()} observations",
            *[f"The cycle is not identified: {self._why_unidentified}."] * (not self.identified),
            table,
            f"Log-likelihood {self.loglike:.4f}. {self.converged} of {self.starts} starts converged, "
            f"to {(self.optima['starts'] > 0).sum()} peak(s); {reached} reached the highest"
            f"{'' if reached else ', which a further search found'}.",
            *[_ESTIMATED_DATES] * self.breaks_estimated,
            *self._caveats(),
            *["The likelihood is flat in some direction, so there are no standard errors."]
            * bool(self.std_errors.isna().all()),
        )

    def forecast(self, steps: int = 1, *, level: float = 0.95) -> pd.DataFrame:
        """Forecast y, with the last regime's drift.

        The interval allows for error in the drift, but takes the dates, the variances and the
        cycle's coefficients as known, and expects no further break. For "mixture" it is a normal
        interval with the mixture's variance.

        Parameters
        ----------
        steps
            How many periods ahead.
        level
            The coverage of the interval.

        Returns
        -------
        DataFrame
            A row for each later date, with the `mean`, its `se`, and the interval from `lower` to
            `upper`.
        """
        dates = later_dates(self.data.index, steps)
        return forecast_table(dates, *self._fit.forecast(steps), level)

    def plot(self, ax: Any = None) -> "Figure":
        """Draw the data with the trend, and the cycle, in two panels.

        Parameters
        ----------
        ax
            Matplotlib axes to draw on: one, or one for each panel. By default a new figure.

        Returns
        -------
        Figure
            The figure that holds the axes.
        """
        from macrodrift.methods.drawing.style import band, canvas, data_line, line, zero_line

        with canvas(2, height=4.6, sharex=True, ax=ax) as (figure, [top, bottom]):
            data_line(top, self.data, "Data")
            line(top, self.smoothed["trend"], "Smoothed, ± 2 standard errors")
            band(bottom, self.smoothed["cycle"], 2 * self.smoothed["cycle_se"])
            line(bottom, self.cycle, "Filtered")
            zero_line(bottom)
            top.set_ylabel("Level and trend")
            bottom.set_ylabel("Cycle")
        return figure
