"""A time axis as periods at each of its frequencies, and doubts about whether they are the calendar's."""

import re
from calendar import monthrange
from collections import Counter
from datetime import date

import numpy as np
import pandas as pd

from macrodrift.data.reading.cells import spread, text_of
from macrodrift.data.reading.conventions import exists, settled
from macrodrift.data.reading.dates import Stamp, parse_date
from macrodrift.data.reading.entry import Places
from macrodrift.data.reading.headings import is_standard_time_heading
from macrodrift.data.series import frequency_of
from macrodrift.errors import InputError

_CODES = {1: "M", 3: "Q", 12: "Y"}
_KINDS = {"year": "a year", "half": "a half-year", "quarter": "a quarter"}
_FINEST = "a month or day"
_READABLE = "Only daily, weekly, monthly, quarterly and annual data can be read."
# The positions on the axis that are at one frequency, and their periods.
Stretch = tuple[np.ndarray, pd.PeriodIndex]
_FISCAL = re.compile(
    r"fiscal|financial|年度|^fy(?![a-z])|^\d{4}[-/–]\d\d(\d\d)? ([a-z]{3}|q\d)", re.IGNORECASE
)
_LATE_IN_UTC = re.compile(r"[ T](1\d|2[0-3]):[03]0(:00(\.0+)?)? ?(Z|UTC|GMT|\+00:?00)$")
_REMEDY = "Give each month or quarter its calendar year."
# The days of a monthly release, such as third Fridays, lie within this many of each other.
_USUAL_SPREAD = 10


def stretches(
    cells: np.ndarray, valued: np.ndarray, places: Places, heading: str, notices: list[str]
) -> dict[str, Stretch]:
    """By frequency: "D", "W", "M", "Q" or "Y". One at which nothing is `valued` is left out."""
    parsed = [parse_date(cell) for cell in cells]
    for at, stamp in enumerate(parsed):
        if stamp is None and valued[at]:
            raise _no_date(cells, places, at)
    if spans := _spans_below(parsed):
        parsed = parsed[: spans[0]]
        notices.append(f"Left out as spans of years: {', '.join(map(text_of, cells[spans]))}.")
    dated = np.flatnonzero([stamp is not None for stamp in parsed])
    stamps = settled([stamp for stamp in parsed if stamp], heading, notices)
    for at, stamp in zip(dated.tolist(), stamps, strict=True):
        if not stamp.month:
            raise _no_date(cells, places, at)
        if not exists(stamp):
            raise InputError(
                f"{places.at(at)}: there is no day {stamp.day} in month {stamp.month} of {stamp.year}."
            )
    kinds = np.array([_KINDS.get(stamp.kind, _FINEST) for stamp in stamps])
    counts = Counter(kinds[valued[dated]].tolist())
    if halves := counts.pop(_KINDS["half"], 0):
        if not counts:
            raise InputError(f"the frequency is half-yearly. {_READABLE}")
        notices.append(f"Its {halves} half-yearly values are left out.")
    found: dict[str, Stretch] = {}
    usual = max(counts, key=counts.__getitem__)
    order = [kind for kind in (_FINEST, _KINDS["quarter"], _KINDS["year"]) if kind in counts]
    for kind in order:
        chosen = np.flatnonzero(kinds == kind)
        own = [stamps[at] for at in chosen]
        # SDMX promises the calendar's periods, but in no order.
        if not is_standard_time_heading(heading):
            _refuse_fiscal_parts(own)
        try:
            code, index = _periods(own, places.only(dated[chosen]), notices)
        except InputError as error:
            raise InputError(f"{error}{_fiscal_hint(cells[dated], heading)}") from None
        notices += _doubts(cells[dated[chosen]], own, code, heading)
        # One or two dates finer than the rest are likelier a slip than a series.
        if code in found or (kind == order[0] and len(chosen) < min(3, counts[usual])):
            raise InputError(
                f"{places.at(dated[np.argmax(np.isin(kinds, order) & (kinds != usual))])}: the frequency "
                f"is mixed. Most dates are {usual}, and this one is not."
            )
        found[code] = dated[chosen], index
    return found


def _spans_below(parsed: list[Stamp | None]) -> list[int]:
    """Below the years or quarters that they cover, 2001-05 and 2006-10 are no months."""
    whole = {at: s.year for at, s in enumerate(parsed) if s and s.kind in ("year", "quarter")}
    years, last = set(whole.values()), max(whole, default=len(parsed))
    below = {at: s for at, s in enumerate(parsed) if s and at > last}
    spans = all(
        s.kind == "numbered" and s.year < 2000 + s.month and {s.year, 2000 + s.month} <= years
        for s in below.values()
    )
    apart = all(np.diff(sorted(12 * s.year + s.month for s in below.values())) > 3)
    return list(below) if spans and apart else []


def _no_date(cells: np.ndarray, places: Places, at: int) -> InputError:
    return InputError(
        f"{places.at(at)}: {str(cells[at])!r} is not a date such as 1947-01-01, 1947Q1 or Jan 1947."
        + _fiscal_hint(cells[at:], "")
    )


