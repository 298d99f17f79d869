"""The dates and the regressors that follow a sample."""

from dataclasses import dataclass
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd

from macrodrift.errors import InputError
from macrodrift.methods.inputs.dates import as_dates
from macrodrift.methods.inputs.formula import Formula, Variables
from macrodrift.methods.inputs.options import refuse_above, whole_number
from macrodrift.methods.inputs.regression import Regression, as_columns, regressor_columns
from macrodrift.methods.numerics.arrays import Data, Floats

_OWN_LAGS = (
    " Beyond the first steps, only adaptive_least_squares and tvp_regression forecast lags of y, "
    "and only plain ones."
)


def _later_days(days: pd.DatetimeIndex, steps: int) -> pd.DatetimeIndex | None:
    if days.tz and days.diff().min() > pd.Timedelta(hours=22):
        # The clocks may skip a midnight, so days are counted without the zone.
        later = _later_days(days.tz_localize(None), steps)
        return (
            None
            if later is None
            else later.tz_localize(days.tz, np.ones(steps, bool), "shift_forward")
        )
    months = set(np.diff(days.year * 12 + days.month).tolist())
    step = days.freq or pd.DatetimeIndex(days, freq="infer").freq
    if step is None and len(months) == 1 and min(months) > 0:
        step = pd.DateOffset(months=min(months))
    elif step is None and _are_trading_days(days):
        step = "B"
    return None if step is None else pd.date_range(days[-1], periods=steps + 1, freq=step)[1:]


def _are_trading_days(days: pd.DatetimeIndex) -> bool:
    return days.day_of_week.max() < 5 and days.diff().median() == pd.Timedelta(days=1)


def later_dates(index: pd.Index, steps: int) -> pd.Index:
    """Labels that go on as these do. Where they follow no rule, the count of steps ahead."""
    refuse_above(whole_number("steps", steps, least=1), 10_000, "steps", "dates run out")
    ahead = np.arange(1, steps + 1)
    dates = index if index.dtype.kind in "iuf" else as_dates(index)
    later = None
    if isinstance(dates, pd.PeriodIndex) and np.ptp(gaps := np.diff(dates.asi8)) == 0:
        later = pd.PeriodIndex.from_ordinals(dates.asi8[-1] + gaps[0] * ahead, freq=dates.freq)
    elif isinstance(dates, pd.PeriodIndex):
        days = _later_days(dates.to_timestamp(), steps)
        later = None if days is None else days.to_period(dates.freq)
    elif isinstance(dates, pd.DatetimeIndex):
        later = _later_days(dates, steps)
    elif dates.dtype.kind in "iuf" and np.allclose(gaps := np.diff(dates), gaps[0]):
        later = pd.Index(dates[-1] + gaps[0] * ahead)
    return pd.Index(ahead, name="step") if later is None else later.rename(index.name)


