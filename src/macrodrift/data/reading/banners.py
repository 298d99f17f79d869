"""The rows of a sheet that hold dates, for tables whose time runs across."""

from dataclasses import dataclass

import numpy as np

from macrodrift.data.reading.axes import are_chosen_years, evenly_stepped
from macrodrift.data.reading.cells import Sheet, each
from macrodrift.data.reading.dates import is_date, parse_date
from macrodrift.data.reading.numerals import is_number
from macrodrift.data.reading.parts import (
    joined,
    part_prefix,
    with_years_lent,
    year_in,
)

_LONGEST_PREAMBLE = 100


@dataclass
class Banner:
    """The one or two rows that give the dates."""

    first: int
    last: int
    dates: np.ndarray  # One for each column of the sheet.
    columns: np.ndarray


def first_banner(sheet: Sheet) -> Banner | None:
    rows = range(min(len(sheet.cells) - 1, _LONGEST_PREAMBLE))
    return next(filter(None, (_banner(sheet, row) for row in rows)), None)


def _banner(sheet: Sheet, row: int) -> Banner | None:
    dates, first, last = sheet.cells[row], row, row
    dated = np.flatnonzero([is_date(cell) for cell in dates])
    if not dated.size:
        return None
    start = dated[0]
    if sum(not is_date(cell) and is_number(cell) for cell in dates[start:]) > 0.2 * len(dated):
        return None
    years = all(map(year_in, dates[dated]))
    for other in (row + 1, row - 1) if years else ():
        if 0 <= other < len(sheet.cells):
            parts = sheet.cells[other]
            heading = next((cell for cell in parts[:start][::-1] if cell != ""), "")
            prefix = part_prefix(dates[start:], parts[start:], heading, adjacent=True)
            if prefix is not None:
                dates, first, last = joined(dates, parts, prefix), min(row, other), max(row, other)
                break
    dates = with_years_lent(dates)
    columns = np.flatnonzero(each(is_date, dates, bool))
    if len(set(dates[columns])) < 2:
        return None
    times = np.array([stamp.time for cell in dates[columns] if (stamp := parse_date(cell))])
    steps = np.diff(times)
    if all(map(is_number, dates[columns])):
        # Two numbers such as 1850 and 1856 are likelier values than years.
        timely = evenly_stepped(times) if len(steps) > 1 else abs(steps[0]) in (1, 5, 10)
        heads = not row or all(sheet.cells[row - 1, columns] == "")
        timely = timely or (heads and are_chosen_years(times))
    else:
        timely = max(sum(steps > 0), sum(steps < 0)) > 0.6 * sum(steps != 0)
    return Banner(first, last, dates, columns) if timely else None


def banners_from(sheet: Sheet, first: Banner) -> list[Banner]:
    """The first, and that of each table below it."""
    banners = [first]
    for row in _likely_rows(sheet.cells[:, first.columns[:2]]):
        later = _banner(sheet, row) if row > banners[-1].last else None
        if later and _starts_table(sheet, first, later):
            banners.append(later)
    return banners


def _likely_rows(pairs: np.ndarray) -> list[int]:
    """From two cells of each row: in a bulk file, thousands of values such as 1850 could be dates."""
    times = each(lambda cell: stamp.time if (stamp := parse_date(cell)) else np.nan, pairs, float)
    near = np.abs(times[:, 0] - times[:, 1]) <= 10
    alone = (times[:, ::-1] > 0) & (pairs == "")
    return np.flatnonzero(near | alone.any(axis=1)).tolist()


def _starts_table(sheet: Sheet, first: Banner, later: Banner) -> bool:
    """A row of values can count 1990, 1991, 1992 too, but has a label of its own."""
    stub = slice(0, later.columns[0])
    own = sheet.cells[later.first, stub]
    return (
        not all(map(is_number, later.dates[later.columns]))
        or (own == "").all()
        or (own == sheet.cells[first.first, stub]).all()
        or not any(map(is_number, sheet.cells[later.first - 1, later.columns]))
        or (len(later.columns) > 3 and sheet.lines[later.first] > sheet.lines[later.first - 1] + 1)
    )
