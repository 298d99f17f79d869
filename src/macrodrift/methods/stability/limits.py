"""The limits of L, MW, EW and QLR under constancy, for any number of coefficients and trimming."""

from functools import lru_cache

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.simulation.histogram import Histogram, histograms
from macrodrift.methods.simulation.streams import normal_blocks
from macrodrift.methods.stability.scan import GENERAL_TESTS, functionals, shortest_regime

# The grid of Bai and Perron's tables.
STEPS = 1000


def limit_draws(increments: Floats, trim: float) -> Floats:
    """The four statistics from Brownian increments by replication, coefficient and step."""
    first = max(shortest_regime(STEPS, trim), 1)
    shares = np.arange(1, STEPS + 1) / STEPS
    bridges = (increments - increments.mean(axis=2, keepdims=True)).cumsum(axis=2)
    squares = np.einsum("rkt,rkt->rt", bridges, bridges) / STEPS
    inner = slice(first - 1, STEPS - first)
    paths = squares[:, inner] / (shares * (1 - shares))[inner]
    return np.column_stack([squares.mean(axis=1), *functionals(paths)])


@lru_cache(maxsize=16)
def limits(k: int, trim: float, replications: int, seed: int) -> dict[str, Histogram]:
    blocks = normal_blocks(seed, "limits", replications, k, STEPS, most=100)
    return histograms(GENERAL_TESTS, (limit_draws(block, trim) for block in blocks))
