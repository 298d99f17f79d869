"""The limits of L, MW, EW and QLR under constancy, for any number of coefficients and trimming."""

from functools import lru_cache

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.simulation.histogram import Histogram, histograms
from macrodrift.methods.simulation.streams import normal_blocks
from macrodrift.methods.stability.scan import GENERAL_TESTS, functionals, shortest_regime

# The grid of Bai and Perron's tables.
STEPS = 1000


def squared_bridges(increments: Floats) -> Floats:
    """From Brownian increments, with the steps along the last axis."""
    return (increments - increments.mean(axis=-1, keepdims=True)).cumsum(axis=-1) ** 2 / STEPS


def limit_paths(squares: Floats, trim: float) -> Floats:
    """The Wald statistic at each date, from a bridge's squared length."""
    first, shares = max(shortest_regime(STEPS, trim), 1), np.arange(1, STEPS + 1) / STEPS
    inner = slice(first - 1, STEPS - first)
    return squares[..., inner] / (shares * (1 - shares))[inner]


def limit_draws(increments: Floats, trim: float) -> Floats:
    """The four statistics from increments by replication, coefficient and step."""
    squares = squared_bridges(increments).sum(axis=1)
    return np.column_stack([squares.mean(axis=1), *functionals(limit_paths(squares, trim))])


@lru_cache(maxsize=16)
def limits(k: int, trim: float, replications: int, seed: int) -> dict[str, Histogram]:
    blocks = normal_blocks(seed, "limits", replications, k, STEPS, most=100)
    return histograms(GENERAL_TESTS, (limit_draws(block, trim) for block in blocks))
