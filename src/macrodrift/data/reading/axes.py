"""The columns of a sheet that hold dates, whole or in parts."""

import re
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from macrodrift.data.reading import headings
from macrodrift.data.reading.cells import Cell, Sheet, each, is_number, spread, text_of
from macrodrift.data.reading.dates import from_era_letter, is_date, parse_date, serial_date
from macrodrift.data.reading.parts import count_in, joined, part_prefix, with_years_lent, year_in
from macrodrift.errors import InputError

_MOST_DATES = 150_000
_EARLY_YEAR = re.compile(r"(1[0-4]|[1-9])\d\d")


@dataclass
class Axis:
    column: int
    dates: np.ndarray  # One for each row of the sheet.
    dated: np.ndarray
    heading: str
    written: bool  # As 1990Q1 is, while 1990 and 199001 could be values.
    parts: list[int] = field(default_factory=list)  # The other columns that its dates come from.
    echoes: list[int] = field(default_factory=list)  # Columns that give the same dates again.
    span: range = range(0)  # The columns of its table.
    notices: list[str] = field(default_factory=list)

    @cached_property
    def distinct(self) -> int:
        return len(pd.unique(self.dates[self.dated]))


def candidate_axes(sheet: Sheet) -> list[Axis]:
    """Every column of dates, from left to right."""
    sample = sheet.cells[spread(np.arange(len(sheet.cells)), 60)]
    # The ABS writes "Frequency, Month, Month" over its values, where Month heads no dates.
    stated = next(filter(headings.states_frequencies, sample[:40]), np.full(sample.shape[1], ""))
    columns = (c for c in range(sample.shape[1]) if c == 0 or stated[c] == "")
    found = (_axis(sheet, c) for c in columns if _may_be_dates(sample[:, c]))
    return [axis for axis in found if axis]


def _may_be_dates(sample: np.ndarray) -> bool:
    if _counts_time(sample) or _are_early_years(sample) or _are_era_years(sample):
        return True
    first = next((at for at, cell in enumerate(sample) if is_date(cell)), len(sample))
    below = [is_date(cell) for cell in sample[first:] if is_date(cell) or is_number(cell)]
    return sum(below) > 0.6 * len(below)