def _periods(stamps: list[Stamp], places: Places, notices: list[str]) -> tuple[str, pd.PeriodIndex]:
    months = np.array([12 * (stamp.year - 1970) + stamp.month - 1 for stamp in stamps])
    days = np.array([(date(s.year, s.month, s.day) - date(1970, 1, 1)).days for s in stamps])
    stated = {"year": 12, "quarter": 3}.get(stamps[0].kind)
    distinct = np.unique(days)
    crowded = len(distinct) - len(np.unique(months)) >= max(0.3 * (len(distinct) - 1), 1)
    if crowded and all(stamp.kind == "day" for stamp in stamps):
        index = _without_duplicates(pd.PeriodIndex.from_ordinals(days, freq="D"), places)
        return frequency_of(index), index
    unit = stated or 1
    _without_duplicates(pd.PeriodIndex.from_ordinals(months // unit, freq=_CODES[unit]), places)
    step = stated or (1 if _is_sparse(months, notices) else _step(months, places))
    return _CODES[step], pd.PeriodIndex.from_ordinals(months // step, freq=_CODES[step])


def _without_duplicates(index: pd.PeriodIndex, places: Places) -> pd.PeriodIndex:
    if index.has_duplicates:
        when = index[index.duplicated()].min()
        first, second = places.numbers[index == when][:2]
        raise InputError(f"{places.word}s {first} and {second}: duplicate dates, both in {when}.")
    return index


def _is_sparse(months: np.ndarray, notices: list[str]) -> bool:
    """A survey that is or was taken only in some months. January alone would stand for a whole year."""
    months = np.sort(months)
    steps = np.diff(months)
    early = months[1:-1][(steps[:-1] > 1) & (steps[1:] > 1)]
    if sparse := len(early) > 2 and sum(steps <= 2) > 5 and bool(np.mean(early % 12 > 0) > 0.5):
        notices.append(
            "Some years have only some months. The series is read as monthly, with gaps. If a value "
            "stands for a whole quarter, write its date as 2000Q1."
        )
    return sparse


def _step(months: np.ndarray, places: Places) -> int:
    """Months from one observation to the next."""
    order = np.argsort(months)
    steps, places = np.diff(months[order]), places.only(order)
    if not steps.size:
        return 1
    # A short file with a hole in it is told by its smallest step.
    usual = int(steps.min() if steps.size < 4 else np.bincount(steps).argmax())
    if usual not in _CODES:
        raise InputError(f"{places.at(1)}: the frequency is every {usual} months. {_READABLE}")
    coarser = np.isin(steps, [step for step in _CODES if step > usual])
    runs = np.append(coarser[:-2] & coarser[1:-1] & coarser[2:], [False, False])[: len(steps)]
    if (odd := (steps % usual != 0) | runs).any():
        at = int(np.argmax(odd))
        raise InputError(
            f"{places.at(at + 1)}: the frequency is mixed. This date is {steps[at]} month(s) after "
            f"the one before, and most are {usual}. Write a whole year as 2000 and a quarter as "
            "2000Q1, or give the months between an empty row each."
        )
    return usual


def require_time_series(index: pd.PeriodIndex, roster: bool, notices: list[str]) -> None:
    """A list of firms with their years of founding has dates and numbers too."""
    if len(index) < 4:
        return
    steps = np.diff(np.sort(index.asi8))
    # Weekends and holidays are no gaps in daily data.
    steps = np.where(steps <= 4, 1, steps) if index.freqstr == "D" else steps
    even = np.bincount(steps).max() >= 0.6 * len(steps)
    scattered = not even and steps.mean() > (16 if index.freqstr == "D" else 1.7)
    ordered = index.is_monotonic_increasing or index.is_monotonic_decreasing
    faults = {
        "its dates are unevenly spaced": scattered or (roster and not even),
        "its dates are in no order": not ordered,
        "each row has a name of its own": roster,
    }
    found = [fault for fault, holds in faults.items() if holds]
    if len(found) > 1:
        raise InputError(f"it does not look like a time series: {' and '.join(found)}.")
    if scattered or roster:
        notices.append(f"Check that this is a time series: {found[0]}.")


def _refuse_fiscal_parts(stamps: list[Stamp]) -> None:
    """Sorting 2020's October … December, January … September would put jumps into the series."""
    months = np.array([stamp.month for stamp in stamps])
    steps = np.diff(months)[np.diff([stamp.year for stamp in stamps]) == 0]
    steps = steps[steps != 0]
    for step in (1, 3, -1, -3):
        if len(steps) > 2 and (steps % 12 == step % 12).all() and (steps != step).any():
            raise InputError(
                f"its months or quarters run past December within one year, as in a fiscal year. {_REMEDY}"
            )


def _fiscal_hint(cells: np.ndarray, heading: str) -> str:
    """For an error about dates that may be parts of fiscal years."""
    return f" Parts of fiscal years cannot be read. {_REMEDY}" if _is_fiscal(cells, heading) else ""


def _is_fiscal(cells: np.ndarray, heading: str) -> bool:
    spans = any(stamp and stamp.kind == "fiscal" for stamp in map(parse_date, cells[:3]))
    return spans or any(_FISCAL.search(text_of(cell)) for cell in (heading, *cells[:3]))


def _doubts(cells: np.ndarray, stamps: list[Stamp], code: str, heading: str) -> list[str]:
    """About dates that are read at the frequency `code`."""
    found = []
    if code in "MQ" and stamps[0].kind != "day" and _is_fiscal(cells, heading):
        found.append("The years are called fiscal, but their parts are dated as the calendar's.")
    if code in "DW" or any(stamp.kind != "day" for stamp in stamps):
        return found
    days = np.array([stamp.day for stamp in stamps])
    left = np.array([monthrange(stamp.year, stamp.month)[1] for stamp in stamps]) - days
    if not left.any() and all(_LATE_IN_UTC.search(text_of(cell)) for cell in spread(cells)):
        found.append(
            "Each date is late on a period's last day in UTC, and is read so. If it is midnight "
            "further east, the series belongs one period later."
        )
    # A series may move from the first of the month to its last day, and its last date may be today.
    days, left = days[1:-1], left[1:-1]
    if ((days > 4) & (left > 4)).any() and np.ptp(days) > _USUAL_SPREAD:
        found.append(
            "The dates fall on uneven days, as those of events do. Each stands for its whole period."
        )
    return found
