"""Doubts about the order and spacing of labels that cannot be settled, and so get a warning."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

YEARS = 1500, 2200
_FORMATS = (
    *("%Y%m", "%Y%m%d", "%YM%m", "%Y/%m", "%Y/%m/%d", "%m/%Y", "%Y %b", "%b %Y", "%B %Y", "%b-%Y"),
    *("%m/%d/%Y", "%d/%m/%Y", "%d.%m.%Y", "%d-%m-%Y", "%d %b %Y", "%d-%b-%Y", "%b %d, %Y"),
)
_QUARTERS = r"(?P<year>\d{4})\W?Q(?P<quarter>[1-4])", r"Q(?P<quarter>[1-4])\W?(?P<year>\d{4})"


def first_skip(dates: pd.PeriodIndex | pd.DatetimeIndex) -> tuple[int | None, bool]:
    """The position after which rising dates first skip, and whether the calendar makes that certain.

    Months, quarters and years leave no doubt. Weeks may move by a holiday. Daily and irregular data
    skip as a matter of course, so there only a hole far beyond their usual gaps counts.
    """
    if len(dates) < 2:
        return None, False
    if isinstance(dates, pd.PeriodIndex):
        monthly = dates.freqstr.lstrip("0123456789")[0] in "YQM"
        months = np.diff(dates.asi8) * monthly
    else:
        months = np.diff(dates.year * 12 + dates.month)
    if certain := bool(months.min() > 0):
        skips = months > months.min()
    else:
        seconds = dates.asfreq("s") if isinstance(dates, pd.PeriodIndex) else dates.as_unit("s")
        days = np.diff(seconds.asi8) / 86_400
        usual = np.median(days)
        weekly = usual > 6.9 and np.mean(np.abs(days - usual) <= 0.2 * usual) >= 0.7
        skips = days > (1.7 * usual if weekly else max(7, 5 * np.quantile(days, 0.9)))
    return int(skips.argmax()) if skips.any() else None, certain


def doubt_about(index: pd.Index) -> str | None:
    """What looks wrong with distinct labels that are not plainly dates. One sound reading clears them."""
    doubts = []
    for dates in _readings(index):
        if (backwards := np.diff(dates.asi8) <= 0).any():
            doubts.append(f"seem to be dates out of order at {index[int(backwards.argmax()) + 1]}")
        elif (gap := first_skip(dates)[0]) is not None:
            doubts.append(f"seem to be dates that skip between {index[gap]} and {index[gap + 1]}")
        else:
            return None
    if not doubts and len(index) > 2 and index.is_monotonic_decreasing:
        return f"run backwards, from {index[0]} to {index[-1]}"
    return doubts[0] if doubts else None


def _readings(index: pd.Index) -> Iterator[pd.PeriodIndex | pd.DatetimeIndex]:
    """Each way to take the labels as dates, such as 1975.25, 197504, "Q2 1975" or "01/04/1975"."""
    if len(index) < 3 or isinstance(index, pd.MultiIndex):
        return
    if index.dtype.kind == "f" and YEARS[0] <= index.min() <= index.max() <= YEARS[1]:
        months = 12 * (index.to_numpy(float) - index[0])
        # Two decimals place a month to within an eighth of it.
        if np.abs(months - months.round()).max() < 0.125 and np.diff(months.round()).all():
            yield pd.PeriodIndex.from_ordinals(months.round().astype(int), freq="M")
        return
    if not re.search(r"(1[5-9]|2[01])\d\d", first := str(index[0])) or len(first) < 6:
        return
    text = index.astype(str)
    for pattern in _QUARTERS:
        parts = text.str.upper().str.extract(f"^{pattern}$").astype(float)
        if parts.notna().all(axis=None):
            quarters = 4 * parts["year"] + parts["quarter"]
            yield pd.PeriodIndex.from_ordinals(quarters.astype(int), freq="Q")
    # Without separators, 197511 would also pass for the first of January.
    unfit = "%Y%m%d" if len(first) < 8 else None
    for form in (form for form in _FORMATS if form != unfit):
        try:
            dates = pd.to_datetime(text, format=form)
        except ValueError:
            continue
        if YEARS[0] <= dates.year.min() <= dates.year.max() <= YEARS[1] and not dates.hasnans:
            yield dates
