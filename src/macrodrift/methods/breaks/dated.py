"""A set of estimated breaks, with the regimes' coefficients and intervals for the dates."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from macrodrift.methods.breaks.intervals import date_intervals
from macrodrift.methods.breaks.partitions import Partition
from macrodrift.methods.breaks.sandwich import Sandwich
from macrodrift.methods.inputs.dates import label_of
from macrodrift.methods.inputs.options import between, require_observations
from macrodrift.methods.inputs.regression import Regression, breaking_first, regression
from macrodrift.methods.numerics.arrays import Data, Floats
from macrodrift.methods.numerics.least_squares import Fit, fit, split_regressors, well_scaled
from macrodrift.methods.numerics.long_run import bandwidth
from macrodrift.methods.results.base import Result
from macrodrift.methods.results.independence import dependence_caveat
from macrodrift.methods.results.text import Part, dated
from macrodrift.methods.stability.scan import shortest_regime

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Problem:
    """A regression whose first `breaking` coefficients may change."""

    model: Regression
    breaking: int
    trim: float
    shortest: int
    rows: Floats
    covariance: str = "ordinary"
    prewhiten: bool = True

    @classmethod
    def of(
        cls, y: Data, X: Data, constant: bool, breaking: Sequence[str] | None, trim: float
    ) -> "Problem":
        model, q = breaking_first(regression(y, X, constant), breaking)
        n, k = model.X.shape
        shortest = shortest_regime(len(model.y), trim)
        need = max(int(np.ceil((q + 1) / trim - 1e-9)), 2 * k + 2)
        require_observations(n, need, f"{q} breaking coefficient(s) with trim={trim:g}")
        return cls(model, q, trim, shortest, well_scaled(model.y, model.X))

    @cached_property
    def sandwich(self) -> Sandwich:
        return Sandwich(
            self.model.X, self.rows, self.breaking, self.covariance == "hac", self.prewhiten
        )

    def labels(self, counts: Sequence[int]) -> list[Any]:
        return [label_of(self.model.index, count) for count in counts]


@dataclass(frozen=True, repr=False)
class Breaks(Result):
    """Estimated break dates, and the regression between them.

    Attributes
    ----------
    breaks
        The last observation of each regime but the last.
    """

    breaks: list[Any]
    _counts: Partition
    _problem: Problem
    _headline = ("breaks",)

    @cached_property
    def _fit(self) -> Fit:
        model = self._problem.model
        return fit(model.y, split_regressors(model.X, self._problem.breaking, self._counts))

    def _by_regime(self, values: Floats) -> pd.DataFrame:
        model, q = self._problem.model, self._problem.breaking
        edges = list(pairwise([0, *self._counts, len(model.y)]))
        own = values[: q * len(edges)].reshape(-1, q)
        fixed = values[q * len(edges) :]
        names = [
            f"{dated(model.index[first])} to {dated(model.index[end - 1])}" for first, end in edges
        ]
        return pd.DataFrame(
            np.hstack([own, np.tile(fixed, (len(own), 1))]), names, list(model.names)
        )

    @property
    def params(self) -> pd.DataFrame:
        """The coefficients, with a row for each regime."""
        return self._by_regime(self._fit.coefficients)

    @property
    def std_errors(self) -> pd.DataFrame:
        """By the fit's `covariance`. The ordinary one takes errors to be independent, with one variance."""
        if self._problem.covariance == "ordinary":
            return self._by_regime(self._fit.std_errors)
        errors = self._problem.sandwich.std_errors(self._counts)
        return self._by_regime(errors + 0 * self._fit.coefficients)

    @property
    def _caveats(self) -> tuple[str, ...]:
        if self._problem.covariance == "hac":
            return ()
        remedy = 'bai_perron with covariance="hac" and select="sequential"'
        return dependence_caveat(self._fit.residuals, remedy)

    @property
    def fitted(self) -> pd.Series:
        """The regression's fit at each date."""
        return pd.Series(self._problem.model.y - self._fit.residuals, self._problem.model.index)

    def intervals(
        self, level: float = 0.95, covariance: str = "ordinary", lags: int | None = None
    ) -> pd.DataFrame:
        """Confidence intervals for the dates (Bai 1997). Regimes may differ in their variance.

        Parameters
        ----------
        level
            Their coverage.
        covariance
            "hc" also allows heteroskedasticity within a regime, and "hac" serial correlation. Name
            it here, whatever the fit's.
        lags
            For Newey and West's estimator. By default "hac" takes its bandwidth from the data.

        Returns
        -------
        DataFrame
            The `low` and `high` date for each `break`.
        """
        problem = self._problem
        order = bandwidth(covariance, lags, len(problem.rows))
        prewhiten = problem.prewhiten if covariance == "hac" and lags is None else None
        options = between("level", level, 0, 1), order, prewhiten
        spans = date_intervals(problem.rows, problem.breaking, self._counts, *options)
        rows = [
            problem.labels((low, count, high))
            for (low, high), count in zip(spans, self._counts, strict=True)
        ]
        return pd.DataFrame(rows, pd.RangeIndex(1, len(rows) + 1), ["low", "break", "high"])

    def _parts(self) -> tuple[Part, ...]:
        covariance = self._problem.covariance
        robust = covariance != "ordinary"
        form = f' (covariance="{covariance}")' if robust else ""
        dates: list[Part] = [
            f"Breaks, with 95% intervals{form}:",
            self.intervals(covariance=covariance),
        ]
        return (
            *(dates if self.breaks else ["No break."]),
            "Coefficients:",
            self.params,
            *([f"Standard errors{form}:", self.std_errors] if robust else []),
            *self._caveats,
        )

    def plot(self, ax: Any = None) -> "Figure":
        """Draw the data, the fit, and each break with its interval, in one panel.

        Parameters
        ----------
        ax
            Matplotlib axes to draw on: one, or one for each panel. By default a new figure.

        Returns
        -------
        Figure
            The figure that holds the axes.
        """
        from macrodrift.methods.drawing.charts import fit_with_breaks
        from macrodrift.methods.drawing.style import canvas

        with canvas(ax=ax) as (figure, [panel]):
            data = pd.Series(self._problem.model.y, self._problem.model.index)
            fit_with_breaks(
                panel, data, self.fitted, self.intervals(covariance=self._problem.covariance)
            )
        return figure
