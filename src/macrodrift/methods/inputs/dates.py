"""Dated samples, and break dates. A break is the last observation of the old regime."""

import datetime
import re
import warnings
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from macrodrift.errors import InputError, InputWarning
from macrodrift.methods.inputs.labels import YEARS, doubt_about, first_skip

_AS_GIVEN = "The rows were taken as consecutive periods, oldest first."


def as_dates(index: pd.Index) -> pd.Index:
    """Years, and dates that were left as text, are dates too. Other labels stay as they are."""
    if isinstance(index, pd.PeriodIndex | pd.DatetimeIndex) or not len(index):
        return index
    if index.dtype.kind in "iuf":
        years = YEARS[0] <= index.min() <= index.max() <= YEARS[1] and not np.any(index % 1)
        return pd.PeriodIndex(index.astype(int).astype(str), freq="Y") if years else index
    try:
        if re.fullmatch(r"\d{4}(-?Q\d|-\d\d)?", first := str(index[0])):
            return pd.PeriodIndex(index.astype(str), freq=pd.Period(first).freq)
        return pd.to_datetime(index.astype(str), format="ISO8601")
    except (ValueError, TypeError):
        return index


def check_dates(index: pd.Index, name: str) -> None:
    dates = as_dates(index)
    if not isinstance(dates, pd.PeriodIndex | pd.DatetimeIndex):
        if index.has_duplicates:
            raise InputError(
                f"The labels of {name} repeat at {index[index.duplicated()][0]}, so a result "
                "could not be dated."
            )
        if doubt := doubt_about(index):
            warnings.warn(f"The labels of {name} {doubt}. {_AS_GIVEN}", InputWarning, stacklevel=2)
        return
    steps = np.diff(dates.asi8)
    if (steps <= 0).any():
        date = index[int(np.argmax(steps <= 0)) + 1]
        raise InputError(f"The dates of {name} are repeated or out of order at {date}.")
    gap, certain = first_skip(dates)
    if gap is None:
        return
    message = f"{name} has missing dates between {index[gap]} and {index[gap + 1]}. "
    if certain:
        raise InputError(message + "Lags and trends need every period to have its row.")
    warnings.warn(message + _AS_GIVEN, InputWarning, stacklevel=2)


def _positions(index: pd.Index, date: Any) -> np.ndarray:
    """The observations in the span that `date` names, or the one whose period holds it."""
    dates = as_dates(index)
    if not isinstance(dates, pd.PeriodIndex | pd.DatetimeIndex):
        return np.atleast_1d(np.arange(len(index))[index.get_loc(date)])
    if isinstance(date, datetime.date) and isinstance(dates, pd.DatetimeIndex):
        moment = pd.Timestamp(date)
        if moment.tz and dates.tz:
            return np.flatnonzero(dates == moment)
        return np.flatnonzero(dates.tz_localize(None) == moment.tz_localize(None))
    whole = isinstance(date, Real) and not date % 1
    span = date if isinstance(date, pd.Period) else pd.Period(f"{date:.0f}" if whole else str(date))
    if isinstance(dates, pd.PeriodIndex):
        first, last = span.asfreq(dates.freq, "start"), span.asfreq(dates.freq, "end")
    else:
        dates, first, last = dates.tz_localize(None), span.start_time, span.end_time
    return np.flatnonzero((first <= dates) & (dates <= last))


def within(index: pd.Index, date: Any, name: str) -> np.ndarray:
    try:
        found = _positions(index, date)
    except (AttributeError, KeyError, ValueError, TypeError, pd.errors.InvalidIndexError):
        found = np.zeros(0, dtype=int)
    if not found.size:
        raise InputError(f"{name} {date!r} is not in the sample, {index[0]} to {index[-1]}.")
    return found


def count_through(index: pd.Index, date: Any, name: str = "break_date") -> int:
    """How many observations there are up to and including the one with this label."""
    found = within(index, date, name)
    if found.size > 1:
        raise InputError(f"{name} {date!r} covers several observations. Name one of them.")
    return int(found[0]) + 1


def label_of(index: pd.Index, count: int) -> Any:
    """The label of observation number `count`, kept inside the sample."""
    label = index[min(max(count, 1), len(index)) - 1]
    return label.item() if isinstance(label, np.generic) else label


def periods_in_a_year(index: pd.Index) -> float | None:
    """None if the labels are not dates. It is below 1 for data that come every few years."""
    dates = as_dates(index)
    dates = dates.to_timestamp() if isinstance(dates, pd.PeriodIndex) else dates
    if not isinstance(dates, pd.DatetimeIndex):
        return None
    count = (len(dates) - 1) * 365.25 / (dates[-1].toordinal() - dates[0].toordinal() or 1)
    return round(count) if count > 0.9 else count
