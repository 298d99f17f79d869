"""Sections 2 and 3: the Gaussian decompositions of US real GDP, and the checks around them."""

from typing import Any

import numpy as np
import pandas as pd

from macrodrift.methods.simulation.progress import tracked
from macrodrift.methods.trend_cycle.decompose import trend_cycle
from macrodrift.papers.pw05.results import components, log_level, optima, parameters

# Name, then the model, whether its drift breaks, and its MA order.
MODELS = {
    "UC0": ("uc0", False, 2),
    "UCUR": ("ucur", False, 2),
    "ARIMA": ("bn", False, 2),
    "Random slope": ("random_slope", False, 2),
    "UC073": ("uc0", True, 2),
    "UCUR73": ("ucur", True, 2),
    "ARIMA73": ("bn", True, 2),
    "ARIMA211": ("bn", True, 1),
    "Level": ("level", True, 0),
}


def gaussian(
    us_gdp: pd.DataFrame, break_date: str, starts: int, seed: int, **span: Any
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    y = log_level(us_gdp, **span)
    fits = {
        name: trend_cycle(y, model, break_date if broken else None, ma=ma, starts=starts, seed=seed)
        for name, (model, broken, ma) in MODELS.items()
    }
    return parameters(fits), components(y, fits), optima(fits)


def other_samples(
    us_gdp: pd.DataFrame,
    us_gdp_2004: pd.DataFrame,
    break_date: str,
    after_korea: str,
    starts: int,
    seed: int,
    **span: Any,
) -> pd.DataFrame:
    """The models with a break on data to 2004Q2, and those without on each side of the break."""
    y = log_level(us_gdp, **span)
    longer = log_level(us_gdp_2004, span["start"], "2004Q2")
    before = y.loc[:break_date]
    samples: list[tuple[pd.Series, str | None]] = [(longer, break_date)]
    samples += [(part, None) for part in (before, before.loc[after_korea:], y.iloc[len(before) :])]
    fits = {}
    for part, date in samples:
        for name in ("UC0", "UCUR", "ARIMA"):
            label = f"{part.index[0]}–{part.index[-1]}{', with the break' if date else ''}|{name}"
            fits[label] = trend_cycle(part, MODELS[name][0], date, starts=starts, seed=seed)
    return parameters(fits, errors=False)


def break_profile(us_gdp: pd.DataFrame, starts: int, seed: int, **span: Any) -> pd.DataFrame:
    """The log-likelihood with the break at every date that leaves two years on each side."""
    y = log_level(us_gdp, **span)
    rows = {}
    for date in tracked(y.index[7:-8], "break dates"):
        fits = {
            name: trend_cycle(y, MODELS[name][0], date, starts=starts, seed=seed)
            for name in ("UC0", "ARIMA")
        }
        rows[date] = {name: fit.loglike for name, fit in fits.items()}
        rows[date]["sigma_trend"] = fits["UC0"].params["sigma_trend"]
    return pd.DataFrame.from_dict(rows, orient="index", dtype=np.float64)
