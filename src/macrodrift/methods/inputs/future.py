"""The dates and the regressors that follow a sample."""

from dataclasses import dataclass
from itertools import compress

import numpy as np
import pandas as pd

from macrodrift.errors import InputError
from macrodrift.methods.inputs.dates import as_dates
from macrodrift.methods.inputs.formula import Formula, Variables
from macrodrift.methods.inputs.options import refuse_above, whole_number
from macrodrift.methods.inputs.regression import Regression, as_columns, regressor_columns
from macrodrift.methods.numerics.arrays import Data, Floats


def _later_days(days: pd.DatetimeIndex, steps: int) -> pd.DatetimeIndex | None:
    months = set(np.diff(days.year * 12 + days.month).tolist())
    step = days.freq or days.inferred_freq
    if step is None and len(months) == 1 and min(months) > 0:
        step = pd.DateOffset(months=min(months))
    elif (
        step is None and days.day_of_week.max() < 5 and days.diff().median() == pd.Timedelta(days=1)
    ):
        step = "B"
    return None if step is None else pd.date_range(days[-1], periods=steps + 1, freq=step)[1:]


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

    def regressors(self, X: Data, dates: pd.Index) -> Floats:
        ones = np.ones((len(dates), int(self.constant)))
        if self.past is None:
            if X is not None:
                raise InputError("The model has no regressors, so leave X out.")
            return ones
        if self.formula:
            given = pd.DataFrame(index=dates) if X is None else X
            if not isinstance(given, pd.DataFrame):
                raise InputError("After a formula, X must be a DataFrame with its variables.")
            values = as_columns(self.formula.regressors(_at(dates, given)), "X").values
        elif X is None:
            names = ", ".join(self.model.names[self.constant :])
            raise InputError(f"A forecast needs X, the values of {names} at each step ahead.")
        else:
            values = self._like_past(_at(dates, X), self.past)
        if not (known := np.isfinite(values).all(axis=1)).all():
            step = int(known.argmin())
            # A formula drops a whole row for one missing value, so then all its terms are named.
            names = ", ".join(
                compress(self.model.names[self.constant :], ~np.isfinite(values[step]))
            )
            raise InputError(
                f"X lacks a value that the forecast for {dates[step]} needs, among: {names}."
                + (
                    " A lag of y is known only for the first steps."
                    if "lag(" in names and step > 0
                    else ""
                )
            )
        return np.hstack([ones, values])

    def _like_past(self, X: Data, past: pd.DataFrame) -> Floats:
        """Joined to the fitted rows, categories get the dummies that they had."""
        future, names = _as_frame(X), self.model.names[self.constant :]
        unnamed = any(isinstance(own.columns, pd.RangeIndex) for own in (past, future))
        if unnamed and future.shape[1] == past.shape[1]:
            future = future.set_axis(past.columns, axis=1)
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
    if isinstance(X, pd.Series | pd.DataFrame) and isinstance(dates, calendars):
        own = as_dates(X.index)
        if isinstance(own, pd.DatetimeIndex) and isinstance(dates, pd.PeriodIndex):
            own = own.to_period(dates.freq)
        if isinstance(own, pd.PeriodIndex) and isinstance(dates, pd.DatetimeIndex):
            dates = dates.tz_localize(None).to_period(own.freq)
        if isinstance(own, calendars):
            if own.has_duplicates or not dates.isin(own).all():
                raise InputError(
                    f"X must have one row for each date from {dates[0]} to {dates[-1]}."
                )
            return X.iloc[own.get_indexer(dates)]
    if np.ndim(X) == 0 or len(X) != len(dates):
        raise InputError(f"X must have a row for each of the {len(dates)} step(s).")
    return X
