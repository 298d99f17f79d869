"""From the user's file and options to a regression, with warnings about its data."""

from argparse import Namespace
from dataclasses import dataclass

import numpy as np
import pandas as pd

from macrodrift.analysis.chosen import chosen_series
from macrodrift.data.series import annualized_growth, evened, filled, lags_of, sample
from macrodrift.errors import InputError
from macrodrift.methods.inputs.options import require_observations
from macrodrift.methods.results.text import joined

UNITS = {"level": "level", "log": "100 × log", "diff": "change", "growth": "growth, percent a year"}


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
