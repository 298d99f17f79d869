"""Sections 2 and 3: the Gaussian decompositions of US real GDP, and the checks around them."""

from typing import Any

import numpy as np
import pandas as pd

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.simulation.progress import tracked
from macrodrift.methods.trend_cycle.components import Decomposition
from macrodrift.methods.trend_cycle.decompose import trend_cycle
from macrodrift.methods.trend_cycle.specification import Specification
from macrodrift.papers.pw05.designs import ROUNDS_TO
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
    parts = components(y, fits)
    parts["UC0 real-time cycle"] = _with_drift_unknown(y, fits["UC0"].params)
    return parameters(fits), parts, optima(fits)


def _with_drift_unknown(y: pd.Series, uc0: pd.Series) -> Floats:
    """UC0's filtered cycle if it learnt its drift as the data arrive, as a random slope must."""
    fixed_slope = uc0.drop("drift").to_dict() | {"sigma_slope": 0.0}
    fit = Decomposition(Specification("random_slope", len(y)), fixed_slope, y.to_numpy())
    return fit.components(smoothed=False)["cycle"]


def other_samples(
    us_gdp: pd.DataFrame,
    us_gdp_2004: pd.DataFrame,
    break_date: str,
    after_korea: str,
    starts: int,
    seed: int,
    **span: Any,
) -> pd.DataFrame:
    """The models with a break on data to 2004Q2, and those without on each side of the break.

    `loglike_line` is the highest peak of UC0's likelihood at which the trend has no shocks.
    """
    y = log_level(us_gdp, **span)
    longer = log_level(us_gdp_2004, span["start"], "2004Q2")
    before = y.loc[:break_date]
    samples = {
        "to_2004": longer,
        "before": before,
        "after_korea": before.loc[after_korea:],
        "after": y.iloc[len(before) :],
    }
    if len(samples["after_korea"]) == len(before):
        del samples["before"]
    frames = []
    for id, part in samples.items():
        date = break_date if id == "to_2004" else None
        label = f"{part.index[0]}–{part.index[-1]}{', with the break' if date else ''}"
        fits = {
            f"{label}|{name}": trend_cycle(part, MODELS[name][0], date, starts=starts, seed=seed)
            for name in ("UC0", "UCUR", "ARIMA")
        }
        frame, peaks = parameters(fits, errors=False), fits[f"{label}|UC0"].optima
        line = peaks.query(f"sigma_trend < {ROUNDS_TO}")["loglike"].max() if len(peaks) else np.nan
        frame.loc[len(frame)] = (f"{label}|UC0", "loglike_line", line, np.nan, False)
        frames.append(frame.assign(sample=id))
    return pd.concat(frames)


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
