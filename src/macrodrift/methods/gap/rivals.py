"""The usual gaps, each with its textbook settings."""

import numpy as np
import pandas as pd

from macrodrift.methods.numerics.least_squares import fit
from macrodrift.methods.trend_cycle.decompose import trend_cycle


def hodrick_prescott(level: pd.Series, a_year: float) -> pd.Series:
    """With Ravn and Uhlig's (2002) rule for λ, which is 1,600 for quarters. Gaps are bridged."""
    from statsmodels.tsa.filters.hp_filter import hpfilter

    bridged = pd.Series(level.to_numpy()).interpolate().to_numpy()
    return level - hpfilter(bridged, 1600 * (a_year / 4) ** 4)[1]


def hamilton(level: pd.Series, a_year: float) -> pd.Series:
    """Hamilton's (2018) error of a forecast from two years before, by a year's values then."""
    lags = range(max(round(2 * a_year), 1), max(round(3 * a_year), 2))
    X = np.column_stack([np.ones(len(level)), *(level.shift(lag) - level.mean() for lag in lags)])
    whole = ~np.isnan(X).any(axis=1) & level.notna().to_numpy()
    if whole.sum() <= 2 * X.shape[1]:
        return level * np.nan
    return level - X @ fit(level.to_numpy()[whole], X[whole]).some_solution


def beveridge_nelson(level: pd.Series, a_year: float) -> pd.Series:
    """From an ARIMA(2, 1, 2), as in Morley, Nelson and Zivot (2003)."""
    return trend_cycle(level, "bn", starts=20).cycle
