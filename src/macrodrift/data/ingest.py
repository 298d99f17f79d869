"""The step that turns an input's raw files into a clean series."""

from pathlib import Path
from typing import Any

import pandas as pd

from macrodrift.data import recipes, supplied


def ingest(
    files: list[Path],
    build: str,
    origin: dict[str, Any],
    column: str | None = None,
    obtained: str = "",
) -> pd.Series | pd.DataFrame:
    """`origin` and `obtained` describe the source. As settings they land in the step's record."""
    print(f"Source: {origin['about']}", (f"({obtained})" if obtained else ""))
    if build.startswith("supplied."):
        return getattr(supplied, build.removeprefix("supplied."))(*files, column=column)
    return getattr(recipes, build)(*files)
