"""The trace's null distribution, which needs no simulation: a weighted sum of χ² variables."""

from functools import cache

import numpy as np

from macrodrift.methods.numerics.null_distributions import Distribution, weighted_chi_square
from macrodrift.methods.reduced_rank.statistics import (
    PAPER_ALTERNATIVE,
    PAPER_NOBS,
    frequency_weights,
)

_STEP = 0.01


@cache
def trace_distribution(k: int) -> Distribution:
    return weighted_chi_square(frequency_weights(PAPER_NOBS, PAPER_ALTERNATIVE), k)


def trace_critical_value(k: int, size: float) -> tuple[float, float]:
    """The value, and the spread per draw of a simulation's estimate of it."""
    distribution = trace_distribution(k)
    value = distribution.isf(size)
    density = (distribution.sf(value - _STEP) - distribution.sf(value + _STEP)) / (2 * _STEP)
    return value, np.sqrt(size * (1 - size)) / density
