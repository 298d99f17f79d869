"""Tables as tidy rows, one for each cell, so that the scorecard and the report read the same file."""

import math
from collections.abc import Iterable
from typing import Any

import pandas as pd

COLUMNS = (
    *("stub", "panel", "row", "column", "value", "text"),
    *("id", "quotes", "variant", "spread", "replications", "low", "high"),
)


def number(value: float, digits: int) -> str:
    if math.isnan(value):
        return ""
    return "∞" if value == math.inf else f"{value:z.{digits}f}"


class Table:
    """`stub` heads the row labels. A cell's `id` is joined to `prefix` to name a printed number."""

    def __init__(self, stub: str = "", prefix: str = "") -> None:
        self.stub, self.prefix, self.panel = stub, prefix, ""
        self._cells: list[dict[str, Any]] = []

    def add(
        self,
        row: object,
        column: object,
        value: float | str,
        digits: int = 2,
        id: str | None = None,
        mark: str = "",
        **scoring: Any,
    ) -> None:
        """`mark` follows the number in the report. `scoring` may hold:

        quotes: the id of a printed number that the report shows in this cell.
        variant: "slip" if the value repeats a slip of the paper.
        spread, replications: a simulated value's standard error is spread/√replications.
        low, high: the central 99% of a distribution from which the paper printed one draw.
        """
        text = value if isinstance(value, str) else number(float(value), digits)
        self._cells.append(
            {
                "stub": self.stub,
                "panel": self.panel,
                "row": str(row),
                "column": str(column),
                "value": math.nan if isinstance(value, str) else float(value),
                "text": text + mark if text else "",
                "id": f"{self.prefix}.{id}" if id else "",
                **scoring,
            }
        )

    def line(
        self, row: str, value: float | str, digits: int = 2, id: str | None = None, **more: Any
    ) -> None:
        """A row of a table that has one column."""
        self.add(row, "Ours", value, digits, id, **more)

    def frame(self) -> pd.DataFrame:
        return pd.DataFrame(self._cells, columns=list(COLUMNS))


def share_scoring(share: float, replications: int) -> dict[str, Any]:
    return {"spread": math.sqrt(share * (1 - share)), "replications": replications}


def grid(table: pd.DataFrame, panel: str | None = None, of: str = "value") -> pd.DataFrame:
    """A table, or the panel whose name starts with `panel`, back in rows and columns."""
    cells = table if panel is None else table[table["panel"].str.startswith(panel)]
    wide = cells.pivot(index="row", columns="column", values=of)
    return wide.loc[cells["row"].unique(), cells["column"].unique()]


def by_id(*tables: pd.DataFrame) -> pd.Series:
    cells = pd.concat(tables)
    return cells[cells["id"] != ""].set_index("id")["value"]


def listed(values: Iterable[float], digits: int = 2) -> str:
    """Numbers in a sentence: "a, b and c"."""
    *first, last = (number(value, digits) or "nan" for value in values)
    return f"{', '.join(first)} and {last}" if first else last


def window_label(first: int, last: int, index: pd.PeriodIndex) -> str:
    """A span of years, and how much of it the sample covers if not all."""
    start, end = index[0], index[-1]
    if start.year > last or end.year < first:
        return f"{first}–{last}, outside the sample"
    return (
        f"{first}–{last}"
        + f", from {start}" * (start.year > first)
        + f", to {end}" * (end.year < last)
    )
