"""Whether a series has seasonal means, and what they are."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from macrodrift.methods.inputs.dates import as_dates
from macrodrift.methods.numerics.arrays import Floats, Integers
from macrodrift.methods.numerics.autoregression import autoregression, filtered, lagged
from macrodrift.methods.numerics.least_squares import fit
from macrodrift.methods.numerics.null_distributions import f_ratio

_LAGS, _FEWEST_CYCLES = 4, 4
# Without dates the period is a guess, and needs stronger evidence.
_DATED_LEVEL, _UNDATED_LEVEL = 0.005, 0.0001


@dataclass(frozen=True)
class Seasons:
    """`codes` numbers each observation's place in a cycle of this `period`, from 0."""

    period: int
    codes: Integers
    level: float

    def contrasts(self, rows: np.ndarray) -> Floats:
        """Dummies for the chosen rows, coded so that the seasons' effects add up to zero."""
        dummies = (self.codes[:, None] == np.unique(self.codes[rows])).astype(float)
        return dummies[:, 1:] - dummies[:, :1]


def _months(dates: pd.Index) -> Integers:
    # Much quicker than asking the index for years and months.
    if isinstance(dates, pd.PeriodIndex):
        return dates.asfreq("M").asi8
    return dates.tz_localize(None).to_numpy().astype("datetime64[M]").astype(np.int64)


def within_months(index: pd.Index) -> bool:
    dates = as_dates(index)
    return (
        isinstance(dates, pd.PeriodIndex | pd.DatetimeIndex) and not np.diff(_months(dates)).all()
    )


def candidates(index: pd.Index) -> list[Seasons]:
    """The calendar's cycle: quarters, months or weekdays. Undated data may have quarters or months."""
    dates = as_dates(index)
    if not isinstance(dates, pd.PeriodIndex | pd.DatetimeIndex):
        return [
            Seasons(period, np.arange(len(index)) % period, _UNDATED_LEVEL) for period in (4, 12)
        ]
    months = _months(dates)
    if step := int(np.diff(months).min()):
        return [] if step >= 12 or 12 % step else [_of(months // step, 12 // step)]
    days = np.unique(dates.day_of_week, return_inverse=True)[1]
    return [_of(days, int(days.max()) + 1)] if days.any() else []


def _of(counts: Integers, period: int) -> Seasons:
    return Seasons(period, counts % period, _DATED_LEVEL)


def present(
    cycles: list[Seasons], residuals: Floats, X: Floats, rows: np.ndarray
) -> Seasons | None:
    """The cycle whose dummies add most clearly to an autoregression of the residuals, if any does."""
    cycles = [cycle for cycle in cycles if len(residuals) >= _FEWEST_CYCLES * cycle.period]
    if not cycles:
        return None
    outcome, *lags = lagged(residuals - residuals.mean(), _LAGS)
    others = np.column_stack([X[_LAGS:], *lags])
    without, found, smallest = fit(outcome, others), None, 1.0
    for cycle in cycles:
        added = fit(outcome, np.hstack([others, cycle.contrasts(rows)[rows][_LAGS:]]))
        tested, left = added.rank - without.rank, len(outcome) - added.rank
        if tested > 0 and left > 0:
            ratio = (without.ssr - added.ssr) / tested * left / max(added.ssr, 1e-300)
            pvalue = f_ratio(tested, left).sf(ratio)
            if pvalue < min(cycle.level, smallest):
                found, smallest = cycle, pvalue
    return found


def effects(y: Floats, X: Floats, contrasts: Floats, order: int) -> Floats:
    """The contrasts' coefficients by feasible GLS: least squares would read a trend as a sawtooth."""
    regressors = np.hstack([X, contrasts])
    ar = autoregression(fit(y, regressors).residuals, order)[0]
    return fit(filtered(y, ar), filtered(regressors.T, ar).T).some_solution[X.shape[1] :]
