"""The series of a table whose dates run down: side by side, stacked under keys, or a year to a row."""

import re

import numpy as np
import pandas as pd

from macrodrift.data.reading import headings
from macrodrift.data.reading.axes import Axis
from macrodrift.data.reading.blocks import Block
from macrodrift.data.reading.cells import (
    Sheet,
    each,
    filled_forward,
    folded,
    is_missing,
    is_number,
    spread,
    text_of,
)
from macrodrift.data.reading.dates import is_date, part_of_year
from macrodrift.data.reading.entry import Entry, Table
from macrodrift.data.reading.keys import Panel
from macrodrift.data.reading.parts import are_named_parts, are_years, grid_entry, year_in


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
        sheet,
        header.width,
        block.title,
        time_heading=axis.heading,
        undated=block.undated,
        roster=any(_is_roster(cells[c], names[c]) for c in worded if c < max(numeric, default=0)),
        notices=axis.notices + block.notices + _unread_dates(cells, worded, numeric, axis),
    )

    panel = Panel(cells, names, dates, worded, numeric)
    values = _value_columns(cells, names, numeric, axis, panel)
    spare = [c for c in numeric + blank if c not in values and c not in panel.keys]
    if panel.keys:
        spare = [c for c in spare if c not in blank and not panel.is_steady(c)]
    parts = _grid_columns(names, list(cells))
    parts = (
        parts if parts and (any(map(year_in, dates[:3])) or are_years(dates, names[parts])) else []
    )
    if parts:
        values, spare = [], values + spare
    identifiers = (
        panel.shared[c][0]
        for c in cells
        if headings.is_identifier_heading(names[c]) and names[c].lower().startswith("series")
    )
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


class Header:
    """The names and labels that a table's header rows give to its columns.

    `names` has one for each column of the sheet, and "" where there is none.
    """

    def __init__(self, sheet: Sheet, axis: Axis, block: Block, values: list[int]) -> None:
        rows = [row for row in block.header if row not in block.undated]
        # A key above the table has a row for each series, which says nothing of the column below it.
        stubs = {row: text_of(sheet.cells[row, axis.column]) for row in rows[:-1]}
        names = {text_of(cell) for row in rows[-1:] for cell in sheet.cells[row, values]} - {""}
        key = [row for row, stub in stubs.items() if stub and _named_by(stub, names)]
        key = key if len(key) > 1 or len(key) == len(values) else []
        self._key = {name: sheet.cells[row] for row in key for name in _named_by(stubs[row], names)}
        key += [
            row
            for row, stub in stubs.items()
            if not headings.is_time_heading(stub)
            and any(map(headings.is_label_heading, sheet.cells[row, values[:1]]))
        ]
        rows = [row for row in rows if row > max(key, default=-1)]
        # Nor does any other table that is parted from this one by a blank line and a title.
        lines = sheet.lines
        titles = (
            [
                r
                for r in range(rows[0] + 1, rows[-1])
                if r not in block.header and lines[r] > lines[r - 1] + 1
            ]
            if rows
            else []
        )
        if titles and len(values) > 1:
            rows = [row for row in rows if row > titles[-1]]
        self._cells = each(text_of, sheet.cells[rows])
        self.names = np.full(sheet.cells.shape[1], "", object)
        self.width, self._captions = sheet.cells.shape[1], self._cells[:0]
        self._preamble: list[str] = []
        if not rows:
            return
        at = max(range(len(rows)), key=lambda at: (*_merit(self._cells[at], axis, values), at))
        self.names = self._cells[at].copy()
        self.width = int(sheet.widths[rows[at:]].max())
        apart = _preamble(self._cells[:at], lines[rows[: at + 1]], axis, values, bool(key))
        # What is said of the whole table must not single out the column that it stands over.
        self._preamble = [] if key else self._cells[apart][:, values].ravel().tolist()
        self._cells, at = np.delete(self._cells, apart, axis=0), at - len(apart)
        for row in self._cells[::-1]:
            self.names[values] = np.where(self.names[values] == "", row[values], self.names[values])
        if len(set(self.names[values])) < len(values):
            self._tell_apart(at, values)
        else:
            # Nor must a caption that spans several.
            self._captions = self._cells[:at].copy()
            for row in self._captions:
                row[values] = filled_forward(row[values])

    def _tell_apart(self, at: int, values: list[int]) -> None:
        """By the other rows, in which a caption may span several columns."""
        names = self.names[values]
        for other in sorted(
            set(range(len(self._cells))) - {at}, key=lambda row: abs(row - at + 0.1)
        ):
            row = self._cells[other]
            if other < at and row[values[0]]:
                row[values[0] :] = filled_forward(row[values[0] :])
            pairs = (row[values], names) if other < at else (names, row[values])
            longer = np.array(
                [".".join(filter(None, pair)) for pair in zip(*pairs, strict=True)], object
            )
            if len(set(longer)) > len(set(names)):
                names = longer
        repeated = [list(self.names[values]).count(name) > 1 for name in self.names[values]]
        self.names[values] = np.where(repeated, names, self.names[values])

    def labels(self, column: int) -> tuple[str, ...]:
        own = [cell for cell in self._cells[:, column] if cell]
        # A long name is sometimes broken over the rows.
        runs = [
            " ".join(own[start:stop]) for start, stop in ((0, None), (0, -1), (1, None), (-2, None))
        ]
        keyed = [text_of(cell) for name in own for cell in self._key.get(name, ())]
        own += [*keyed, *(runs if 1 < len(own) < 6 else []), *self._captions[:, column]]
        return tuple(dict.fromkeys(filter(None, own + self._preamble)))


def _named_by(code: str, names: set[str]) -> set[str]:
    """The names that a key's code stands for: itself, or else such as GDP_AT for "at"."""
    pattern = re.compile("{0}([_.].+)?|.+[_.]{0}".format(re.escape(folded(code))))
    return {code} & names or {name for name in names if pattern.fullmatch(folded(name))}


def _preamble(
    cells: np.ndarray, lines: np.ndarray, axis: Axis, values: list[int], keyed: bool
) -> list[int]:
    """Of the rows over the names, those that do not speak of the columns one by one.

    They start with a word of their own, and stop short of the last column or belong to another
    table: a key, or whatever stands above a blank line.
    """
    stubs = cells[:, axis.column]
    known = [headings.is_description(stub) or headings.is_label_heading(stub) for stub in stubs]
    parted = max(np.flatnonzero(np.diff(lines) > 1) + 1, default=0)
    return [
        at
        for at, filled in enumerate(cells[:, values] != "")
        if stubs[at]
        and (
            (not filled.all() and filled[: filled.sum()].all())
            or (keyed and not known[at])
            or (at < parted and 2 * sum(known[:parted]) <= parted)
        )
    ]


def _merit(row: np.ndarray, axis: Axis, values: list[int]) -> tuple[bool, bool, bool, bool, int]:
    """Of a row as the one with the names."""
    cells = [cell for cell in row[values] if cell]
    stub = row[axis.column]
    names = {cell for cell in cells if not is_number(cell) and not headings.is_unit(cell)}
    return (
        are_named_parts(row[values], 4),
        headings.is_time_heading(stub) and bool(cells) and not all(map(headings.is_unit, cells)),
        headings.is_identifier_heading(stub) and len(cells) == len(values),
        not headings.is_description(stub) and bool(names),
        len(cells) * bool(names),
    )
