"""Recipes for a user's file or a fresh download, which are checked for being the right kind."""

from pathlib import Path

import numpy as np
import pandas as pd

from macrodrift.data.europe import COUNTRIES, per_capita_growth
from macrodrift.data.reading.frequency import FREQUENCIES
from macrodrift.data.reading.series import SeriesFile, naming
from macrodrift.data.recipes import spliced_cpi
from macrodrift.data.series import filled_in_logs, frequency_of, quarterly_means, trimmed
from macrodrift.errors import InputError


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
    with naming(path):
        if not rates:
            raise InputError(
                'it needs the columns "spot" and "forward", or "Yen spot", "Yen forward" and so on.'
            )
    return np.log(pd.DataFrame(rates))
