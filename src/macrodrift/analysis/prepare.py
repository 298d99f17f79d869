"""From the user's file and options to a regression on one calendar, with warnings about its data."""

import warnings
from argparse import Namespace
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from macrodrift.data.reading.frequency import FREQUENCIES
from macrodrift.data.reading.series import SeriesFile
from macrodrift.data.resolve import split_column
from macrodrift.data.series import (
    annualized_growth,
    evened,
    filled,
    frequency_of,
    lags_of,
    periods_a_year,
    sample,
    trimmed,
)
from macrodrift.errors import InputError, InputWarning
from macrodrift.methods.inputs.options import require_observations
from macrodrift.methods.results.text import joined

_LONGEST_HOLIDAY = 10
UNITS = {"level": "level", "log": "100 × log", "diff": "change", "growth": "growth, percent a year"}


class Chosen(NamedTuple):
    """`notices` say what the reader left out or assumed."""

    y: pd.Series
    regressors: list[pd.Series]
    notices: list[str]


def chosen_series(options: Namespace) -> Chosen:
    asked = {"frequency": options.frequency, "how": options.how}
    with warnings.catch_warnings(record=True, action="always", category=InputWarning) as caught:
        file = SeriesFile(options.file, options.decimal, sheet=options.sheet, **asked)
        y = trimmed(file.series(options.column))
        own = frequency_of(y.index)
        regressors = []
        for wanted in options.x:
            # A column of the same file, or FILE, or FILE#COLUMN.
            path, column = split_column(wanted)
            if file.matching(wanted) or not path.is_file():
                regressor = file.series(wanted, '--x "NAME"', prefer=own)
            else:
                other = SeriesFile(path, options.decimal, **asked)
                regressor = other.series(column, '--x "FILE#NAME"', prefer=own)
            regressors.append(trimmed(regressor))
    notices = list(dict.fromkeys(str(w.message) for w in caught if w.category is InputWarning))
    for regressor in regressors:
        if (its := frequency_of(regressor.index)) != own:
            raise InputError(
                f"{regressor.name} and {y.name} have different frequencies, {FREQUENCIES[its]} and "
                f"{FREQUENCIES[own]}. --frequency brings them to the coarser one."
            )
    if own in "DW":
        days = _common_days([y, *regressors])
        y, *regressors = (series.reindex(days) for series in (y, *regressors))
        notices.append(
            f"The data are {FREQUENCIES[own]}: a period is one observation, with "
            f"{periods_a_year(days)} to the year. For slow change, --frequency monthly may serve better."
        )
    return Chosen(y, regressors, notices)


def _common_days(columns: list[pd.Series]) -> pd.PeriodIndex:
    """Holidays are skipped, since no market was open. A longer hole gets its days back, as gaps."""
    days = np.sort(pd.concat(columns, axis=1).dropna().index.asi8)
    if len(days) < 2:
        raise InputError(
            "The series have too few dates in common. Try --frequency monthly if they are listed on "
            "different days."
        )
    step = 365.25 / periods_a_year(pd.PeriodIndex.from_ordinals(days, freq="D"))
    holes = np.flatnonzero(np.diff(days) > max(_LONGEST_HOLIDAY, 1.8 * step))
    spans = zip(days[holes], days[holes + 1], strict=True)
    lost = [np.linspace(a, b, round((b - a) / step) + 1).round().astype(int) for a, b in spans]
    return pd.PeriodIndex.from_ordinals(np.unique(np.concatenate([days, *lost])), freq="D")


@dataclass(frozen=True)
class Prepared:
    """`y` and `X` are as observed, with NaN in their gaps, and the `bridged` ones have these filled.

    `level` is for the trend–cycle models.
    """

    name: str
    unit: str
    y: pd.Series
    X: pd.DataFrame | None
    bridged: pd.Series
    bridged_X: pd.DataFrame | None
    level: pd.Series
    warnings: list[str]


def transformed(series: pd.Series, transform: str) -> pd.Series:
    if transform in ("log", "growth") and series.min() <= 0:
        raise InputError(
            f"{series.name} is {series.min():g} in {series.idxmin()}, so it has no logarithm. If these "
            "are growth rates already, leave out --transform."
        )
    if transform == "growth":
        return annualized_growth(series)
    if transform == "log":
        return 100 * np.log(series)
    return series.diff() if transform == "diff" else series


def _bridged(raw: pd.Series, transform: str, observed: pd.Series) -> pd.Series:
    """Straight lines in the level, so that changes add up to what was observed."""
    if transform not in ("diff", "growth"):
        return filled(observed)
    level = np.exp(filled(np.log(raw))) if transform == "growth" else filled(raw)
    return evened(transformed(level, transform).reindex(observed.index), observed.isna())


def _with_lags(data: pd.DataFrame, lags: int) -> tuple[pd.Series, pd.DataFrame | None]:
    y = data.iloc[:, 0]
    X = pd.concat([data.iloc[:, 1:], lags_of(y, lags)], axis=1).iloc[lags:]
    return y.iloc[lags:], X if X.shape[1] else None


def prepare(options: Namespace) -> Prepared:
    raw, regressors, warnings = chosen_series(options)
    given = [(raw, options.transform)]
    given += [(x, options.x_transform or options.transform) for x in regressors]
    span = options.start, options.end, options.omit
    series = pd.concat([transformed(*pair) for pair in given], axis=1).sort_index()
    data = sample(series, *span)
    require_observations(len(data.dropna()) - options.lags, 20, "the analysis")
    bridged = pd.concat([_bridged(*pair, data.iloc[:, i]) for i, pair in enumerate(given)], axis=1)
    gaps = data.isna().any(axis=1)
    if gaps.any():
        lacking = " An observation that lacks one of its lags is left out." if options.lags else ""
        warnings.append(
            f"Values are missing or omitted in {joined(data.index[gaps].astype(str).tolist())}. The "
            "verdict and the filters skip them. The stability tests, break dates and drift use a "
            f"straight line in the level across them.{lacking}"
        )
    if options.omit and data.equals(sample(series, options.start, options.end)):
        warnings.append(f"--omit {' '.join(options.omit)} covers no observation of the sample.")
    y, X = _with_lags(data, options.lags)
    in_logs = options.transform in ("log", "growth")
    return Prepared(
        str(raw.name),
        UNITS[options.transform],
        y.mask(gaps),
        X,
        *_with_lags(bridged, options.lags),
        sample(transformed(raw, "log" if in_logs else "level"), *span),
        warnings,
    )
