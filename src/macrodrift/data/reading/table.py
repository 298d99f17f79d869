"""`read_table`: every series of a file."""

import os
import warnings
from collections import Counter

import numpy as np
import pandas as pd

from macrodrift.data.reading.cells import text_of
from macrodrift.data.reading.entry import Entry
from macrodrift.data.reading.series import SeriesFile
from macrodrift.errors import InputError, InputWarning

_MOST_SERIES = 20_000
# McCracken and Ng's codes: whether to take logs, and how often to difference. Code 7 is the change
# in the rate of growth.
_CODES = {"1": (0, 0), "2": (0, 1), "3": (0, 2), "4": (1, 0), "5": (1, 1), "6": (1, 2), "7": (0, 1)}


class NoCodes(InputError):
    """The file does not say how to transform its series."""


def read_table(
    path: str | os.PathLike[str],
    *,
    transform: bool = False,
    decimal: str | None = None,
    frequency: str | None = None,
    how: str | None = None,
    sheet: str | int | None = None,
) -> pd.DataFrame:
    """Every series of a file, in columns, from any layout that `read_series` knows.

    Parameters
    ----------
    path
        The file.
    transform
        Apply the codes in a FRED-MD or FRED-QD file, which make each series stationary. A change in
        logs stays a fraction, as in those data sets' own programs.
    decimal
        As for `read_series`.
    frequency
        The same. By default it is the one that most of the series have.
    how
        The same.
    sheet
        The same.

    Returns
    -------
    DataFrame
        On a PeriodIndex. A series that cannot be read is an empty column. An `InputWarning` names
        it, and `attrs["problems"]` has the reason.

    Examples
    --------
    >>> md.datasets.load("europe").to_csv("europe.csv")
    >>> md.read_table("europe.csv").shape
    (70, 6)
    """
    file = SeriesFile(path, decimal, frequency=frequency, how=how, sheet=sheet)
    if len(file.names) > _MOST_SERIES:
        raise InputError(
            f"{path}: it has {len(file.names):,} series, and the limit is {_MOST_SERIES:,}."
        )
    columns, problems, entries = {}, {}, file.catalogue.entries
    if transform and not any(_code(entries[at]) for at in file.catalogue.offered):
        raise NoCodes(f'{path}: it has no row of codes that starts with "transform".')
    with warnings.catch_warnings(record=True, action="always") as notices:
        for at, name in zip(file.found(None), file.names, strict=True):
            try:
                series = file.among([at])
                columns[name] = transformed(series, _code(entries[at])) if transform else series
            except InputError as error:
                problems[name] = str(error).removeprefix(f"{file.path}").lstrip(":, ")
    if not columns:
        raise InputError(f"{path}: no series can be read. {next(iter(problems.values()))}")
    [(usual, _)] = Counter(own.index.freqstr for own in columns.values()).most_common(1)
    for name in [name for name, own in columns.items() if own.index.freqstr != usual]:
        del columns[name]
        problems[name] = "its frequency is not that of the others. Choose one with `frequency`."
    table = pd.DataFrame(columns).sort_index().reindex(columns=file.names)
    if usual != "D":
        table = table.reindex(pd.period_range(table.index[0], table.index[-1]))
    said = list(dict.fromkeys(str(notice.message) for notice in notices or ()))
    said = said[:5] + ([f"There are {len(said) - 5} more such notes."] if said[5:] else [])
    if problems:
        reason = next(iter(problems.values()))
        said.append(
            f"{file.path.name}: left empty: "
            f"{', '.join(list(problems)[:6])}{', …' if len(problems) > 6 else ''}. Of the first: {reason}"
        )
    for text in said:
        warnings.warn(text, InputWarning, stacklevel=2)
    table.attrs["problems"] = problems
    return table


def _code(entry: Entry) -> str:
    if entry.table.across or np.ndim(entry.columns):
        return ""
    above = entry.table.sheet.cells[: np.min(entry.rows)]
    rows = (row for row in above if text_of(row[0]).lower().startswith("transform"))
    return next((text_of(row[entry.columns]).removesuffix(".0") for row in rows), "")


def transformed(series: pd.Series, code: str) -> pd.Series:
    if code not in _CODES:
        raise InputError(f"its transformation code is {code!r}, and not one of 1 to 7.")
    logs, differences = _CODES[code]
    if logs and series.min() <= 0:
        raise InputError(f"its code takes logs, and it is {series.min():g} in {series.idxmin()}.")
    series = np.log(series) if logs else series / series.shift() - 1 if code == "7" else series
    for _ in range(differences):
        series = series.diff()
    return series
