"""From an entry's cells to a dated series, with a word on whatever is left out."""

import re

import numpy as np
import pandas as pd

from macrodrift.data.reading.calendar import require_time_series, stretches
from macrodrift.data.reading.cells import is_missing, is_number
from macrodrift.data.reading.entry import Entry, Places
from macrodrift.data.reading.numbers import numbers
from macrodrift.errors import InputError

_LONGEST = 200_000


class Observations:
    """`stretches` has one for each frequency at which the entry has values."""

    def __init__(self, entry: Entry) -> None:
        self.entry, table = entry, entry.table
        self.notices = list(table.notices)
        self._rows, self._columns = np.broadcast_arrays(entry.rows, entry.columns)
        if len(self._rows) > _LONGEST:
            raise InputError(
                f"the series has {len(self._rows):,} rows, and the limit is {_LONGEST:,}. If it is "
                "several series, it needs a column that tells them apart."
            )
        self._cells = table.sheet.cells[self._rows, self._columns]
        lines = table.sheet.lines[self._rows]
        self._places = Places("column", self._columns + 1) if table.across else Places("row", lines)
        self._require_cells_in_place(lines)
        valued = np.array([not is_missing(cell) for cell in self._cells], bool)
        if not valued.any():
            raise InputError(f"the series {entry.name!r} has no values.")
        self.stretches = stretches(
            entry.dates, valued, self._places, table.time_heading, self.notices
        )
        self._note_undated()

    def _require_cells_in_place(self, lines: np.ndarray) -> None:
        sheet, width = self.entry.table.sheet, self.entry.table.width
        for row in (
            np.unique(self._rows[sheet.widths[self._rows] > width]) if sheet.delimiter else ()
        ):
            if any(map(is_number, sheet.cells[row, width:])):
                raise InputError(
                    f"row {sheet.lines[row]}: it has more cells than the header. A number or a name "
                    f"with {sheet.delimiter!r} in it needs quotes."
                )
        short = sheet.unplaced.intersection(lines.tolist())
        # The last year of a grid just stops.
        grid = np.ndim(self.entry.rows) and np.ndim(self.entry.columns)
        if short := short - ({lines[np.argmax(self.entry.dates)]} if grid else set()):
            raise InputError(
                f"row {min(short)}: it has fewer cells than the others, and the columns are not lined "
                "up to show which is missing. Write NA in its place."
            )

    def _note_undated(self) -> None:
        table, sheet = self.entry.table, self.entry.table.sheet
        cells = sheet.cells.T if table.across else sheet.cells
        own = np.unique(self._rows if table.across else self._columns)
        lost = [at for at in sorted(table.undated) if any(map(is_number, cells[at, own]))]
        if lost:
            shown = ", ".join(
                f"{self._places.word} {at + 1 if table.across else sheet.lines[at]}"
                + (f" ({table.undated[at]!r})" if table.undated[at] else "")
                for at in lost[:4]
            )
            more = f" and {len(lost) - 4} more" if len(lost) > 4 else ""
            self.notices.append(f"Left out, with a number but no date: {shown}{more}.")

    def series(self, frequency: str, decimal: str | None, notices: list[str]) -> pd.Series:
        positions, index = self.stretches[frequency]
        table = self.entry.table
        require_time_series(index, table.roster, notices)
        dotted = bool(re.fullmatch(r"\d\d?\.\d\d?\.\d+", str(self.entry.dates[positions[0]])))
        places = self._places.only(positions)
        read = numbers(self._cells[positions], places, table.sheet, decimal, dotted, notices)
        if np.isnan(read).all():
            raise InputError(f"the series {self.entry.name!r} has no values.")
        series = pd.Series(read, index).sort_index()
        if frequency in "DW":
            return series
        return series.reindex(pd.period_range(index.min(), index.max()))
