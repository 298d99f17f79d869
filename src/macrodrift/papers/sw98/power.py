"""Figure 1: how often each test rejects, and how far that is below the envelope."""

import numpy as np
import pandas as pd

from macrodrift.methods.median_unbiased.inversion import Lookup
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.replication.counts import lookup
from macrodrift.replication.lookups import TESTS
from macrodrift.replication.simulated import Simulated, side_by_side

SIZE = 0.05


def power(distributions: pd.DataFrame) -> Simulated:
    """Of the six tests, by λ."""
    curves = {}
    for name in TESTS:
        table = lookup(distributions, name)
        null = table.distribution
        curves[name] = _rejections(
            table, null.quantile(1 - SIZE)[0], null.quantile_error(1 - SIZE)[0]
        )
    return side_by_side(curves)


def envelope(distributions: pd.DataFrame) -> Simulated:
    """The power of the Gaussian test that is optimal at each λ."""
    null = lookup(distributions, "envelope null").distribution
    best = _rejections(
        lookup(distributions, "envelope"), null.quantile(1 - SIZE), null.quantile_error(1 - SIZE)
    )
    # The statistic against λ = 0 is always zero.
    best.value.loc[0.0], best.error.loc[0.0] = SIZE, 0.0
    return best


def power_lost(tests: Simulated, best: Simulated) -> Simulated:
    return side_by_side({name: best.less(tests.column(name)) for name in tests.value})


def _rejections(table: Lookup, critical: float | Floats, error: float | Floats) -> Simulated:
    """The error counts both the draws at each λ and those behind the critical value."""
    distribution = table.distribution
    rates = Simulated.shares(
        pd.Series(1 - distribution.cdf(critical), table.lambdas), distribution.replications
    )
    moved = (distribution.cdf(critical + error) - distribution.cdf(critical - error)) / 2
    return Simulated(rates.value, np.hypot(rates.error, moved))
