"""How steps' results are stored: tidy CSV, JSON and text."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd

from macrodrift.data.storage import read_json, to_json, write_whole

# Labels stay text even when they look like numbers.
_TEXT_COLUMNS = (
    "period",
    "stub",
    "panel",
    "row",
    "column",
    "text",
    "id",
    "quotes",
    "printed",
    "variant",
    "panel_id",
    "row_id",
    "column_id",
    "formula",
    "place",
    "kind",
)
# A number with a sign, even with a mark or a bracket after it, is no formula.
_FORMULA = re.compile(r"'*(?:[=@\t\r]|[+-](?![\d.,%*†() ]*$).)")


def read_table(path: Path) -> pd.DataFrame:
    """A `period` column becomes the index."""
    table = pd.read_csv(
        path,
        dtype=dict.fromkeys(_TEXT_COLUMNS, str),
        keep_default_na=False,
        na_values=[""],
    )
    table = table.fillna({column: "" for column in _TEXT_COLUMNS if column in table})
    table = _with_text(table, lambda text: text.removeprefix("'") if _FORMULA.match(text) else text)
    if "period" in table:
        dates = table.pop("period")
        table.index = pd.PeriodIndex(dates, freq=pd.Period(dates[0]).freq, name="period")
    return table


def inert(table: Any) -> Any:
    """Text that a spreadsheet would run as a formula gets an apostrophe, which `read_table` drops."""
    if isinstance(table, pd.Series):
        return table
    return _with_text(table, lambda text: f"'{text}" if _FORMULA.match(text) else text)


def _with_text(table: pd.DataFrame, change: Callable[[str], str]) -> pd.DataFrame:
    table = table.rename(columns=lambda name: change(name) if isinstance(name, str) else name)
    for name in table.select_dtypes(exclude=["number", "bool"]):
        if changed := {
            v: change(v) for v in table[name].unique() if isinstance(v, str) and change(v) != v
        }:
            table[name] = table[name].replace(changed)
    return table


def load(path: Path) -> Any:
    return read_table(path) if path.suffix == ".csv" else read_json(path)


def save(result: Any, path: Path) -> None:
    if isinstance(result, str | bytes):
        write_whole(path, result)
    elif isinstance(result, pd.Series | pd.DataFrame):
        dated = isinstance(result.index, pd.PeriodIndex)
        write_whole(
            path, inert(result).to_csv(index=dated, index_label="period", lineterminator="\n")
        )
    else:
        write_whole(path, to_json(result))
