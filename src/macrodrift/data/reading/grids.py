"""One series laid out as a grid, with years along one side and months or quarters along the other."""

import numpy as np

from macrodrift.data.reading.cells import each, text_of
from macrodrift.data.reading.entry import Entry, Table
from macrodrift.data.reading.parts import year_in


def grid_entry(
    name: str,
    labels: tuple[str, ...],
    table: Table,
    year_lines: np.ndarray,
    years: np.ndarray,
    part_lines: list[int],
    parts: np.ndarray,
) -> Entry:
    """The lines are the rows and columns, or the columns and rows, that hold each year and part."""
    year = np.repeat(each(lambda cell: year_in(cell) or text_of(cell), years), len(parts))
    dates = year + " " + np.tile(parts, len(years))
    lines = np.repeat(year_lines, len(parts)), np.tile(part_lines, len(years))
    rows, columns = lines[::-1] if table.across else lines
    # The months of the last year that are still to come are no part of the series.
    latest = year == year.max()
    known = np.flatnonzero(latest & (table.sheet.cells[rows, columns] != ""))
    kept = ~latest | (np.arange(len(dates)) <= known.max(initial=-1))
    return Entry(name, labels, table, rows[kept], columns[kept], dates[kept])
