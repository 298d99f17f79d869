"""Inflation forecasts from each date's coefficients, which are held as they are at that date.

`dummies` holds the twelve monthly intercepts and `net` the coefficients on each lag of inflation.
"""

import numpy as np
import pandas as pd

from macrodrift.data.series import lags_of
from macrodrift.methods.numerics.arrays import Floats


def _recent(past: pd.Series, net: pd.DataFrame) -> Floats:
    """Inflation at each date and in the months before it, newest first."""
    return pd.concat([past, lags_of(past, net.shape[1] - 1)], axis=1).loc[net.index].to_numpy()


def one_month_readings(dummies: pd.DataFrame, net: pd.DataFrame, past: pd.Series) -> pd.DataFrame:
    """The paper's forecast, which adjusts the intercept but not the lags, read in four ways.

    "as described" follows its text: last month's raw forecast, less Figure 12's seasonal now.
    """
    intercept = dummies.mean(axis=1, skipna=False)
    recent = _recent(past, net)
    ahead = intercept + (net * recent).sum(axis=1, skipna=False)
    fitted = intercept + (net * pd.DataFrame(recent).shift().to_numpy()).sum(axis=1, skipna=False)
    seasonals = dummies.sub(intercept, axis=0)
    this_month = np.arange(len(net)), net.index.month - 1
    revision = seasonals.diff().to_numpy()[this_month]
    return pd.DataFrame(
        {
            "one month": ahead,
            "made a month earlier": ahead.shift(),
            "fitted": fitted,
            "as described": ahead.shift() - revision,
        }
    )


def seasonal_pattern(dummies: Floats, net: Floats) -> Floats:
    """The zero-mean cycle s that the model repeats for ever: s_m = d_m − d̄ + Σ_j a_j s_{m−j}."""
    waves = np.exp(-2j * np.pi * np.outer(np.arange(1, net.shape[1] + 1), np.arange(7)) / 12)
    with np.errstate(invalid="ignore"):
        spectrum = np.fft.rfft(dummies, axis=1) / (1 - net @ waves)
    spectrum[:, 0] = 0
    return np.fft.irfft(spectrum, 12, axis=1)


def adjusted_forecasts(
    dummies: pd.DataFrame, net: pd.DataFrame, past: pd.Series, horizons: list[int]
) -> pd.DataFrame:
    """Inflation in the month that lies each horizon ahead, with all seasonality removed."""
    slopes = net.to_numpy()
    months = net.index.month.to_numpy()[:, None] - 1
    pattern = seasonal_pattern(dummies.to_numpy(), slopes)
    state = _recent(past, net) - np.take_along_axis(
        pattern, (months - np.arange(net.shape[1])) % 12, 1
    )
    intercept, forecasts = dummies.to_numpy().mean(axis=1), {}
    for horizon in range(1, max(horizons) + 1):
        state = np.column_stack([intercept + (slopes * state).sum(axis=1), state[:, :-1]])
        if horizon in horizons:
            forecasts[horizon] = state[:, 0]
    return pd.DataFrame(forecasts, net.index)


def once_a_decade(paths: pd.DataFrame) -> pd.DataFrame:
    """Figure 14's dates: January of each year that ends in 5, and the last month."""
    known = paths.dropna()
    chosen = (known.index.month == 1) & (known.index.year % 10 == 5)
    chosen[-1:] = True
    return known[chosen]
