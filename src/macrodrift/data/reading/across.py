"""Tables whose dates run across the top, in a banner, with a series to a row."""

import re
from dataclasses import dataclass
from functools import reduce
from itertools import zip_longest

import numpy as np
import pandas as pd

from macrodrift.data.reading import keys
from macrodrift.data.reading.axes import are_chosen_years, evenly_stepped
from macrodrift.data.reading.cells import (
    Sheet,
    each,
    filled_forward,
    is_number,
    is_word,
    spread,
    text_of,
)
from macrodrift.data.reading.dates import is_date, parse_date, part_of_year, starts_like_date
from macrodrift.data.reading.entry import Entry, Table
from macrodrift.data.reading.parts import (
    are_named_parts,
    are_years,
    grid_entry,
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


def _banners_from(sheet: Sheet, first: Banner) -> list[Banner]:
    """The first, and that of each table below it."""
    banners = [first]
    for row in _likely_rows(sheet.cells[:, first.columns[:2]]):
        later = _banner(sheet, row) if row > banners[-1].last else None
        if later and _starts_table(sheet, banners[-1], first, later):
            banners.append(later)
    return banners


def _likely_rows(pairs: np.ndarray) -> list[int]:
    """From two cells of each row: in a bulk file, thousands of values such as 1850 could be dates."""
    times = each(lambda cell: stamp.time if (stamp := parse_date(cell)) else np.nan, pairs, float)
    near = np.abs(times[:, 0] - times[:, 1]) <= 10
    alone = (times[:, ::-1] > 0) & (pairs == "")
    return np.flatnonzero(near | alone.any(axis=1)).tolist()


def _starts_table(sheet: Sheet, last: Banner, first: Banner, later: Banner) -> bool:
    """A row of values can count 1990, 1991, 1992 too, but has a label of its own."""
    stub = slice(0, later.columns[0])
    own = sheet.cells[later.first, stub]
    return (
        not all(map(is_number, later.dates[later.columns]))
        or (own == "").all()
        or (own == sheet.cells[first.first, stub]).all()
        or (
            later.first > last.last + 1
            and not any(map(is_number, sheet.cells[later.first - 1, later.columns]))
        )
        or (len(later.columns) > 3 and sheet.lines[later.first] > sheet.lines[later.first - 1] + 1)
    )


def entries_across(sheet: Sheet, first: Banner) -> list[Entry]:
    banners = _banners_from(sheet, first)
    ends = [later.first for later in banners[1:]] + [len(sheet.cells)]
    tables = zip(banners, ends, strict=True)
    entries = [entry for banner, end in tables for entry in _entries(sheet, banner, end)]
    return _with_pieces_joined(entries) if banners[1:] else entries


def _with_pieces_joined(entries: list[Entry]) -> list[Entry]:
    """A table that is too wide for a page goes on below, with the same rows and other dates."""
    whole: list[Entry] = []
    latest: dict[tuple[object, ...], Entry] = {}
    for entry in entries:
        key = entry.name, entry.section, *entry.labels
        last = latest.get(key)
        if last and _goes_on(last, entry):
            places = [
                np.broadcast_arrays(own.rows, own.columns, own.dates) for own in (last, entry)
            ]
            rows, columns, dates = map(np.concatenate, zip(*places, strict=True))
            order = np.argsort([stamp.time if (stamp := parse_date(d)) else 0 for d in dates])
            last.rows, last.columns, last.dates = rows[order], columns[order], dates[order]
            last.table.width = max(last.table.width, entry.table.width)
        else:
            latest[key] = entry
            whole.append(entry)
    return whole


def _goes_on(last: Entry, entry: Entry) -> bool:
    """Titles may differ in their dates, or in a word that says the table is continued."""
    first, later = (re.sub(r"(?i)\W*cont\w*\W*$|[\W\d]", "", e.table.title) for e in (last, entry))
    kinds = {stamp.kind for own in (last, entry) if (stamp := parse_date(own.dates[0]))}
    return later in ("", first) and len(kinds) == 1 and set(last.dates).isdisjoint(entry.dates)


def _entries(sheet: Sheet, banner: Banner, end: int) -> list[Entry]:
    below = np.arange(banner.last + 1, end)
    strands = _strands(sheet, banner)
    columns = np.sort(np.concatenate(list(strands.values())))
    stubs = [c for c in range(sheet.cells.shape[1]) if c < columns[0] or c > columns[-1]]
    is_series = _holds_values(sheet.cells[banner.last + 1 : end], columns, stubs)
    rows = below[is_series]
    if not rows.size:
        return []
    above = [cell for cell in sheet.cells[banner.first - 1] if cell != ""] if banner.first else []
    title = text_of(above[0]) if len(above) == 1 else ""
    table = Table(
        sheet, int(sheet.widths[banner.first : banner.last + 1].max()), title, across=True
    )
    table.undated = {
        column: text_of(cell)
        for column, cell in enumerate(banner.dates)
        if not is_date(cell)
        and column not in columns
        and _lacks_its_date(text_of(cell), column > columns[0])
    }
    labels = _label_columns(sheet, banner, rows, stubs)
    dates = filled_forward(banner.dates)
    parts = next((cells for cells in labels if are_named_parts(spread(cells), 4)), None)
    if parts is not None and are_years(dates[columns], parts) and len(set(parts)) == len(parts):
        named = each(lambda cell: part_of_year(cell) is not None, parts, bool)
        return [
            grid_entry(
                "", (title,), table, columns, dates[columns], list(rows[named]), parts[named]
            )
        ]

    names = _names(labels, len(rows))
    captions = np.full(len(below), "", object)
    for at in np.flatnonzero(~is_series)[:5000]:
        captions[at] = next((text_of(c) for c in sheet.cells[below[at], stubs] if is_word(c)), "")
    sections = filled_forward(captions)[is_series]
    entries = []
    for strand, own in strands.items():
        when, extra = dates[own], (strand,) * bool(strand)
        for row, name, section, *given in zip(rows.tolist(), names, sections, *labels, strict=True):
            whole = f"{name}.{strand}" if strand else name
            entries.append(Entry(whole, (*given, *extra), table, row, own, when, section=section))
    return entries


def _lacks_its_date(heading: str, among_dates: bool) -> bool:
    """Whether a number under this heading would be an observation, and not a label."""
    unnamed = not heading or any(map(str.isdigit, heading))
    return (
        (among_dates and unnamed)
        or starts_like_date(heading)
        or bool(part_of_year(heading) and heading[-1:].isdigit())
    )


def _strands(sheet: Sheet, banner: Banner) -> dict[str, np.ndarray]:
    """The columns of each series in a row. There are several where each date has, say, men and women."""
    start = banner.columns[0]
    spanned = np.flatnonzero(each(is_date, filled_forward(banner.dates), bool))
    under = sheet.cells[min(banner.last + 1, len(sheet.cells) - 1)]
    merged = spanned[(banner.dates[spanned] != "") | each(is_word, under[spanned], bool)]
    words = each(is_word, under[merged], bool).all() and len(merged) > len(banner.columns)
    columns = merged if words else banner.columns
    when = pd.factorize(filled_forward(banner.dates)[columns])[0]
    if keys.count(when) < len(when):
        for row in (banner.last + 1, *range(banner.first - 1, max(banner.first - 4, -1), -1)):
            if row >= len(sheet.cells) or any(map(is_number, sheet.cells[row, columns])):
                continue
            captions = each(text_of, filled_forward(sheet.cells[row, start:]))[columns - start]
            if keys.count(keys.refined(when, captions)) == len(when):
                return {
                    caption: columns[captions == caption] for caption in dict.fromkeys(captions)
                }
    return {"": banner.columns}


def _holds_values(cells: np.ndarray, columns: np.ndarray, stubs: list[int]) -> np.ndarray:
    """Which rows are series, if only empty ones, and not captions, units or footnotes."""
    filled = cells[:, columns] != ""
    first = cells[np.arange(len(cells)), columns[filled.argmax(axis=1)]]
    series = ~each(is_word, first, bool)
    for row in np.flatnonzero(~series):
        series[row] = any(map(is_number, cells[row, columns]))
    labelled = (cells[:, stubs] != "").sum(axis=1) > 2
    return series & (filled.any(axis=1) | labelled)


def _label_columns(
    sheet: Sheet, banner: Banner, rows: np.ndarray, stubs: list[int]
) -> list[np.ndarray]:
    labels = []
    for column in stubs:
        cells, heading = each(text_of, sheet.cells[rows, column]), text_of(banner.dates[column])
        if "\\" in heading and "," in heading:
            # Eurostat packs a series' codes into one cell, under freq,unit,geo\TIME_PERIOD.
            codes = zip_longest(*(cell.split(",", 30) for cell in cells), fillvalue="")
            labels += [each(str.strip, np.array(column, object)) for column in codes]
        elif (cells != "").any() and (
            (column < banner.columns[0] and not starts_like_date(heading))
            or any(map(is_word, cells[:50]))
        ):
            labels.append(cells)
    if len(labels) > 1 and keys.count(keys.grouped(labels[1:], np.zeros(len(rows), int))) < len(
        rows
    ):
        labels[:-1] = map(keys.unmerged, labels[:-1])
    return labels


def _names(labels: list[np.ndarray], count: int) -> np.ndarray:
    """From the fewest labels that tell the rows apart. Line numbers and numeric codes come last."""
    worded = [cells for cells in labels if not all(is_number(c) or not c for c in spread(cells))]
    usable = worded or labels
    if not usable:
        return np.full(count, "", object)
    chosen = keys.distinguishing(dict(enumerate(usable)), np.zeros(count, int)) or [0]
    return reduce(lambda names, more: names + "." + more, (usable[key] for key in chosen))
