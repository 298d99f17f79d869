"""Section 4: trend growth of US real GDP per capita."""

import warnings
from typing import Any

import numpy as np
import pandas as pd

from macrodrift.data.series import bridged, sample
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.autoregression import filtered
from macrodrift.methods.stability.design import Design
from macrodrift.methods.statespace.local_level import local_level
from macrodrift.papers.sw98.design import ERROR_MODELS
from macrodrift.replication.lookups import correct_statistics


def likelihoods(
    us_growth: pd.DataFrame, ar: int, fixed_sigmas: list[float], **span: Any
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The fits of Table 5 and those with other errors: their parameters, and their trends."""
    # Skipping the omitted periods would count the rebound that follows them, but not their loss.
    y = bridged(us_growth["value"], **span)
    real = sample(us_growth["value"], span["start"], span["end"])
    fits = {"MPLE": local_level(y, ar, likelihood="profile"), "MMLE": local_level(y, ar)}
    for sigma in fixed_sigmas:
        fits[f"fixed{100 * sigma:.0f}"] = local_level(
            y, ar, likelihood="profile", sigma_drift=sigma
        )
    trends = pd.DataFrame({"GY": real} | {name: fit.trend for name, fit in fits.items()})
    fits |= {name: local_level(y, p, q) for name, (p, q) in ERROR_MODELS.items()}
    rows = []
    for name, fit in fits.items():
        rows += [(name, key, fit.params[key], fit.std_errors[key]) for key in fit.params.index]
        rows += [(name, "lambda", fit.lam, None), (name, "loglike", fit.loglike, None)]
    return pd.DataFrame(rows, columns=["model", "parameter", "value", "std_error"]), trends


def unit_root(us_growth: pd.DataFrame, ar: int, **span: Any) -> dict[str, float]:
    """The augmented Dickey–Fuller test of a unit root in the growth rate."""
    from statsmodels.tsa.stattools import adfuller

    with warnings.catch_warnings(action="ignore", category=FutureWarning):
        test = adfuller(bridged(us_growth["value"], **span), maxlag=ar, autolag=None)
    return {"statistic": float(test[0]), "pvalue": float(test[1])}


def published_statistics(y: Floats, ar: int) -> dict[str, float]:
    """The autoregression demeans the series and its first lag, but not the other lags."""
    windows = np.lib.stride_tricks.sliding_window_view(y, ar + 1)[:, ::-1].copy()
    windows[:, :2] -= y.mean()
    coefficients = np.linalg.lstsq(windows[:, 1:], windows[:, 0])[0]
    innovations = filtered(y, coefficients)
    values = Design.of(np.ones((len(innovations), 1))).statistics(innovations)
    return values | {"unit": values["scale"] / (1 - coefficients.sum()) / len(innovations)}


def statistics(us_growth: pd.DataFrame, ar: int, **span: Any) -> pd.DataFrame:
    y = bridged(us_growth["value"], **span).to_numpy(copy=True)
    rows = {"published": published_statistics(y, ar), "corrected": correct_statistics(y, ar)}
    rows |= {name: correct_statistics(y, p) for name, (p, q) in ERROR_MODELS.items() if not q}
    return pd.DataFrame.from_dict(rows, orient="index").reset_index(names="version")
