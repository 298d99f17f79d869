"""The updated edition's question for each paper: does its finding still hold?"""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import pandas as pd

from macrodrift.replication.table import Label, Table

_PUBLISHED = Label("published", "Published")


class Estimate(NamedTuple):
    """`printed` is the id of the paper's number, without the paper's name."""

    value: float
    printed: str = ""
    digits: int = 2


# A row is an estimate, or a finding that holds or does not.
Results = Mapping[str, Estimate | bool]


def headline_table(
    results: Callable[[bool, list[str] | None], Results], omit: list[str] | None, prefix: str
) -> pd.DataFrame:
    """`results` is told whether to run to date, and what to omit."""
    table, same_sample = Table(), results(False, None)
    columns = {
        Label("same_sample", "Same sample"): same_sample,
        Label("to_date", "To date"): results(True, omit),
        Label("nothing_omitted", "To date, nothing omitted"): results(True, None),
    }
    for row, first in same_sample.items():
        if isinstance(first, Estimate):
            table.add(row, _PUBLISHED, "", quotes=first.printed and f"{prefix}.{first.printed}")
        else:
            table.add(row, _PUBLISHED, "yes")
        for column, found in columns.items():
            if isinstance(result := found[row], Estimate):
                table.add(row, column, result.value, result.digits)
            else:
                table.add(row, column, "yes" if result else "no")
    return table.frame()


def usable_vintages(vintages: pd.DataFrame, sample_end: str) -> list[tuple[pd.Period, pd.Series]]:
    """Those that cover the paper's sample. A few, made during revisions, start only in 1959."""
    series = ((pd.Period(str(name)), column.dropna()) for name, column in vintages.items())
    return [
        (v, s)
        for v, s in series
        if s.index[0] == vintages.index[0] and s.index[-1] >= pd.Period(sample_end)
    ]
