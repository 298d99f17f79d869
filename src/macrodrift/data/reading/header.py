"""The names and labels that a table's header rows give to its columns."""

import numpy as np

from macrodrift.data.reading import headings
from macrodrift.data.reading.axes import Axis
from macrodrift.data.reading.blocks import Block
from macrodrift.data.reading.cells import Sheet, each, filled_forward, text_of
from macrodrift.data.reading.numerals import is_number
from macrodrift.data.reading.parts import are_named_parts


class Header:
    """`names` has one for each column of the sheet, and "" where there is none."""

    def __init__(self, sheet: Sheet, axis: Axis, block: Block, values: list[int]) -> None:
        rows = [row for row in block.header if row not in block.undated]
        # A key above the table has a row for each series, which says nothing of the column below it.
        names = set(sheet.cells[rows[-1], values]) - {""} if rows else set()
        key = [row for row in rows[:-1] if sheet.cells[row, axis.column] in names]
        keyed = len(key) > 1 or len(key) == len(values)
        self._key = {
            text_of(sheet.cells[row, axis.column]): sheet.cells[row] for row in key if keyed
        }
        if keyed:
            rows = [row for row in rows if row > key[-1]]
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
        self.width = sheet.cells.shape[1]
        if not rows:
            return
        at = max(range(len(rows)), key=lambda at: (*_merit(self._cells[at], axis, values), at))
        self.names = self._cells[at].copy()
        self.width = int(sheet.widths[rows[at:]].max())
        for row in self._cells[::-1]:
            self.names[values] = np.where(self.names[values] == "", row[values], self.names[values])
        if len(set(self.names[values])) < len(values):
            self._tell_apart(at, values)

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
        return tuple(dict.fromkeys(filter(None, own + keyed + (runs if 1 < len(own) < 6 else []))))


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
