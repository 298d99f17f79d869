"""What the layout stages hand on: each series' place in its sheet, and its labels."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from macrodrift.data.reading.cells import Sheet


@dataclass
class Table:
    """What the series of one block share."""

    sheet: Sheet
    width: int  # Of its header. A number beyond that shows that a row's cells have shifted.
    title: str = ""
    across: bool = False
    time_heading: str = ""
    # The rows (or, across, the columns) left out for lack of a date, and what stands in its place.
    undated: dict[int, str] = field(default_factory=dict)
    # Whether a column gives each row a name of its own, as in a list of firms.
    roster: bool = False
    notices: list[str] = field(default_factory=list)


@dataclass(slots=True)
class Entry:
    """One series, still as cells: `table.sheet.cells[rows, columns]`, each with one of `dates`."""

    name: str
    labels: tuple[str, ...]
    table: Table
    rows: np.ndarray | int
    columns: np.ndarray | int
    dates: np.ndarray
    # Read only when asked for by name: counters, codes and the like.
    aside: bool = False
    # What tells it from others of the same name, before the row or column has to.
    section: str = ""

    @property
    def setting(self) -> tuple[str, str, str]:
        """Its sheet, table and section by name."""
        return self.table.sheet.name, self.table.title, self.section


class Places(NamedTuple):
    """Where each observation stands, for messages."""

    word: str
    numbers: np.ndarray

    def at(self, position: int) -> str:
        return f"{self.word} {self.numbers[position]}"

    def only(self, positions: np.ndarray) -> "Places":
        return Places(self.word, self.numbers[positions])
