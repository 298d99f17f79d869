"""One part of an analysis."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd


@dataclass(frozen=True)
class Section:
    """`numbers` are tables for the page and the files; `records` and `paths` are for the files.

    `caveats` qualify the finding and stand beside it. `figure` is Matplotlib's at first, and SVG
    once it is drawn. `sketch` is the figure for a console.
    """

    key: str
    title: str
    finding: str
    numbers: dict[str, pd.DataFrame]
    paths: pd.DataFrame = field(default_factory=pd.DataFrame)
    figure: Any = None
    caption: str = ""
    caveats: list[str] = field(default_factory=list)
    sketch: str = ""
    notes: list[str] = field(default_factory=list)
    records: dict[str, pd.DataFrame] = field(default_factory=dict)

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        return self.numbers | self.records
