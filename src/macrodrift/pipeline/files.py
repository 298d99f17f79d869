"""How steps' results are stored: tidy CSV, JSON and text."""

from pathlib import Path
from typing import Any

import pandas as pd

from macrodrift.storage import read_json, to_json, write_whole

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


def read_table(path: Path) -> pd.DataFrame:
    """A `period` column becomes the index."""
    table = pd.read_csv(
        path,
        dtype=dict.fromkeys(_TEXT_COLUMNS, str),
        keep_default_na=False,
        na_values=[""],
    )
    table = table.fillna({column: "" for column in _TEXT_COLUMNS if column in table})
    if "period" in table:
        dates = table.pop("period")
        table.index = pd.PeriodIndex(dates, freq=pd.Period(dates[0]).freq, name="period")
    return table


def load(path: Path) -> Any:
    return read_table(path) if path.suffix == ".csv" else read_json(path)


def save(result: Any, path: Path) -> None:
    if isinstance(result, str | bytes):
        write_whole(path, result)
    elif isinstance(result, pd.Series | pd.DataFrame):
        dated = isinstance(result.index, pd.PeriodIndex)
        write_whole(path, result.to_csv(index=dated, index_label="period", lineterminator="\n"))
    else:
        write_whole(path, to_json(result))
