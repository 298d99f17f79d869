"""The series of a table whose dates run down: side by side, stacked under keys, or a year to a row."""

import re

import numpy as np
import pandas as pd

from macrodrift.data.reading import headings
from macrodrift.data.reading.axes import Axis
from macrodrift.data.reading.blocks import Block
from macrodrift.data.reading.cells import Sheet, spread, text_of
from macrodrift.data.reading.dates import is_date
from macrodrift.data.reading.entry import Entry, Table
from macrodrift.data.reading.header import Header
from macrodrift.data.reading.numerals import is_missing, is_number
from macrodrift.data.reading.panel import Panel
from macrodrift.data.reading.parts import grid_entry, is_grid
from macrodrift.data.reading.period_names import part_of_year


def entries_down(sheet: Sheet, axis: Axis, block: Block) -> list[Entry]:
    rows = block.rows
    dates = axis.dates[rows]
    cells = {c: sheet.cells[rows, c] for c in axis.span if c != axis.column and c not in axis.parts}
    numeric = [c for c in cells if _is_numeric(cells[c])]
    blank = [c for c in cells if c not in numeric and all(map(is_missing, pd.unique(cells[c])))]
    worded = sorted(set(cells) - {*numeric, *blank})
    header = Header(sheet, axis, block, numeric or list(cells))
    names = header.names
    if sheet.delimiter and any(names[c] for c in cells):
        # Numbers beyond the header are no series, but cells that have shifted.
        numeric = [column for column in numeric if column < header.width]
    table = Table(
        sheet, header.width, block.title, time_heading=axis.heading, undated=block.undated
    )
    table.roster = any(
        _is_roster(cells[c], names[c]) for c in worded if c < max(numeric, default=0)
    )
    table.notices = axis.notices + block.notices + _unread_dates(cells, worded, numeric, axis)

    panel = Panel(cells, names, dates, worded, numeric)
    values = _value_columns(cells, names, numeric, axis, panel)
    spare = [c for c in numeric + blank if c not in values and c not in panel.keys]
    if panel.keys:
        spare = [c for c in spare if c not in blank and not panel.is_steady(c)]
    parts = _grid_columns(names, list(cells))
    parts = parts if parts and is_grid(dates, names[parts]) else []
    if parts:
        values, spare = [], values + spare
    identifiers = (panel.shared[c][0] for c in cells if _is_series_id(names[c]))
    identifier = next(identifiers, block.series_id)
    own_labels = {column: header.labels(column) for column in [*values, *spare, *parts[:1]]}
    labelling = [shared for column, shared in panel.shared.items() if column not in values + parts]

    entries = []
    for group, stack in enumerate(panel.stacks):
        words = [panel.shared[column][group] for column in panel.keys]
        labels = (*(shared[group] for shared in labelling), block.title)
        own_rows, when = rows[stack], dates[stack]
        if parts:
            labels += tuple(label for label in own_labels[parts[0]] if not part_of_year(label))
            name = ".".join(words) or identifier
            entries.append(grid_entry(name, labels, table, own_rows, when, parts, names[parts]))
        for column in values + spare:
            own, aside = names[column] or f"column {column + 1}", column not in values
            name = ".".join([*words, own] if aside or len(values) > 1 else words)
            if not words and len(values) == 1 and not aside:
                name = identifier if headings.is_value_heading(own) else own
            given = (own, *own_labels[column], *(() if aside else labels))
            entries.append(
                Entry(name, given, table, own_rows, column, when, aside or panel.is_list)
            )
    return entries


def _grid_columns(names: np.ndarray, columns: list[int]) -> list[int]:
    """Those of the months or quarters, if the table has a year to a row. M1 to M4 are money."""
    named = {c: part for c in columns if (part := part_of_year(names[c]))}
    parts = [c for c, (kind, _) in named.items() if kind in ("month", "quarter")]
    money = all(re.fullmatch(r"m\d", names[c].lower()) for c in parts)
    return parts if len({named[c] for c in parts}) >= 4 and not money else []


def _value_columns(
    cells: dict[int, np.ndarray], names: np.ndarray, numeric: list[int], axis: Axis, panel: Panel
) -> list[int]:
    """Less the columns of keys, codes, counters and the same dates again."""
    free = [c for c in cells if c not in panel.keys and c not in axis.echoes]
    main = [c for c in free if headings.is_value_heading(names[c])]
    # After other measurements, "value" is just one more.
    measured = [c for c in numeric if main and c < main[0] and c in free and not panel.is_steady(c)]
    if any("." in text_of(cell) for c in measured for cell in cells[c][:20]):
        main = []
    if main and (panel.keys or axis.parts or "obs" in names[main[0]].lower()):
        return main[:1]
    values = [
        c
        for c in free
        if c in numeric and not (c < axis.column and _is_counter(cells[c], names[c]))
    ]
    # In a table of records, a number that never changes is a code.
    coded = [c for c in values if c not in main and (main or panel.keys or c < axis.column)]
    return [c for c in values if not (c in coded and panel.is_steady(c))] or values or free[:1]


def _is_numeric(cells: np.ndarray) -> bool:
    present = [cell for cell in spread(cells, 150) if not is_missing(cell)]
    present = present or [cell for cell in pd.unique(cells)[:100] if not is_missing(cell)]
    return 2 * sum(map(is_number, present)) >= len(present) > 0


def _is_counter(cells: np.ndarray, name: str) -> bool:
    """pandas and R number the rows, in a column without a name."""
    counts = [text_of(cell) for cell in cells[:50]]
    unnamed = not name or name.lower().startswith(("unnamed", "rownames"))
    return unnamed and all(map(str.isdecimal, counts)) and len(set(counts)) == len(counts)


def _is_roster(cells: np.ndarray, name: str) -> bool:
    texts = {cell for cell in cells[:200] if isinstance(cell, str) and cell[:1].isalpha()}
    names = [text for text in texts if not part_of_year(text) and not re.search(r"\d{4}", text)]
    return len(names) > 0.8 * len(cells[:200]) and not headings.is_remark_heading(name)


def _is_series_id(name: str) -> bool:
    return headings.is_identifier_heading(name) and name.lower().startswith("series")


def _unread_dates(
    cells: dict[int, np.ndarray], worded: list[int], numeric: list[int], axis: Axis
) -> list[str]:
    """A second table whose dates cannot be read would otherwise pass for part of the first."""
    notices = []
    for column in worded:
        if numeric and axis.column < numeric[0] < column < numeric[-1]:
            texts = [text_of(cell) for cell in cells[column][:50] if cell != ""]
            unread = {text for text in texts if re.search(r"\d{4}", text) and not is_date(text)}
            if len(unread) > 0.8 * len(texts):
                notices.append(
                    f"Column {column + 1} may hold dates, such as {texts[0]!r}, that cannot be read. "
                    f"Every series is dated by column {axis.column + 1}."
                )
    return notices
