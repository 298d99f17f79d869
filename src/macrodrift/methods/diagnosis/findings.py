"""All that `diagnose` finds. Each part is computed on first use."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from macrodrift.errors import InputError
from macrodrift.methods.breaks.dated import Breaks, Problem
from macrodrift.methods.breaks.partitions import Partition
from macrodrift.methods.diagnosis.cleaning import Cleaned, independent_columns
from macrodrift.methods.diagnosis.constancy import Sample
from macrodrift.methods.diagnosis.description import Description
from macrodrift.methods.diagnosis.path import Path, with_interval
from macrodrift.methods.diagnosis.persistence import log_odds_of_change, near_unit_root
from macrodrift.methods.diagnosis.power import detectable_shift
from macrodrift.methods.diagnosis.volatility import Volatility, volatility_of
from macrodrift.methods.inputs.dates import count_through
from macrodrift.methods.inputs.future import Future
from macrodrift.methods.numerics.arrays import Data
from macrodrift.methods.results.bands import Mixture, forecast_table
from macrodrift.methods.results.hypothesis import HypothesisTest
from macrodrift.methods.stability.end_of_sample import end_of_sample_test

# The Bayes factors that decide. Drift needs more, as it can mimic a modest break.
_FOR_BREAKS, _FOR_DRIFT = np.log(10), np.log(30)
# Change must beat errors with a persistent part by this much, or the summary doubts it.
_AGAINST_ERRORS = np.log(3)
_LATEST = 4


@dataclass(frozen=True, eq=False, repr=False)
class Findings:
    """See `Diagnosis`, which adds the summary and the picture."""

    changed: bool
    pvalue: float
    level: float
    outliers: list[Any]
    seasonal: bool
    _cleaned: Cleaned
    _future: Future
    _seed: int
    _trending: bool
    _test: Callable[[Sample, float, int], float]

    @property
    def _description(self) -> Description:
        return self._cleaned.description

    @property
    def _counts(self) -> Partition:
        return self._description.best_partition if self.changed else ()

    @cached_property
    def _regimes(self) -> Breaks:
        description, cleaned = self._description, self._cleaned
        index = cleaned.model.index[cleaned.kept]
        model = replace(cleaned.model, y=description.y, X=description.X, index=index)
        rows, shortest = description.rows, description.shortest
        problem = Problem(model, rows.shape[1] - 1, shortest / len(rows), shortest, rows, "hac")
        return Breaks(problem.labels(self._counts), self._counts, problem)

    @cached_property
    def _noise(self) -> np.ndarray:
        """Residuals around the regimes. Steps fitted to a random walk would put false jumps in."""
        return self._description.residuals(
            () if self.changed and self.near_unit_root else self._counts
        )

    @cached_property
    def _volatility(self) -> Volatility:
        residuals = self._noise / self._description.residuals(()).std()
        return volatility_of(residuals, self._description.order, self.level, self._seed, self._test)

    @cached_property
    def _path(self) -> Path:
        cleaned = self._cleaned
        return Path(cleaned.adjusted, self._description, self._seed)

    @property
    def ar(self) -> int:
        """The order of the errors' autoregression. The test itself allows two lags at least."""
        return self._cleaned.sample.order

    @cached_property
    def near_unit_root(self) -> bool:
        """So persistent, or trending, that a changing mean cannot be told from a unit root."""
        return self._trending or (self.ar > 0 and near_unit_root(self._description))

    @cached_property
    def _could_be_errors(self) -> bool:
        doubtful = self.changed and not self.near_unit_root
        return doubtful and log_odds_of_change(self._description) < _AGAINST_ERRORS

    @cached_property
    def _from_turbulence(self) -> bool:
        """The test's evidence is strong, and none is left once each date is weighted by its volatility."""
        found, strong = self._description, self._cleaned.sample.tested.statistic > _FOR_DRIFT
        doubted = strong and self._could_be_errors
        return doubted and max(*found.by_number, found.drift_evidence) < found.unchanged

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
        return list(self._regimes.breaks)

    def intervals(self, level: float = 0.95) -> pd.DataFrame:
        """Confidence intervals for `breaks`, allowing for serial correlation.

        An interval stops short of the break before it and of the break after it.

        Parameters
        ----------
        level
            Their coverage.

        Returns
        -------
        DataFrame
            The `low` and `high` date for each `break`.
        """
        table, index = self._regimes.intervals(level, "hac"), self._regimes.fitted.index
        edges = np.array([0, *self._counts, len(index)])
        for end in ("low", "high"):
            table[end] = index[index.get_indexer(table[end]).clip(edges[:-2], edges[2:] - 2)]
        return table

    @property
    def variance_breaks(self) -> list[Any]:
        """The last dates before the volatility changed, if a test of its own says that it did."""
        return self._regimes._problem.labels(self._volatility.counts)

    @property
    def variance_pvalue(self) -> float:
        """Of the test that the volatility is constant."""
        return self._volatility.pvalue

    @cached_property
    def path(self) -> pd.DataFrame:
        """Each coefficient through time, as NAME, and its 95% band, as "NAME low" and "NAME high".

        The mean is "const". The path does not depend on the verdict: it averages over speeds of
        drift down to zero, over breaks at unknown dates, and over the errors' dynamics.
        """
        return self.bands()

    def bands(self, level: float = 0.95, smoothed: bool = True) -> pd.DataFrame:
        """The `path`, with a band of any coverage.

        Parameters
        ----------
        level
            The band's coverage.
        smoothed
            Only True is possible, since every date's estimate uses the whole sample.

        Returns
        -------
        DataFrame
            NAME, "NAME low" and "NAME high" for each coefficient.
        """
        if not smoothed:
            raise InputError(
                "diagnose has no filtered path. Diagnose the data up to the date, or use the "
                "bands of local_level or tvp_regression."
            )
        model = self._cleaned.model
        names = [name + edge for name in model.names for edge in ("", " low", " high")]
        return pd.DataFrame(self._path.band(level), model.index, names)

    def change(self, start: Any = None, end: Any = None, *, level: float = 0.95) -> pd.DataFrame:
        """How far the path moved between two dates.

        Parameters
        ----------
        start
            A label of y, or a count from 1 for an array. By default the first.
        end
            The same. By default the last.
        level
            The interval's coverage.

        Returns
        -------
        DataFrame
            A row for each coefficient, with its `change` and the interval from `low` to `high`.
        """
        model = self._cleaned.model
        first = 1 if start is None else count_through(model.index, start, "start")
        last = len(model.y) if end is None else count_through(model.index, end, "end")
        before, after = self._path.at(np.array([first, last]) - 1)
        moved = with_interval(after - before, level)
        return pd.DataFrame(moved, list(model.names), ["change", "low", "high"])

    def forecast(self, steps: int = 1, X: Data = None, *, level: float = 0.95) -> pd.DataFrame:
        """Forecast y from the same average over models as `path`.

        The interval allows for further drift and breaks. It takes the latest volatility to last,
        and leaves out any future outlier. If the last observation is an outlier, it widens by as much.

        Parameters
        ----------
        steps
            How many periods ahead.
        X
            The regressors at each step, in the form that the fit was given: after a formula, a
            DataFrame with its variables. Dated rows are matched by date.
        level
            The coverage of the interval.

        Returns
        -------
        DataFrame
            A row for each later date, with the `mean`, its `se`, and the interval from `lower` to
            `upper`.
        """
        if self._trending:
            raise InputError(
                "The series has a trend, which a forecast from its mean would miss. Diagnose its "
                "differences, or put a trend among the regressors."
            )
        dates, later = self._future.ahead(steps, X)
        means, variances = self._path.forecasts(later)
        means += self._cleaned.later_seasonal_means(steps)
        mixture = Mixture.evenly(means, variances)
        variance = means.var(axis=0) + variances.mean(axis=0)
        return forecast_table(dates, means.mean(axis=0), variance, level, mixture)

    @cached_property
    def detectable(self) -> float:
        """The smallest mid-sample shift in the mean, in y's units, found four times in five."""
        unit = self._description.y.std()
        return unit * detectable_shift(
            self._cleaned.sample, self._noise / unit, self.level, self._seed
        )

    @property
    def seasonal_means(self) -> pd.Series:
        """What was taken from y at each date. They add up to zero over a cycle."""
        return pd.Series(self._cleaned.seasonal_means, self._cleaned.model.index)

    @property
    def cleaned(self) -> pd.Series:
        """y less its seasonal means, and missing at its outliers: ready for the other methods."""
        model = self._cleaned.adjusted
        return pd.Series(np.where(self._cleaned.outliers, np.nan, model.y), model.index)

    @cached_property
    def latest(self) -> HypothesisTest | None:
        """Andrews' test of the last four observations, outliers included; None in a short sample.

        It is of the distances from the fit with its `breaks`, in units of the volatility at their
        dates, or of the changes in these where there is a near unit root.
        """
        kept, model = self._cleaned.kept, self._cleaned.adjusted
        used = kept.copy()
        used[self._path.seen[-_LATEST:]] = True
        # A date that was not kept counts as the next kept one, since a break ends on a kept date.
        nearest = np.minimum(kept.cumsum() - kept, kept.sum() - 1)[used]
        y, X, weights = model.y[used], model.X[used], self._description.weights[nearest]
        if self.near_unit_root:
            y, X, weights = np.diff(y), np.diff(X, axis=0), weights[1:]
            X[:, 0] = 1.0
        else:
            regimes = self._regimes._fit.some_solution.reshape(-1, X.shape[1])
            y = y - np.vecdot(X, regimes[np.searchsorted(self._counts, nearest, "right")])
        X = X[:, independent_columns(X)] * weights[:, None]
        # There may be too few earlier windows.
        with suppress(InputError):
            return end_of_sample_test(y * weights, X, last=_LATEST, constant=False)
        return None
