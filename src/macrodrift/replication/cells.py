"""Finding a table's cells by the ids of their panel, row and column."""

import numpy as np
import pandas as pd

from macrodrift.errors import InputError, suggestion
from macrodrift.replication.table import AXES, OURS, labelled


class UnknownCell(InputError):
    """An id that the table does not have."""


class Cells:
    """A table from `Table.frame` or from its file. Ids are text, even those that are numbers.

    `of` is a column of the file, or "error" for the standard error of a simulated value.
    """

    def __init__(self, table: pd.DataFrame, name: str = "The table") -> None:
        # In files written without ids, the labels that can be their own id still are.
        ids = {
            f"{axis}_id": [labelled(text).id for text in table[axis]]
            for axis in AXES
            if f"{axis}_id" not in table
        }
        self._name = name
        self._cells = table.assign(**ids, error=table["spread"] / np.sqrt(table["replications"]))

    def panel(self, id: object) -> "Cells":
        return Cells(self._where(self._cells, "panel", id), f"{self._name}'s panel {id}")

    def row(self, id: object, of: str = "value") -> pd.Series:
        """By column id."""
        return self._along(self._where(self._cells, "row", id), "column")[of]

    def column(self, id: object = OURS.id, of: str = "value") -> pd.Series:
        """By row id."""
        return self._along(self._where(self._cells, "column", id), "row")[of]

    def value(self, row: object, column: object = OURS.id, of: str = "value") -> float:
        return float(self._cell(row, column)[of])

    def text(self, row: object, column: object = OURS.id) -> str:
        return str(self._cell(row, column)["text"])

    def grid(self, of: str = "value") -> pd.DataFrame:
        """Rows by columns, in the table's order."""
        columns = {id: self.column(id, of) for id in self._cells["column_id"].unique()}
        return pd.DataFrame(columns).reindex(self._cells["row_id"].unique())

    def _cell(self, row: object, column: object) -> pd.Series:
        cells = self._where(self._where(self._cells, "row", row), "column", column)
        if len(cells) > 1:
            raise InputError(f"{self._name} has several cells at {row}, {column}: name the panel.")
        return cells.iloc[0]

    def _where(self, cells: pd.DataFrame, axis: str, id: object) -> pd.DataFrame:
        ids = cells[f"{axis}_id"]
        if str(id) not in set(ids) - {""}:
            known = [name for name in ids.unique() if name]
            hint = suggestion(str(id), known) if known else f"Its {axis}s have no ids."
            raise UnknownCell(f"{self._name} has no {axis} with the id {id!r}. {hint}")
        return cells[ids == str(id)]

    def _along(self, cells: pd.DataFrame, axis: str) -> pd.DataFrame:
        ids = cells[f"{axis}_id"]
        if (ids == "").any():
            label = cells.loc[ids == "", axis].iloc[0]
            raise InputError(f"{self._name} gives its {axis} {label!r} no id.")
        if ids.duplicated().any():
            twice = ids[ids.duplicated()].iloc[0]
            raise InputError(f"{self._name} has the {axis} {twice} twice: name the panel.")
        return cells.set_index(ids.rename(None))
