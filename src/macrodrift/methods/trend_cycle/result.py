"""What `trend_cycle` returns."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.derivatives import hessian_errors
from macrodrift.methods.results.text import summary_text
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


@dataclass(frozen=True)
class TrendCycle:
    """`trend` and `cycle` use the data up to each date; `smoothed` has those that use them all.

    `at_boundary` names the parameters on the edge of their range. They have no standard error,
    and the others' are conditional on them. `optima` has a row for each peak of the likelihood,
    with the number of `starts` that reached it: 0 if only a guided search did.

    `identified` is false when the data do not determine a cycle, and the summary then says why.
    `break_dates` holds every change of drift, and `break_date` the only one, if there is just one.
    All but the estimates is computed on first use.
    """

    model: str
    params: pd.Series
    loglike: float
    at_boundary: tuple[str, ...]
    break_dates: tuple[Any, ...]
    breaks_estimated: bool
    starts: int
    converged: int
    data: pd.Series = field(repr=False)
    _fit: "Decomposition | MixtureDecomposition" = field(repr=False)
    _optima: "Callable[[], pd.DataFrame]" = field(repr=False)
    _doubt: "Callable[[], str]" = field(repr=False)
    _unidentified: tuple[str, ...] = field(default=(), repr=False)

    @property
    def break_date(self) -> Any:
        return self.break_dates[0] if len(self.break_dates) == 1 else None

    @cached_property
    def _why_unidentified(self) -> str:
        return self._doubt()

    @property
    def identified(self) -> bool:
        return not self._why_unidentified

    @cached_property
    def optima(self) -> pd.DataFrame:
        return self._optima()

    @cached_property
    def filtered(self) -> pd.DataFrame:
        return pd.DataFrame(self._fit.components(smoothed=False), self.data.index)

    @cached_property
    def smoothed(self) -> pd.DataFrame:
        return pd.DataFrame(self._fit.components(smoothed=True), self.data.index)

    @property
    def trend(self) -> pd.Series:
        return self.filtered["trend"]

    @property
    def cycle(self) -> pd.Series:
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

    def summary(self) -> str:
        table = pd.DataFrame({"estimate": self.params, "std. error": self.std_errors})
        table[""] = ["on the boundary" * (name in self.at_boundary) for name in table.index]
        dates = " and ".join(map(str, self.break_dates))
        broken = f", slope changing after {dates}" if dates else ""
        reached = self.optima["starts"].iloc[0] if len(self.optima) else 0
        return summary_text(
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

    def plot(self) -> "Figure":
        from macrodrift.methods.drawing.style import band, canvas, data_line, line, zero_line

        with canvas(2, height=4.6, sharex=True) as (figure, [top, bottom]):
            data_line(top, self.data, "Data")
            line(top, self.smoothed["trend"], "Smoothed, ± 2 standard errors")
            band(bottom, self.smoothed["cycle"], 2 * self.smoothed["cycle_se"])
            line(bottom, self.cycle, "Filtered")
            zero_line(bottom)
            top.set_ylabel("Level and trend")
            bottom.set_ylabel("Cycle")
        return figure
