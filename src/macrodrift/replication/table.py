"""Tables as tidy rows, one for each cell, so that the scorecard and the report read the same file."""

import math
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import pandas as pd

COLUMNS = (
    *("stub", "panel", "row", "column", "value", "text"),
    *("id", "quotes", "variant", "spread", "replications", "low", "high"),
    *("panel_id", "row_id", "column_id", "null_low", "null_high"),
)
AXES = ("panel", "row", "column")
_ID = re.compile(r"[A-Za-z0-9_.+-]+")
_NAMES_A_PVALUE = re.compile(r"\bp\b")


class Label(NamedTuple):
    """A panel, row or column: the id by which code finds it, and the text that readers see."""

    id: str
    text: str


OURS = Label("ours", "Ours")


def labelled(heading: object) -> Label:
    """A bare key, such as 5, "QLR" or "France", is its own id. Other bare text has none."""
    if isinstance(heading, Label):
        return Label(str(heading.id), heading.text)
    text = str(heading)
    return Label(text if _ID.fullmatch(text) else "", text)


def number(value: float, digits: int) -> str:
    if math.isnan(value):
        return ""
    return "∞" if value == math.inf else f"{value:z.{digits}f}"


class Table:
    """`stub` heads the row labels. A cell's `id` is joined to `prefix` to name a printed number.

    The `panel`, and a cell's row and column, take a `Label` wherever code or prose looks them up.
    """

    def __init__(self, stub: str = "", prefix: str = "") -> None:
        self.stub, self.prefix = stub, prefix
        self.panel: Label | str = ""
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
        null_low, null_high: the same range under the design in which nothing changes.
        """
        if unknown := scoring.keys() - set(COLUMNS):
            raise TypeError(f"A cell has no field {', '.join(sorted(unknown))}.")
        headings = dict(zip(AXES, map(labelled, (self.panel, row, column)), strict=True))
        text = value if isinstance(value, str) else number(float(value), digits)
        if re.fullmatch(r"0\.0+", text) and any(
            _NAMES_A_PVALUE.search(label.text) for label in headings.values()
        ):
            # No p-value is zero.
            text = f"< {text[:-1]}1"
        self._cells.append(
            {
                "stub": self.stub,
                **{axis: label.text for axis, label in headings.items()},
                **{f"{axis}_id": label.id for axis, label in headings.items()},
                "value": math.nan if isinstance(value, str) else float(value),
                "text": text + mark if text else "",
                "id": f"{self.prefix}.{id}" if id else "",
                **scoring,
            }
        )

    def line(
        self, row: object, value: float | str, digits: int = 2, id: str | None = None, **more: Any
    ) -> None:
        """A row of a table that has one column."""
        self.add(row, OURS, value, digits, id, **more)

    def row(
        self, row: object, values: Mapping[Any, Any], digits: int = 2, draws: int | None = None
    ) -> None:
        """A cell for each column. With `draws`, the values are shares of so many replications."""
        for column, value in values.items():
            self.add(row, column, value, digits, **(share_scoring(value, draws) if draws else {}))

    def frame(self) -> pd.DataFrame:
        return pd.DataFrame(self._cells, columns=list(COLUMNS))


def share_scoring(share: float, replications: int) -> dict[str, Any]:
    return {"spread": math.sqrt(share * (1 - share)), "replications": replications}


def window_label(first: int, last: int, index: pd.PeriodIndex) -> str:
    """A span of years, and how much of it the sample covers if not all."""
    start, end = index[0], index[-1]
    if start.year > last or end.year < first:
        return f"{first}–{last}, outside the sample"
    return (
        f"{first}–{last}"
        + (f", from {start}" if start.year > first else "")
        + (f", to {end}" if end.year < last else "")
    )
