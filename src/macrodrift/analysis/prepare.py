"""From the user's file and options to a regression, with warnings about its data."""

import warnings
from argparse import Namespace
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from macrodrift.analysis.chosen import chosen_series
from macrodrift.data.series import annualized_growth, filled, lags_of, sample
from macrodrift.errors import InputError
from macrodrift.methods.inputs.options import require_observations
from macrodrift.methods.inputs.regression import regression
from macrodrift.methods.numerics.least_squares import fit

_OUTLIER, _MOST_AR = 6.0, 4
UNITS = {"level": "level", "log": "100 × log", "diff": "change", "growth": "growth, percent a year"}


@dataclass
class Prepared:
    """`y` has NaN in its gaps and `bridged` has them filled. `level` is for the trend–cycle models."""

    name: str
    unit: str
    y: pd.Series
    bridged: pd.Series
    X: pd.DataFrame | None
    level: pd.Series
    ar: int = 0
    warnings: list[str] = field(default_factory=list)


def _dates(index: pd.Index) -> str:
    return ", ".join(map(str, index[:6])) + f" and {len(index) - 6} more" * (len(index) > 6)


def _transformed(series: pd.Series, transform: str) -> pd.Series:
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


def prepare(options: Namespace) -> Prepared:
    raw, regressors, notices = chosen_series(options)
    columns = [_transformed(raw, options.transform)]
    columns += [_transformed(x, options.x_transform or options.transform) for x in regressors]
    span = options.start, options.end, options.omit
    series = pd.concat(columns, axis=1).sort_index()
    data = sample(series, *span)
    require_observations(len(data.dropna()) - options.lags, 20, "the analysis")
    bridged = filled(data)
    own_lags = lags_of(bridged.iloc[:, 0], options.lags)
    X = pd.concat([bridged.iloc[:, 1:], own_lags], axis=1).iloc[options.lags :]
    prepared = Prepared(
        name=str(raw.name),
        unit=UNITS[options.transform],
        y=data.iloc[options.lags :, 0].mask(data.isna().any(axis=1)),
        bridged=bridged.iloc[options.lags :, 0],
        X=X if X.shape[1] else None,
        level=sample(
            _transformed(raw, "log" if options.transform in ("log", "growth") else "level"), *span
        ),
        warnings=notices,
    )
    gaps = data.index[data.isna().any(axis=1)]
    if len(gaps):
        prepared.warnings.append(
            f"Values are missing or omitted in {_dates(gaps)}. The tests and break dates use straight "
            "lines across them; the filters skip them."
        )
    if options.omit and data.equals(sample(series, options.start, options.end)):
        prepared.warnings.append(
            f"--omit {' '.join(options.omit)} covers no observation of the sample."
        )
    model = regression(prepared.bridged, prepared.X)
    residuals = pd.Series(fit(model.y, model.X).residuals, model.index)
    order, innovations = _autoregression(residuals)
    default_ar = 0 if options.lags else order
    prepared.ar = default_ar if options.ar is None else options.ar
    prepared.warnings += _about_outliers(innovations) + _about_persistence(prepared.bridged, order)
    return prepared


def _autoregression(residuals: pd.Series) -> tuple[int, pd.Series]:
    """The order that BIC picks, and that model's innovations."""
    y = residuals.iloc[_MOST_AR:]
    lags = lags_of(residuals, _MOST_AR).iloc[_MOST_AR:]
    X, n = np.column_stack([np.ones(len(y)), lags]), len(y)
    fits = [fit(y.to_numpy(), X[:, : order + 1]) for order in range(_MOST_AR + 1)]
    order = int(
        np.argmin([n * np.log(max(f.ssr, 1e-300)) + p * np.log(n) for p, f in enumerate(fits)])
    )
    return order, pd.Series(fits[order].residuals, y.index)


def _about_outliers(innovations: pd.Series) -> list[str]:
    distance = (innovations - innovations.median()).abs()
    far = distance[distance > _OUTLIER * 1.4826 * max(distance.median(), distance.mean() / 5)]
    if far.empty:
        return []
    return [
        f"Outliers, over {_OUTLIER:g} robust standard deviations, largest first: "
        f"{_dates(far.sort_values(ascending=False).index)}. Two of them can make the tests reject on "
        "their own. Compare with --omit FIRST LAST."
    ]


def _about_persistence(y: pd.Series, order: int) -> list[str]:
    from statsmodels.tsa.stattools import adfuller

    with warnings.catch_warnings(action="ignore"):
        pvalue = adfuller(y, maxlag=min(_MOST_AR, len(y) // 5), autolag="BIC")[1]
    found = []
    if pvalue > 0.05 and y.autocorr() > 0.7:
        found.append(
            f"The series looks integrated: a Dickey–Fuller test does not reject a unit root (p = "
            f"{pvalue:.2f}). The tests then find spurious change. Try --transform growth or diff."
        )
    if order:
        found.append(
            "The residuals are autocorrelated, so BIC may pick too many breaks. Try --lags."
        )
    return found
