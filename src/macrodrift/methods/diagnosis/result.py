"""What `diagnose` returns."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from scipy.special import expit, ndtri

from macrodrift.errors import InputError
from macrodrift.methods.breaks.dated import Breaks, Problem
from macrodrift.methods.breaks.partitions import Partition
from macrodrift.methods.diagnosis.cleaning import Cleaned
from macrodrift.methods.diagnosis.constancy import Constancy
from macrodrift.methods.diagnosis.description import Description, Path, independent_columns
from macrodrift.methods.diagnosis.persistence import near_unit_root
from macrodrift.methods.diagnosis.power import detectable_shift
from macrodrift.methods.diagnosis.volatility import Volatility, volatility_of
from macrodrift.methods.diagnosis.wording import summary_parts
from macrodrift.methods.inputs.regression import Regression
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.results.base import Result
from macrodrift.methods.results.hypothesis import HypothesisTest
from macrodrift.methods.results.text import Part
from macrodrift.methods.stability.end_of_sample import end_of_sample_test

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# The Bayes factors that decide. Drift needs more, as it can mimic a modest break.
_FOR_BREAKS, _FOR_DRIFT = np.log(10), np.log(30)
_LATEST = 4
# A calm regime gets at most this many times the weight of a turbulent one.
_MOST_WEIGHT = 20


@dataclass(frozen=True, eq=False, repr=False)
class Diagnosis(Result):
    """Whether, how and when a series changed. All but the test is computed on first use.

    Attributes
    ----------
    changed
        Whether one test rejects that the mean, or the relation to X, is constant.
    pvalue
        That test's.
    level
        Its size.
    outliers
        The labels of the observations that were set aside.
    seasonal
        Whether seasonal means were removed.
    """

    changed: bool
    pvalue: float
    level: float
    outliers: list[Any]
    seasonal: bool
    _cleaned: Cleaned
    _test: Constancy
    _trending: bool
    _headline = ("changed", "pvalue")

    def _describe(self, y: Floats) -> Description:
        kept = self._cleaned.kept
        X, lags = self._cleaned.model.X[kept], self._cleaned.sample.lags
        return Description(y[kept], X, lags, np.ones(len(X)))

    @cached_property
    def _seasonal_means(self) -> Floats:
        """A change that the fit lacked would leak into them through any seasonal regressor."""
        cleaned = self._cleaned
        means = cleaned.seasonal_means(())
        if self.seasonal and self.changed:
            means = cleaned.seasonal_means(self._describe(cleaned.model.y - means).partitions[-1])
        return means

    @cached_property
    def _adjusted(self) -> Floats:
        return self._cleaned.model.y - self._seasonal_means

    @cached_property
    def _kept(self) -> Regression:
        model, kept = self._cleaned.model, self._cleaned.kept
        return replace(model, y=self._adjusted[kept], X=model.X[kept], index=model.index[kept])

    @cached_property
    def _unweighted(self) -> Description:
        return self._describe(self._adjusted)

    @property
    def _has_regimes(self) -> bool:
        """Steps fitted to a random walk would put false jumps into its residuals."""
        return self.changed and not self.near_unit_root

    @cached_property
    def _volatility(self) -> Volatility:
        plain = self._unweighted
        residuals = plain.residuals(plain.best_partition if self._has_regimes else ())
        return volatility_of(residuals, plain.order, self.level, self._test.seed)

    @cached_property
    def _description(self) -> Description:
        """Weighted, or the noise of a turbulent period would pass for movement in the mean."""
        if not self._volatility.counts:
            return self._unweighted
        sizes = self._volatility.sizes
        weights = 1 / np.maximum(sizes / sizes.max(), 1 / _MOST_WEIGHT)
        return replace(self._unweighted, weights=weights / np.sqrt(np.mean(weights**2)))

    @property
    def _counts(self) -> Partition:
        return self._description.best_partition if self.changed else ()

    def _labels(self, counts: Partition) -> list[Any]:
        return self._problem.labels(counts)

    @cached_property
    def _problem(self) -> Problem:
        description = self._description
        rows = description.rows * description.weights[:, None]
        shortest = description.shortest
        return Problem(self._kept, rows.shape[1] - 1, shortest / len(rows), shortest, rows)

    @property
    def ar(self) -> int:
        """The order of the errors' autoregression. The test itself allows two lags at least."""
        return self._cleaned.sample.order

    @cached_property
    def near_unit_root(self) -> bool:
        """So persistent, or trending, that a changing mean cannot be told from a unit root."""
        return self._trending or (self.ar > 0 and near_unit_root(self._unweighted))

    @cached_property
    def kind(self) -> str:
        """One of "stable", "break" and "drift", or "unclear" if the odds are not decisive."""
        if not self.changed:
            return "stable"
        odds = self._description.log_odds_of_breaks
        if self.near_unit_root or -_FOR_DRIFT <= odds <= _FOR_BREAKS:
            return "unclear"
        return "break" if odds > 0 else "drift"

    @property
    def breaks(self) -> list[Any]:
        """The dates that best describe the change as breaks, whatever its kind."""
        return self._labels(self._counts)

    def intervals(self, level: float = 0.95) -> pd.DataFrame:
        """Confidence intervals for `breaks`, allowing for serial correlation.

        Parameters
        ----------
        level
            Their coverage.

        Returns
        -------
        DataFrame
            The `low` and `high` date for each `break`.
        """
        return Breaks(self.breaks, self._counts, self._problem).intervals(level, "hac")

    @property
    def variance_breaks(self) -> list[Any]:
        """The last dates before the volatility changed, if a test of its own says that it did."""
        return self._labels(self._volatility.counts)

    @property
    def variance_pvalue(self) -> float:
        """Of the test that the volatility is constant."""
        return self._volatility.pvalue

    @cached_property
    def _steps(self) -> Path:
        cleaned = self._cleaned
        return self._description.stepped_path(self._counts, cleaned.contrasts[cleaned.kept])

    @cached_property
    def _path(self) -> Path:
        if self.kind in ("stable", "break") or self.near_unit_root:
            return self._steps
        steps, drift = self._steps, self._description.drifting_path()
        if self.kind == "drift":
            return drift
        share, apart = expit(self._description.log_odds_of_breaks), steps.mean - drift.mean
        within = share * steps.variance + (1 - share) * drift.variance
        return Path(drift.mean + share * apart, within + share * (1 - share) * apart**2)

    def _at_every_date(self, values: Floats) -> Floats:
        """A date that was not kept takes the next kept one's row, since a break ends on a kept date."""
        kept = self._cleaned.kept
        return values[np.minimum(kept.cumsum() - kept, len(values) - 1)]

    @cached_property
    def path(self) -> pd.DataFrame:
        """Each coefficient through time, as NAME, and its 95% band, as "NAME low" and "NAME high".

        The mean is "const". Where the kind is unclear, this averages breaks and drift by their odds.
        Near a unit root it only describes the sample, and its band is too narrow.
        """
        model = self._cleaned.model
        mean, width = self._path.mean, ndtri(0.975) * np.sqrt(self._path.variance)
        values = np.stack([mean, mean - width, mean + width], axis=2).reshape(len(mean), -1)
        names = [name + edge for name in model.names for edge in ("", " low", " high")]
        return pd.DataFrame(self._at_every_date(values), model.index, names)

    @cached_property
    def detectable(self) -> float:
        """The smallest mid-sample shift in the mean, in y's units, found four times in five."""
        description, sample = self._unweighted, self._cleaned.sample
        residuals = description.residuals(self._counts if self._has_regimes else ())
        size = sample.residuals.std()
        unit = self._cleaned.model.y[self._cleaned.kept].std()
        return float(unit * detectable_shift(self._test, size * residuals))

    @property
    def seasonal_means(self) -> pd.Series:
        """What was taken from y at each date. They add up to zero over a cycle."""
        return pd.Series(self._seasonal_means, self._cleaned.model.index)

    @property
    def cleaned(self) -> pd.Series:
        """y less its seasonal means, and missing at its outliers: ready for the other methods."""
        cleaned = self._cleaned
        return pd.Series(np.where(cleaned.outliers, np.nan, self._adjusted), cleaned.model.index)

    @cached_property
    def latest(self) -> HypothesisTest | None:
        """Andrews' test of the last four observations, outliers included; None in a short sample.

        It is of the distances from `path`, in units of their regime's volatility, or of the
        changes in these where there is a near unit root.
        """
        cleaned, model = self._cleaned, self._cleaned.model
        used = cleaned.kept.copy()
        used[np.flatnonzero(model.observed)[-_LATEST:]] = True
        y = self._adjusted
        if not self.near_unit_root:
            y = y - (self._at_every_date(self._path.mean) * model.X).sum(axis=1)
        y, X, weights = y[used], model.X[used], self._at_every_date(self._description.weights)[used]
        if self.near_unit_root:
            y, X, weights = np.diff(y), np.diff(X, axis=0), weights[1:]
            X[:, 0] = 1.0
        X = X[:, independent_columns(X)]
        # There may be too few earlier windows.
        with suppress(InputError):
            return end_of_sample_test(
                y * weights, X * weights[:, None], last=_LATEST, constant=False
            )
        return None

    def _parts(self) -> tuple[Part, ...]:
        return summary_parts(self)

    def plot(self, ax: Any = None) -> "Figure":
        """Draw the data with their mean, or with their fit and a further panel for each coefficient.

        Parameters
        ----------
        ax
            Matplotlib axes to draw on: one, or one for each panel. By default a new figure.

        Returns
        -------
        Figure
            The figure that holds the axes.
        """
        from macrodrift.methods.drawing.diagnosis import diagnosis_figure

        return diagnosis_figure(self, ax=ax)