@dataclass(frozen=True)
class Future:
    """Makes a fit's regressors for later dates, from values in the form that the fit was given."""

    model: Regression
    constant: bool
    past: pd.DataFrame | None
    formula: Formula | None

    @classmethod
    def of(cls, model: Regression, given: Variables) -> "Future":
        past = None if given.X is None else _as_frame(given.X)
        return cls(model, given.constant, past, given.formula)

    def ahead(self, steps: int, X: Data, iterated: bool = False) -> tuple[pd.Index, Floats]:
        """The dates and their regressors. If `iterated`, a lag of y that is still unknown is NaN."""
        dates = self._dates(steps, X)
        values = np.hstack([np.ones((steps, int(self.constant))), self._given(X, dates)])
        lacking = ~np.isfinite(values)
        for column, lag in self.model.own_lags.items():
            known = np.append(self.model.y[-lag:], np.full(steps, np.nan))[:steps]
            values[:, column] = np.where(lacking[:, column], known, values[:, column])
            lacking[:, column] = np.isnan(values[:, column])
            lacking[lag:, column] &= not iterated
        if lacking.any():
            step = int(lacking.any(axis=1).argmax())
            # A formula drops a whole row for one missing value, so then all its terms are named.
            names = ", ".join(compress(self.model.names, lacking[step]))
            hint = _OWN_LAGS if step and (self.model.own_lags or "lag(" in names) else ""
            raise InputError(
                f"X lacks a value that the forecast for {dates[step]} needs, among: {names}.{hint}"
            )
        return dates, values

    def _dates(self, steps: int, X: Data) -> pd.Index:
        """Nobody can foresee the holidays among trading days, so there X's own dates count."""
        dates, index = later_dates(self.model.index, steps), self.model.index
        own: Any = getattr(X, "index", None)
        if isinstance(index, pd.PeriodIndex | pd.DatetimeIndex) and type(own) is type(index):
            days = index.to_timestamp() if isinstance(index, pd.PeriodIndex) else index
            if _are_trading_days(days) and own.dtype == index.dtype:
                later = own[own > index[-1]].sort_values()[:steps]
                return later if len(later) == steps else dates
        return dates

    def _given(self, X: Data, dates: pd.Index) -> Floats:
        names = self.model.names[self.constant :]
        if self.past is None:
            if X is not None:
                raise InputError("The model has no regressors, so leave X out.")
            return np.zeros((len(dates), 0))
        if self.formula:
            given = pd.DataFrame(index=dates) if X is None else X
            if not isinstance(given, pd.DataFrame):
                raise InputError("After a formula, X must be a DataFrame with its variables.")
            return as_columns(self.formula.regressors(_at(dates, given)), "X").values
        if X is not None:
            return self._like_past(_at(dates, X), self.past)
        if len(self.model.own_lags) < len(names):
            raise InputError(
                f"A forecast needs X, the values of {', '.join(names)} at each step ahead."
            )
        return np.full((len(dates), len(names)), np.nan)

    def _like_past(self, X: Data, past: pd.DataFrame) -> Floats:
        """Joined to the fitted rows, categories get the dummies that they had."""
        future, names = _as_frame(X), self.model.names[self.constant :]
        unnamed = any(isinstance(own.columns, pd.RangeIndex) for own in (past, future))
        if unnamed and future.shape[1] == past.shape[1]:
            future = future.set_axis(past.columns, axis=1)
        lags = {self.model.names[column] for column in self.model.own_lags}
        future = future.assign(**dict.fromkeys(lags & set(past) - set(future), np.nan))
        if not past.columns.isin(future.columns).all():
            wanted = ", ".join(map(str, names if unnamed else past.columns))
            raise InputError(f"X must have the fit's columns: {wanted}.")
        rows = pd.concat([past, future[past.columns]], ignore_index=True)
        for name, column in past.select_dtypes("category").items():
            if not future[name].dropna().isin(column).all():
                raise InputError(f"X has a category of {name!r} that the fitted sample lacks.")
            rows[name] = rows[name].astype(column.dtype)
        return regressor_columns(rows, self.constant).values[len(past) :]


def _as_frame(X: Data) -> pd.DataFrame:
    if isinstance(X, pd.Series | pd.DataFrame | pd.Categorical):
        return pd.DataFrame(X).copy()
    return pd.DataFrame(as_columns(X, "X").values, copy=True)


def _at(dates: pd.Index, X: Data) -> Data:
    """X's rows for these dates: by label if it is dated as they are, and otherwise in order."""
    calendars = pd.PeriodIndex | pd.DatetimeIndex
    dates = as_dates(dates)
    if isinstance(X, pd.Series | pd.DataFrame) and isinstance(dates, calendars):
        own = as_dates(X.index)
        if isinstance(own, pd.DatetimeIndex) and isinstance(dates, pd.PeriodIndex):
            own = own.to_period(dates.freq)
        if isinstance(own, pd.PeriodIndex) and isinstance(dates, pd.DatetimeIndex):
            dates = dates.tz_localize(None).to_period(own.freq)
        if isinstance(own, pd.DatetimeIndex) and bool(own.tz) != bool(dates.tz):
            own, dates = own.tz_localize(None), dates.tz_localize(None)
        if isinstance(own, calendars):
            if own.has_duplicates or not dates.isin(own).all():
                raise InputError(
                    f"X must have one row for each date from {dates[0]} to {dates[-1]}."
                )
            return X.iloc[own.get_indexer(dates)]
    if np.ndim(X) == 0 or len(X) != len(dates):
        raise InputError(f"X must have a row for each of the {len(dates)} step(s).")
    return X
