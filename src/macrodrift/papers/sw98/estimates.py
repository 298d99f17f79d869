"""Section 4: trend growth of US real GDP per capita."""

import warnings
from typing import Any

import pandas as pd

from macrodrift.data.series import bridged, sample
from macrodrift.methods.statespace.local_level import local_level
from macrodrift.papers.sw98.design import ERROR_MODELS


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
