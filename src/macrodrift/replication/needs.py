"""How a claim says that the run lacks the data to judge it."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from macrodrift.data.series import Dated, period

MISSING = "A value that it needs is missing from this run."


class CannotJudge(Exception):
    """Its message is a sentence for the reader, which says what is lacking."""


def require(condition: object, otherwise: str) -> None:
    if not condition:
        raise CannotJudge(otherwise)


def is_given(data: Any, gaps_allowed: bool = False) -> bool:
    """Whether a value, or a collection of any depth, is neither empty nor missing."""
    if isinstance(data, Mapping | list | tuple):
        parts = data.values() if isinstance(data, Mapping) else data
        known = np.array([is_given(part, gaps_allowed) for part in parts])
    else:
        known = np.asarray(pd.notna(data))
    return bool(known.any() and (gaps_allowed or known.all()))


def window(data: Dated, first: str | None = None, last: str | None = None) -> Dated:
    """The complete rows between two dates, which the sample must reach. None leaves an end open."""
    known = data.dropna()
    require(len(known), "A series that it needs is missing from this run.")
    dates = known.index
    start = period(first).asfreq(dates.freq, "start") if first else dates[0]
    end = period(last).asfreq(dates.freq, "end") if last else dates[-1]
    span = " ".join(([f"from {first}"] if first else []) + ([f"to {last}"] if last else []))
    require(
        dates[0] <= start <= end <= dates[-1],
        f"It needs data {span}, and the sample runs from {dates[0]} to {dates[-1]}.",
    )
    inside = known.loc[start:end]
    require(len(inside), f"It needs data {span}, and the sample omits them.")
    return inside
