"""Simulated series on which `diagnose` is calibrated, for the tests and benchmarks/calibration.py.

Sizes are in standard deviations of the shock. Errors are AR(1) with root .4 unless a name says more.
"""

import numpy as np
import pandas as pd
from scipy.signal import lfilter

BURN_IN = 100


def arma(rng, n, ar=(0.4,), ma=(), shocks=None):
    shocks = rng.standard_normal(n + BURN_IN) if shocks is None else shocks
    return lfilter([1, *ma], [1, *(-np.array(ar))], shocks)[BURN_IN:]


def share(n):
    return np.arange(1, n + 1) / n


def garch(rng, n):
    shocks, variance = rng.standard_normal(n + BURN_IN), 1.0
    for t, draw in enumerate(shocks.tolist()):
        shocks[t] = shock = draw * variance**0.5
        variance = 0.05 + 0.15 * shock**2 + 0.8 * variance
    return arma(rng, n, shocks=shocks)


def rescaled(rng, n, factor):
    later = np.arange(n + BURN_IN) >= BURN_IN + n // 2
    return arma(rng, n, shocks=rng.standard_normal(n + BURN_IN) * np.where(later, factor, 1))


def crash(n):
    """As US growth in 2020, near the sample's end."""
    values = np.zeros(n)
    values[int(0.92 * n) :][:3] = -3, -13, 10
    return values


def walk(rng, n, lam):
    return lam / n * rng.standard_normal(n).cumsum()


STABLE = {
    "White noise": lambda rng, n: arma(rng, n, ()),
    "AR(1) .3": lambda rng, n: arma(rng, n, [0.3]),
    "AR(1) .6": lambda rng, n: arma(rng, n, [0.6]),
    "AR(1) .9": lambda rng, n: arma(rng, n, [0.9]),
    "AR(2) 1.3, −.45": lambda rng, n: arma(rng, n, [1.3, -0.45]),
    "MA(1) .5": lambda rng, n: arma(rng, n, (), [0.5]),
    "MA(1) −.5": lambda rng, n: arma(rng, n, (), [-0.5]),
    "t(4) shocks": lambda rng, n: arma(rng, n, shocks=rng.standard_t(4, n + BURN_IN) / 2**0.5),
    "GARCH .15, .8": garch,
    "Shocks halve": lambda rng, n: rescaled(rng, n, 0.5),
    "Shocks double": lambda rng, n: rescaled(rng, n, 2.0),
    "An outlier of 10": lambda rng, n: arma(rng, n) + 10 * (np.arange(n) == rng.integers(n)),
    "Crash and rebound": lambda rng, n: arma(rng, n) + crash(n),
    "Seasonal means": lambda rng, n: arma(rng, n) + np.resize([2.0, -1.0, 0.5, -1.5], n),
    "5% missing": lambda rng, n: np.where(rng.random(n) < 0.05, np.nan, arma(rng, n)),
}
# Stable too, and harder than the test was built for.
HARD = {
    "AR(2) .3, .2": lambda rng, n: arma(rng, n, [0.3, 0.2]),
    "ARMA(1,1) .7, −.35": lambda rng, n: arma(rng, n, [0.7], [-0.35]),
    "ARMA(1,1) .9, −.6": lambda rng, n: arma(rng, n, [0.9], [-0.6]),
    "Skewed shocks": lambda rng, n: arma(rng, n, shocks=rng.exponential(size=n + BURN_IN) - 1),
    "Random walk": lambda rng, n: arma(rng, n, [1.0]),
}
REGRESSORS = {
    "Mean only": lambda rng, n: None,
    "AR(1) .8 regressor": lambda rng, n: arma(rng, n, [0.8]),
    "Trending regressor": lambda rng, n: 10 * share(n) + 0.3 * rng.standard_normal(n),
    "Step dummy": lambda rng, n: (share(n) > 0.63) * 1.0,
}


def stable(rng, n, errors, regressor="Mean only"):
    x = REGRESSORS[regressor](rng, n)
    return (STABLE | HARD)[errors](rng, n) + (0 if x is None else 0.5 * x), x


def moving_slope(rng, n):
    x = arma(rng, n, [0.5])
    return arma(rng, n) + x * (share(n) > 0.5), x


def between(n, first, last):
    return (first < share(n)) & (share(n) <= last)


# Each gives y and X, and has its true kind and the share of the sample before its one break.
CHANGING = {
    "Shift of 1": (lambda rng, n: (arma(rng, n) + (share(n) > 0.5), None), "break", 0.5),
    "Shift of 1, and the crash": (
        lambda rng, n: (arma(rng, n) + (share(n) > 0.5) + crash(n), None),
        "break",
        0.5,
    ),
    "Shift of 1.5 in the middle third": (
        lambda rng, n: (arma(rng, n) + 1.5 * between(n, 1 / 3, 2 / 3), None),
        "break",
        None,
    ),
    "Shift of 8": (lambda rng, n: (arma(rng, n) + 8 * (share(n) > 0.37), None), "break", 0.37),
    "Four alternating shifts of 4": (
        lambda rng, n: (arma(rng, n) + 4 * (np.ceil(5 * share(n)) % 2), None),
        "break",
        None,
    ),
    "Slope moves by 1": (moving_slope, "break", 0.5),
    "Drift, λ = 40, white noise": (
        lambda rng, n: (arma(rng, n, ()) + walk(rng, n, 40), None),
        "drift",
        None,
    ),
    "Drift, λ = 40": (lambda rng, n: (arma(rng, n) + walk(rng, n, 40), None), "drift", None),
}


def quarterly(values):
    if values is None:
        return None
    return pd.Series(values, pd.period_range("1900Q1", periods=len(values), freq="Q"))