def _axis(sheet: Sheet, column: int) -> Axis | None:
    dates = sheet.cells[:, column]
    if len(pd.unique(dates)) > _MOST_DATES:
        if is_number(dates[len(dates) // 2]):
            return None
        raise InputError(
            f"it has over {_MOST_DATES:,} different dates. Data finer than daily cannot be read."
        )
    dates = with_years_lent(_from_counts(dates))
    dated = each(is_date, dates, bool)
    rows = np.flatnonzero(dated)
    if not rows.size:
        return None
    heading, header = _heading(sheet, column, rows)
    sample = dates[spread(rows)]
    axis = Axis(column, dates, dated, heading, 2 * sum(map(is_number, sample)) < len(sample))
    if sum(bool(year_in(cell)) for cell in sample) > 0.9 * len(sample):
        _join_parts(sheet, axis, header)
    if axis.written or headings.is_time_heading(heading):
        return axis
    # A row that describes the series, such as Release date, may end the header.
    listed = headings.counts_things(heading) or (headings.is_other_date(heading) and column > 0)
    timely = not listed and _runs_like_time(axis.dates[axis.dated][:2000], column == 0)
    return axis if timely else None


def _counts_time(sample: np.ndarray) -> bool:
    """Five digits are a date under a heading such as Date, or if they step from month to month."""
    days = {at: day for at, cell in enumerate(sample[:60]) if (day := serial_date(cell))}
    if not days:
        return False
    above = sample[max(min(days) - 2, 0) : min(days)]
    headed = any(map(headings.is_time_heading, above)) and 2 * len(days) > sum(
        map(is_number, sample[:60])
    )
    return headed or (len(set(days.values())) > 3 and all(day.day == 1 for day in days.values()))


def _are_early_years(sample: np.ndarray) -> bool:
    """Numbers below 1500 are years only under that word."""
    early = [at for at, cell in enumerate(sample) if _EARLY_YEAR.fullmatch(text_of(cell))]
    return len(early) > 1 and any(map(headings.is_year_heading, sample[: early[0]]))


def _are_era_years(sample: np.ndarray) -> bool:
    """H25.1 or S12 could be a code, except under a Japanese word for the date."""
    first = next((at for at, cell in enumerate(sample) if from_era_letter(cell) != cell), 0)
    return any(re.search("年|和暦|日付", text_of(cell)) for cell in sample[:first])


def _from_counts(cells: np.ndarray) -> np.ndarray:
    """They are an era's or early years, a year and its quarter, or a spreadsheet's count of days."""
    sample = spread(cells)
    if _are_era_years(sample):
        return each(from_era_letter, cells)
    if _are_early_years(sample):
        return each(lambda c: f"AD {text_of(c)}" if _EARLY_YEAR.fullmatch(text_of(c)) else c, cells)
    counts = [text_of(cell) for cell in sample if serial_date(cell)]
    if not _counts_time(sample):
        return cells
    if len(counts) > 3 and all(re.fullmatch(r"(1[5-9]|2[01])\d\d[1-4]", text) for text in counts):
        return each(lambda c: f"{text_of(c)[:4]}Q{text_of(c)[4]}" if serial_date(c) else c, cells)
    # Among years, 20231 is a year with its footnote run on.
    years = sum(bool(year_in(cell)) for cell in sample)
    return cells if years > len(counts) else each(lambda cell: serial_date(cell) or cell, cells)


def _heading(sheet: Sheet, column: int, rows: np.ndarray) -> tuple[str, np.ndarray]:
    """What stands over the dates, and that whole row. A date in a title is not the first of them."""
    for first in rows[:3]:
        for row in range(first - 1, max(first - 13, -1), -1):
            if headings.is_time_heading(sheet.cells[row, column]):
                return text_of(sheet.cells[row, column]), sheet.cells[row]
    above = sheet.cells[rows[0] - 1] if rows[0] else np.full(sheet.cells.shape[1], "", object)
    above = above if (above != "").sum() > 1 else np.full(len(above), "", object)
    return text_of(above[column]), above


def _join_parts(sheet: Sheet, axis: Axis, header: np.ndarray) -> None:
    rows = np.flatnonzero(axis.dated)
    body = slice(rows[0], rows[-1] + 12)
    years, width = axis.dates, sheet.cells.shape[1]
    nearest = sorted(range(width), key=lambda c: abs(c - axis.column - 0.1))[1:30]

    def prefix(column: int) -> str | None:
        adjacent = abs(column - axis.column) == 1
        inside = (years[body] == "") | axis.dated[body]
        return part_prefix(
            years[body][inside], sheet.cells[body, column][inside], header[column], adjacent
        )

    options = []
    for column in nearest:
        between = sheet.cells[rows[0], min(column, axis.column) + 1 : max(column, axis.column)]
        beyond = header[column] != "" and list(header).count(header[column]) > 1
        # A part further off belongs to this year only if no other table's year is nearer.
        if abs(column - axis.column) > 2 and (
            beyond or (between == "").any() or any(map(is_date, between))
        ):
            continue
        if (joint := prefix(column)) is not None:
            options.append((column, joined(years, sheet.cells[:, column], joint)))
    if not options:
        return
    column, axis.dates = max(options, key=lambda option: len(pd.unique(option[1])))
    axis.parts, axis.written = [c for c, _ in options], True
    days = [c for c in nearest[:6] if headings.part_heading(header[c]) == "day"]
    unnamed = column == axis.column + 1 < width - 2 and header[column + 1] == ""
    for day in days or [column + 1] * unnamed:
        cells = sheet.cells[:, day]
        counts = np.array([count_in(cell) for cell in cells[spread(rows)]])
        repeated = len(pd.unique(axis.dates[rows])) < len(rows)
        # With one row a month, an unnamed column is the day only if it looks like nothing else.
        if counts.min() > 0 and counts.max() <= 31 and (days or repeated or np.ptp(counts) <= 3):
            axis.parts.append(day)
            axis.dates = np.array([*map(_with_day, axis.dates, cells)], object)
            break
    axis.dated = each(is_date, axis.dates, bool)


def _with_day(month: Cell, day: Cell) -> Cell:
    stamp = parse_date(month)
    if not stamp or stamp.kind not in ("month", "colon") or day == "":
        return month
    return f"{stamp.year}-{stamp.month:02}-{text_of(day)}"


def _runs_like_time(cells: np.ndarray, first_column: bool) -> bool:
    """Numbers that could be dates are dates if they move in even steps."""
    times = np.array([stamp.time for cell in cells if (stamp := parse_date(cell))])
    dense = len(times) < 3 or all(np.diff(np.unique(times)) <= 1)
    return evenly_stepped(times) or (first_column and (dense or are_chosen_years(times)))


def are_chosen_years(times: np.ndarray) -> bool:
    """Such as 1990, 2000, 2015, 2016."""
    steps = np.diff(times)
    ordered = all(steps > 0) or all(steps < 0)
    return (
        ordered
        and not any(times % 1)
        and 1750 <= min(times) <= max(times) <= 2050
        and len(steps) > 2
    )


def evenly_stepped(times: np.ndarray) -> bool:
    steps = np.diff(times)
    steps = steps[steps != 0]
    if not steps.size:
        return False
    usual = np.sort(steps)[len(steps) // 2]
    tolerance = 0.25 * abs(usual) if abs(usual) < 0.9 else 0
    return bool(abs(usual) <= 10 and (np.abs(steps - usual) <= tolerance).mean() > 0.55)
