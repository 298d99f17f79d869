"""Recipes for a user's file or a fresh download, which are checked for being the right kind.

Whether a file holds the series that it stands in for is judged where the two overlap.
"""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from macrodrift import datasets
from macrodrift.data.population import COUNTRIES, growth_per_head, per_capita_growth
from macrodrift.data.reading.frequency import FREQUENCIES
from macrodrift.data.reading.series import SeriesFile
from macrodrift.data.recipes import spliced_cpi
from macrodrift.data.series import (
    annualized_growth,
    filled_in_logs,
    frequency_of,
    quarterly_means,
    trimmed,
)
from macrodrift.errors import InputError

_FEWEST = 12
# Vintages of one US series have a rank correlation well above this, and other countries' below it.
_SAME = 0.75


def _read(file: Path | SeriesFile, column: str | None, frequencies: str) -> pd.Series:
    source = SeriesFile(file) if isinstance(file, Path) else file
    series = trimmed(source.series(column, '--data "INPUT=FILE#NAME"', prefer=frequencies))
    if (found := frequency_of(series.index)) not in frequencies:
        wanted = " or ".join(FREQUENCIES[code] for code in frequencies)
        raise InputError(
            f"{source.path}: the frequency is {FREQUENCIES[found]}, and this input must be {wanted}."
        )
    return series.rename("value")


def _looks_like_levels(series: pd.Series) -> bool:
    return bool(series.min() > 0 and np.log(series).diff().abs().median() < 0.04)


def _levels(file: Path | SeriesFile, column: str | None, frequencies: str) -> pd.Series:
    series = _read(file, column, frequencies)
    if not _looks_like_levels(series):
        raise InputError(
            f"{file if isinstance(file, Path) else file.path}: these look like growth rates, and "
            f"this input must be in levels. The value for {series.idxmin()} is {series.min():g}."
        )
    return series


def _smooth_levels(path: Path, column: str | None, frequencies: str) -> pd.Series:
    """Prices and populations move steadily, which tells them from a rate passed by mistake."""
    series = _levels(path, column, frequencies)
    changes = np.log(series).diff()
    if (jump := (changes - changes.median()).abs().median()) > 0.01:
        raise InputError(
            f"{path}: the values typically jump by {jump:.1%} a period around their trend, which is "
            "too much for a price index or a population."
        )
    return series


def gdp(path: Path, column: str | None) -> pd.Series:
    return _levels(path, column, "Q")


def growth(path: Path, column: str | None) -> pd.Series:
    series = _read(path, column, "Q")
    if _looks_like_levels(series):
        raise InputError(
            f"{path}: these look like levels, and this input must be growth in percent a year."
        )
    return series


def population(path: Path, column: str | None) -> pd.Series:
    series = filled_in_logs(_smooth_levels(path, column, "MQ"))
    return series if series.index.freqstr[0] == "Q" else quarterly_means(series)


def unemployment(path: Path, column: str | None) -> pd.Series:
    series = _read(path, column, "M")
    if not (series.min() > 0 and 1 < series.max() < 60):
        raise InputError(
            f"{path}: the values run from {series.min():g} to {series.max():g}, which is no "
            "unemployment rate in percent."
        )
    return series


def cpi(path: Path, x1: Path | None = None, *, column: str | None) -> pd.DataFrame:
    return spliced_cpi(_smooth_levels(path, column, "M"), x1)


def europe(path: Path, people: Path, column: str | None) -> pd.DataFrame:
    """Quarterly GDP, not per capita. Each country is found by its code or name, and then by `column`."""
    file, levels = SeriesFile(path), {}
    for code, country in COUNTRIES.items():
        wanted = (f"{name}.{column}" if column else name for name in (code, country, code[:2]))
        levels[code] = _levels(
            file, next((name for name in wanted if file.matching(name)), code), "Q"
        )
    return per_capita_growth(pd.DataFrame(levels), people)


def exchange_rates(path: Path, column: str | None) -> pd.DataFrame:
    """Columns "spot" and "forward" in levels, or such a pair after each currency's name."""
    file, rates = SeriesFile(path), {}
    for name in (name for name in file.names if name.lower().endswith("spot")):
        for kind in ("spot", "forward") if column is None or name.startswith(column) else ():
            rates[f"{name[:-4].strip(' _') or 'Currency'} {kind}"] = _levels(
                file, name[:-4] + kind, "M"
            )
    if not rates:
        raise InputError(
            f'{path}: it needs the columns "spot" and "forward", or "Yen spot", "Yen forward" and '
            "so on."
        )
    return np.log(pd.DataFrame(rates))


class Likeness(NamedTuple):
    """`caution` names a likely mistake. `foreign` says that it is plainly not the US series."""

    caution: str = ""
    foreign: bool = False


def likeness(name: str, series: pd.Series) -> Likeness:
    """`name` is the input's, and `series` is as its recipe read it."""
    theirs, ours = _comparable(name, series).align(_comparable(name, _bundled(name)), "inner")
    known = theirs.notna() & ours.notna()
    theirs, ours = theirs[known], ours[known]
    if len(ours) < _FEWEST:
        return Likeness("It shares too few dates with the bundled US series to be checked.")
    correlation = theirs.rank().corr(ours.rank())
    size = _spread(theirs) / _spread(ours)
    if name == "us_gdp" and correlation > 0.5:
        excess, prices = theirs - ours, annualized_growth(quarterly_means(datasets.load("us_cpi")))
        if size < 0.25:
            return Likeness("It looks like the logarithm of GDP, and this input takes its level.")
        if excess.mean() > 1 and excess.corr(prices) > 0.5:
            return Likeness("It looks like nominal GDP, and this input takes real GDP.")
    if name == "us_growth" and size < 0.4:
        unit = "a fraction" if size < 0.05 else "percent a quarter"
        return Likeness(f"It looks like growth as {unit}, and this input takes percent a year.")
    if correlation < (_SAME if name in ("us_gdp", "us_growth") else 0.9):
        return Likeness(
            f"It is not the US series: where the two overlap their correlation is {correlation:.2f}.",
            foreign=True,
        )
    if name == "us_unemployment" and _spread(theirs.diff()) > 1.7 * _spread(ours.diff()):
        return Likeness("It looks unadjusted for seasons, and this input must be adjusted.")
    return Likeness()


def _bundled(name: str) -> pd.Series:
    if name == "us_growth":
        return growth_per_head(datasets.load("us_gdp"), datasets.load("us_population"))
    return datasets.load(name)


def _comparable(name: str, series: pd.Series) -> pd.Series:
    """Any two levels that grow are correlated, so these are compared in their changes."""
    span = {"us_gdp": 1, "us_cpi": 12, "us_population": 20}.get(name)
    return series if span is None else 400 * np.log(series).diff(span)


def _spread(values: pd.Series) -> float:
    """The range of the middle four fifths, which leaves 2020 out."""
    return float(values.quantile(0.9) - values.quantile(0.1))
