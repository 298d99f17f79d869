"""Changes in the size of the shocks: the same test and dating, applied to their square roots.

Roots of absolute values are nearly symmetric, so fat tails and outliers hardly matter.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from macrodrift.methods.breaks.partitions import Partition
from macrodrift.methods.diagnosis.constancy import Sample
from macrodrift.methods.diagnosis.description import Description
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.autoregression import autoregression

_LONGEST_LAG = 4


class Volatility(NamedTuple):
    """`sizes` is the typical shock in each regime."""

    pvalue: float
    counts: Partition
    sizes: list[float]


def volatility_of(
    residuals: Floats,
    order: int,
    level: float,
    seed: int,
    test: Callable[[Sample, float, int], float],
) -> Volatility:
    roots = np.sqrt(np.abs(autoregression(residuals, order)[1]))
    constant = np.ones((1, len(roots)))
    sample = Sample(roots, constant, 1, min(_LONGEST_LAG, len(roots) // 20))
    pvalue = test(sample, level, seed) if roots.std() > 1e-4 else 1.0
    found = Description(roots, constant.T, np.arange(len(roots)), sample.lags, weighted=False)
    counts = found.best_partition if pvalue < level else ()
    sizes = [regime.mean() ** 2 + 1e-12 for regime in np.split(roots, counts)]
    return Volatility(pvalue, tuple(order + count for count in counts), sizes)
