"""Sections 2 and 3: the Gaussian decompositions of US real GDP, and the checks around them."""

from typing import Any

import numpy as np
import pandas as pd

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.simulation.streams import share, tracked
from macrodrift.methods.trend_cycle.components import Decomposition
from macrodrift.methods.trend_cycle.decompose import trend_cycle
from macrodrift.methods.trend_cycle.specification import Specification
from macrodrift.papers.pw05.designs import ROUNDS_TO
from macrodrift.papers.pw05.results import components, log_level, optima, parameters
from macrodrift.papers.pw05.searches import Model, fitted, searched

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


def _models(y: pd.Series, break_date: str) -> dict[str, Model]:
    return {
        name: Model(y, model, break_date if broken else None, ma)
        for name, (model, broken, ma) in MODELS.items()
    }


def gaussian_searches(
    us_gdp: pd.DataFrame,
    break_date: str,
    starts: int,
    seed: int,
    shards: int,
    shard: int,
    **span: Any,
) -> pd.DataFrame:
    return searched(_models(log_level(us_gdp, **span), break_date), starts, seed, shards, shard)


def gaussian(
    us_gdp: pd.DataFrame,
    break_date: str,
    starts: int,
    seed: int,
    searches: pd.DataFrame | None = None,
    **span: Any,
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    y = log_level(us_gdp, **span)
    fits = fitted(_models(y, break_date), starts, seed, searches)
    parts = components(y, fits)
    parts["UC0 real-time cycle"] = _with_drift_unknown(y, fits["UC0"].params)
    return parameters(fits), parts, optima(fits)


def _with_drift_unknown(y: pd.Series, uc0: pd.Series) -> Floats:
    """UC0's filtered cycle if it learnt its drift as the data arrive, as a random slope must."""
    fixed_slope = uc0.drop("drift").to_dict() | {"sigma_slope": 0.0}
    fit = Decomposition(Specification("random_slope", len(y)), fixed_slope, y.to_numpy())
    return fit.components(smoothed=False)["cycle"]


def _other_models(
    us_gdp: pd.DataFrame, us_gdp_2004: pd.DataFrame, break_date: str, after_korea: str, **span: Any
) -> dict[str, dict[str, Model]]:
    """By sample: with a break on data to 2004Q2, and without on each side of the break."""
    y = log_level(us_gdp, **span)
    before = y.loc[:break_date]
    samples = {
        "to_2004": log_level(us_gdp_2004, span["start"], "2004Q2"),
        "before": before,
        "after_korea": before.loc[after_korea:],
        "after": y.iloc[len(before) :],
    }
    if len(samples["after_korea"]) == len(before):
        del samples["before"]
    models = {}
    for id, part in samples.items():
        date = break_date if id == "to_2004" else None
        label = f"{part.index[0]}–{part.index[-1]}{', with the break' if date else ''}"
        models[id] = {
            f"{label}|{name}": Model(part, MODELS[name][0], date, MODELS[name][2])
            for name in ("UC0", "UCUR", "ARIMA")
        }
    return models


def other_searches(
    us_gdp: pd.DataFrame,
    us_gdp_2004: pd.DataFrame,
    starts: int,
    seed: int,
    shards: int,
    shard: int,
    **settings: Any,
) -> pd.DataFrame:
    samples = _other_models(us_gdp, us_gdp_2004, **settings).values()
    return pd.concat(searched(models, starts, seed, shards, shard) for models in samples)


def other_samples(
    us_gdp: pd.DataFrame,
    us_gdp_2004: pd.DataFrame,
    break_date: str,
    after_korea: str,
    starts: int,
    seed: int,
    other_searches: pd.DataFrame | None = None,
    **span: Any,
) -> pd.DataFrame:
    """`loglike_line` is the highest peak of UC0's likelihood at which the trend has no shocks."""
    frames = []
    for id, models in _other_models(us_gdp, us_gdp_2004, break_date, after_korea, **span).items():
        fits, uc0 = fitted(models, starts, seed, other_searches), next(iter(models))
        frame, peaks = parameters(fits, errors=False), fits[uc0].optima
        line = peaks.query(f"sigma_trend < {ROUNDS_TO}")["loglike"].max() if len(peaks) else np.nan
        frame.loc[len(frame)] = (uc0, "loglike_line", line, np.nan, False)
        frames.append(frame.assign(sample=id))
    return pd.concat(frames)


def profile_shard(
    us_gdp: pd.DataFrame, starts: int, seed: int, shards: int, shard: int, **span: Any
) -> pd.DataFrame:
    y = log_level(us_gdp, **span)
    dates, rows = y.index[7:-8], []
    for date in tracked(dates[share(len(dates), shard, shards)], "break dates"):
        uc0, arima = (
            trend_cycle(y, MODELS[name][0], date, starts=starts, seed=seed)
            for name in ("UC0", "ARIMA")
        )
        rows.append((str(date), uc0.loglike, arima.loglike, uc0.params["sigma_trend"]))
    return pd.DataFrame(rows, columns=["date", "UC0", "ARIMA", "sigma_trend"])


def joined_profile(profiles: pd.DataFrame) -> pd.DataFrame:
    dates = pd.PeriodIndex([pd.Period(str(date)) for date in profiles["date"]])
    return profiles.drop(columns="date").astype(float).set_axis(dates)


def break_profile(us_gdp: pd.DataFrame, starts: int, seed: int, **span: Any) -> pd.DataFrame:
    """The log-likelihood with the break at every date that leaves two years on each side."""
    return joined_profile(profile_shard(us_gdp, starts, seed, 1, 1, **span))
