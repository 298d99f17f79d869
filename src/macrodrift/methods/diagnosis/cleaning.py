"""From a user's regression to the sample that is tested: no gaps, no outliers, seasons allowed for."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from macrodrift.errors import InputError
from macrodrift.methods.diagnosis import seasons
from macrodrift.methods.diagnosis.constancy import Sample
from macrodrift.methods.diagnosis.description import FEW_BREAKS, Description
from macrodrift.methods.diagnosis.evidence import FEW_STEPS
from macrodrift.methods.diagnosis.outliers import find_outliers, high_leverage, winsorized
from macrodrift.methods.inputs.regression import Regression
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.least_squares import first_dependent_column, fit, split_regressors

_LONGEST_LAG, _OBSERVATIONS_A_LAG = 8, 20


@dataclass(frozen=True)
class Cleaned:
    """The kept observations on either side of a gap count as neighbours: no value is invented."""

    model: Regression
    outliers: np.ndarray
    cycle: seasons.Seasons | None
    sample: Sample

    @property
    def kept(self) -> np.ndarray:
        return self.model.observed & ~self.outliers

    def _describe(self, y: Floats) -> Description:
        sample, [rows] = self.sample, np.nonzero(self.kept)
        most = sample.tested.most_steps if sample.tested.most_steps > FEW_STEPS else FEW_BREAKS
        return Description(
            y[rows], self.model.X[rows], rows, sample.lags, most, own_lags=bool(sample.own_lags)
        )

    @cached_property
    def seasonal_means(self) -> Floats:
        """Beside breaks: a change that the fit lacked would leak in through a seasonal regressor."""
        if self.cycle is None:
            return np.zeros(len(self.outliers))
        kept, lags, contrasts = self.kept, self.sample.lags, self.cycle.contrasts(self.kept)
        y, X = self.model.y[kept], self.model.X[kept]
        first = contrasts @ seasons.effects(y, X, contrasts[kept], lags)
        split = split_regressors(X, X.shape[1], self._describe(self.model.y - first).partitions[-1])
        return contrasts @ seasons.effects(y, split, contrasts[kept], lags)

    def later_seasonal_means(self, steps: int) -> Floats:
        if self.cycle is None:
            return np.zeros(steps)
        codes, period = self.cycle.codes, self.cycle.period
        means = np.zeros(period)
        means[codes] = self.seasonal_means
        return means[(codes[-1] + np.arange(1, steps + 1)) % period]

    @cached_property
    def adjusted(self) -> Regression:
        return replace(self.model, y=self.model.y - self.seasonal_means)

    @cached_property
    def description(self) -> Description:
        return self._describe(self.adjusted.y)


def independent_columns(X: Floats) -> list[int]:
    """Those that are no linear combination of earlier ones."""
    used = list(range(X.shape[1]))
    while (dependent := first_dependent_column(X[:, used])) is not None:
        del used[dependent]
    return used


def clean(model: Regression) -> Cleaned:
    seen = model.observed
    own_lags = model.own_lags
    extreme = np.zeros(len(seen), dtype=bool)
    for column in range(1, len(model.names)):
        extreme[seen] |= high_leverage(model.X[seen, column])
    # A stray y is a stray regressor a period later, and would pull the fit to itself.
    if own_lags:
        stray, known = np.zeros_like(seen), ~np.isnan(model.y)
        stray[known] = high_leverage(model.y[known])
        extreme |= _with_their_lags(stray, own_lags) & seen
    residuals = _residuals(model, seen & ~extreme)
    cycles = seasons.candidates(model.index)
    cycle = seasons.present(cycles, winsorized(residuals), model.X[seen], seen)
    codes = None if cycle is None else cycle.codes[seen]
    outliers = extreme.copy()
    outliers[seen] |= find_outliers(residuals, codes)
    if len(model.names) > 1 and (outliers != extreme).any():
        # The outliers tilted the first fit.
        outliers[seen] = extreme[seen] | find_outliers(_residuals(model, seen & ~outliers), codes)
    kept = seen & ~outliers
    monthly = len(cycles) == 1 and cycles[0].period == 12
    longest = min(13 if monthly else _LONGEST_LAG, int(kept.sum()) // _OBSERVATIONS_A_LAG)
    contrasts = np.zeros((len(kept), 0)) if cycle is None else cycle.contrasts(kept)
    sample = standardized(model.y[kept], model.X[kept], contrasts[kept], longest, own_lags)
    return Cleaned(model, outliers, cycle, sample)


def standardized(
    y: Floats, X: Floats, contrasts: Floats, longest_lag: int, own_lags: dict[int, int]
) -> Sample:
    """X has the constant first. Columns that tell nothing in these rows are left out."""
    centres, scales = X.mean(axis=0), X.std(axis=0)
    centres[list(own_lags)], scales[list(own_lags)] = y.mean(), y.std()
    centres[0], scales[scales == 0] = 0.0, 1.0
    columns = np.column_stack([(X - centres) / scales, contrasts, (y - y.mean()) / (y.std() or 1)])
    used = independent_columns(columns)
    if used[-1] != columns.shape[1] - 1:
        raise InputError(
            "Once its outliers and seasonal means are set aside, y is fitted exactly: there is "
            "no noise to test a change against."
        )
    rows = np.ascontiguousarray(columns[:, used].T)
    lags = {used.index(column): lag for column, lag in own_lags.items() if column in used}
    breaking = sum(column < X.shape[1] for column in used)
    return Sample(rows[-1], rows[:-1], breaking, longest_lag, lags)


def _residuals(model: Regression, fitted_rows: np.ndarray) -> Floats:
    """At every observed row, from a fit to some of them. A mean alone need not be taken out."""
    if len(model.names) == 1:
        return model.y[model.observed]
    X = model.X - np.append(0.0, model.X[fitted_rows, 1:].mean(axis=0))
    solution = fit(model.y[fitted_rows], X[fitted_rows]).some_solution
    return (model.y - X @ solution)[model.observed]


def _with_their_lags(rows: np.ndarray, own_lags: dict[int, int]) -> np.ndarray:
    spread = rows.copy()
    for lag in own_lags.values():
        spread[lag:] |= rows[:-lag]
    return spread
