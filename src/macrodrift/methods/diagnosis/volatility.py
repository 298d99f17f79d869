"""Changes in the size of the shocks: the same test and dating, applied to their square roots.

Roots of absolute values are nearly symmetric, so fat tails and outliers hardly matter.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from macrodrift.methods.breaks.partitions import Partition
from macrodrift.methods.diagnosis.autoregression import autoregression
from macrodrift.methods.diagnosis.constancy import Constancy, Sample
from macrodrift.methods.diagnosis.description import Description
from macrodrift.methods.numerics.arrays import Floats

_LONGEST_LAG = 4


@dataclass(frozen=True)
class Volatility:
    """`sizes` is the typical shock in each observation's regime."""

    pvalue: float
    counts: Partition
    sizes: Floats


def volatility_of(residuals: Floats, order: int, level: float, seed: int) -> Volatility:
    shocks = autoregression(residuals, order)[1]
    roots, n = np.sqrt(np.abs(shocks)), len(shocks)
    pvalue, counts = 1.0, []
    if roots.std() > 1e-4:
        sample = Sample(roots, np.ones((1, n)), 1, min(_LONGEST_LAG, n // 20))
        pvalue = Constancy(sample, level, seed).pvalue
    if pvalue < level:
        counts = [*Description(roots, np.ones((n, 1)), sample.lags, np.ones(n)).best_partition]
    sizes = np.empty(len(residuals))
    for first, end in pairwise([0, *counts, n]):
        sizes[first and order + first : order + end] = roots[first:end].mean() ** 2 + 1e-12
    return Volatility(pvalue, tuple(order + count for count in counts), sizes)
