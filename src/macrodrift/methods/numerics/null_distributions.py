"""Null distributions that have a formula. scipy.stats lacks some, and is slow to import."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import chdtrc, fdtrc, kolmogorov, ndtr

from macrodrift.methods.numerics.arrays import Floats


@dataclass(frozen=True)
class Distribution:
    """Of a positive statistic, from its probability of exceeding a value."""

    sf: Callable[[float], float]

    def isf(self, probability: float) -> float:
        return _quantile(self.sf, probability)


@lru_cache(maxsize=256)
def _quantile(sf: Callable[[float], float], probability: float) -> float:
    return bisect(lambda x: sf(x) < probability)


def bisect(beyond: Callable[[float], bool]) -> float:
    """The positive number at which a condition turns true, or infinity if it never does."""
    low, high = 0.0, 1.0
    for _ in range(200):
        if beyond(high):
            break
        low, high = high, 2 * high
    else:
        return np.inf
    for _ in range(45):
        middle = (low + high) / 2
        low, high = (low, middle) if beyond(middle) else (middle, high)
    return high


def chi_square(freedom: int) -> Distribution:
    return Distribution(lambda x: chdtrc(freedom, max(x, 0.0)))


def f_ratio(numerator: int, denominator: int) -> Distribution:
    return Distribution(lambda x: fdtrc(numerator, denominator, max(x, 0.0)))


def bridge_maximum() -> Distribution:
    return Distribution(kolmogorov)


def linear_boundary() -> Distribution:
    """Of max |W(t)|/(1 + 2t), counting each side's crossings as Brown, Durbin and Evans do."""
    return Distribution(lambda a: min(1.0, 2 * (ndtr(-3 * a) + np.exp(-4 * a**2) * ndtr(a))))


def _inversion(
    log_characteristic: Callable[[Floats], Floats], span: float, reach: float
) -> Callable[[float], float]:
    """Gil-Pelaez's formula, for a statistic below `span` whose characteristic function dies by `reach`."""
    step = 2 * np.pi / span
    u = np.arange(0.5, reach / step) * step
    weights = np.exp(log_characteristic(u)) / u
    return lambda x: 0.5 + step / np.pi * float((weights * np.exp(-1j * u * x)).imag.sum())


def weighted_chi_square(weights: Floats, freedom: int) -> Distribution:
    """Of Σ w_j χ²_j, for dozens of weights or more, the largest near 1."""

    def log_characteristic(u: Floats) -> Floats:
        return -freedom / 2 * np.log(1 - 2j * np.outer(u, weights)).sum(axis=1)

    span = 3 * freedom * weights.sum() + 60
    inverted = _inversion(log_characteristic, span, 30 / freedom)
    return Distribution(lambda x: inverted(x) if x < span else 0.0)


@lru_cache(maxsize=32)
def cramer_von_mises(k: int) -> Distribution:
    """Of ∫B′B for a k-dimensional bridge, by inverting its characteristic function (z/sin z)^{k/2}."""

    def log_characteristic(u: Floats) -> Floats:
        z = np.sqrt(2j * u)
        return k / 2 * (np.log(z) - np.log(0.5j) + 1j * z - np.log1p(-np.exp(2j * z)))

    inverted = _inversion(log_characteristic, 12 + k, 3000 / k + 100)
    # Far out, rounding would swamp the sum. There the tail has the shape of its leading χ² term.
    far = k / 6 + 2 + np.sqrt(k) / 2
    factor = inverted(far) / chdtrc(k, np.pi**2 * far)
    return Distribution(
        lambda x: min(round(inverted(x), 10), 1.0) if x < far else factor * chdtrc(k, np.pi**2 * x)
    )
