"""What `trend_cycle` returns."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from macrodrift.methods.inputs.dates import periods_in_a_year
from macrodrift.methods.inputs.future import later_dates
from macrodrift.methods.numerics.search import hessian_errors
from macrodrift.methods.results.bands import band_frame, forecast_table
from macrodrift.methods.results.base import Result
from macrodrift.methods.results.text import Part
from macrodrift.methods.trend_cycle.components import Decomposition
from macrodrift.methods.trend_cycle.specification import lags

if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from matplotlib.figure import Figure

    from macrodrift.methods.trend_cycle.bands import GaussianAverage, MixtureAverage
    from macrodrift.methods.trend_cycle.mixture_components import MixtureDecomposition

_OUTLIER = 5
_ESTIMATED_DATES = (
    "The dates were estimated, but the standard errors take them as known; bands() does not.\n"
    "The best dates make a change of drift look significant, and the trend's shocks small, even in "
    "a random walk without a break: ordinary t and likelihood-ratio tests do not apply."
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
    _shortest: int = 0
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
        """The components and their standard errors, given the data up to each date.

        The trend's coefficients are those of the whole sample. The errors allow for them, but take
        the other parameters and the dates as known; `bands` does not.
        """
        return pd.DataFrame(self._fit.components(smoothed=False), self.data.index)

    @cached_property
    def smoothed(self) -> pd.DataFrame:
        """The components and their standard errors, given all the data. See `filtered`."""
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
        with np.errstate(invalid="ignore"):
            errors = hessian_errors(self._fit.loglikes, self.params.to_numpy(), free, steps)
        return pd.Series(errors, names)

    def _caveats(self) -> "Iterator[str]":
        if self.breaks_estimated:
            yield _ESTIMATED_DATES
        # A real negative root is a zigzag with a period of two.
        roots = np.roots([1.0, *-lags(self.params.to_dict(), "ar")])
        turn = abs(np.angle(roots[abs(roots).argmax()])) if roots.size else 0.0
        if self.identified and turn * (periods_in_a_year(self.data.index) or 4) > 2 * np.pi:
            yield (
                f"Caution: the fitted cycle repeats every {2 * np.pi / turn:.1f} observations. That "
                "is noise or a season, and the business cycle has gone into the trend. "
                "output_gap() keeps to cycles of several years."
            )
        changes = self.data.diff()
        if not isinstance(self._fit, Decomposition):
            yield from self._fit.caveats()
        elif (sizes := (changes - changes.mean()).abs() / changes.std()).max() > _OUTLIER:
            yield (
                f"Caution: the change at {sizes.idxmax()} is {sizes.max():.0f} standard deviations, "
                "which can decide the fit. Compare one with that episode set to missing."
            )
        if self.std_errors.isna().all():
            yield "The likelihood is flat in some direction, so there are no standard errors."

    def _parts(self) -> tuple[Part, ...]:
        table = pd.DataFrame({"estimate": self.params, "std. error": self.std_errors})
        table[""] = np.where(table.index.isin(self.at_boundary), "on the boundary", "")
        dates = " and ".join(map(str, self.break_dates))
        broken = f", slope changing after {dates}" if dates else ""
        reached = self.optima["starts"].iloc[0] if len(self.optima) else 0
        return (
            f"Trend and cycle by model {self.model!r}{broken}, {self.data.count()} observations",
            *(
                []
                if self.identified
                else [f"The cycle is not identified: {self._why_unidentified}."]
            ),
            table,
            f"Log-likelihood {self.loglike:.4f}. {self.converged} of {self.starts} starts converged, "
            f"to {(self.optima['starts'] > 0).sum()} peak(s); {reached} reached the highest"
            f"{'' if reached else ', which a further search found'}.",
            *self._caveats(),
        )

    @cached_property
    def _average(self) -> "GaussianAverage | MixtureAverage":
        from macrodrift.methods.trend_cycle.bands import GaussianAverage, MixtureAverage

        if isinstance(self._fit, Decomposition):
            return GaussianAverage(self._fit, self._shortest)
        return MixtureAverage(self._fit, "initial_slope" in self._unidentified)

    def bands(self, level: float = 0.95, smoothed: bool = True) -> pd.DataFrame:
        """The trend and the cycle, with bands that allow for all that was estimated.

        They average over the parameters, rival peaks included, and over the break dates if these
        were estimated. So where the data leave the parameters in doubt, their centre differs from
        `smoothed`, which is for the highest peak alone. They take the model itself as right.

        Parameters
        ----------
        level
            The coverage at each date.
        smoothed
            If False, the trend and its coefficients come from the data up to each date. The other
            parameters are still those of the whole sample.

        Returns
        -------
        DataFrame
            The columns `trend` and `cycle`, each followed by its `low` and `high`.

        Examples
        --------
        >>> level = 100 * np.log(md.datasets.load("us_gdp_2005"))
        >>> list(md.trend_cycle(level, "level", starts=1).bands())[3:]
        ['cycle', 'cycle low', 'cycle high']
        """
        paths = self._average.paths(smoothed)
        return band_frame(
            self.data.index, {name: paths[name] for name in ("trend", "cycle")}, level
        )

    def forecast(self, steps: int = 1, *, level: float = 0.95) -> pd.DataFrame:
        """Forecast y, with the last regime's drift.

        `mean` and `se` are for the estimates, and `se` allows for error in the drift alone. The
        interval averages over the parameters and dates, as `bands` does. It expects no further
        break, and for "mixture" it takes each draw's future shocks to be normal.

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
        return forecast_table(
            dates, *self._fit.forecast(steps), level, self._average.forecast(steps)
        )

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
        from macrodrift.methods.drawing.style import canvas, data_line, line, named_band, zero_line

        bands = self.bands()
        with canvas(2, height=4.6, sharex=True, ax=ax) as (figure, [top, bottom]):
            data_line(top, self.data, "Data")
            named_band(top, bands, "trend", "Smoothed, with its 95% band")
            named_band(bottom, bands, "cycle")
            line(bottom, self.cycle, "Filtered, at the estimates")
            zero_line(bottom)
            if not self.identified:
                bottom.set_title(
                    "The cycle is not identified: fits outside this band do about as well"
                )
            top.set_ylabel("Level and trend")
            bottom.set_ylabel("Cycle")
        return figure
