"""Simulated distributions on disk: for each statistic and parameter value, counts by bin."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

import numpy as np
import pandas as pd

from macrodrift.methods.median_unbiased.inversion import Lookup
from macrodrift.methods.numerics.arrays import Floats, Integers
from macrodrift.methods.simulation.histogram import BINS, Histogram


def counts_frame(counts: Mapping[str, Integers], grid: Sequence[float]) -> pd.DataFrame:
    """Each array has a row for each value in the grid, or for the first of them."""
    frames = []
    for statistic, table in counts.items():
        rows, bins = np.nonzero(table)
        cells = {"at": np.asarray(grid)[rows], "bin": bins, "count": table[rows, bins]}
        frames.append(pd.DataFrame({"statistic": statistic, **cells}))
    return pd.concat(frames, ignore_index=True)


def count_table(counts: pd.DataFrame, statistic: str, bins: int = BINS) -> tuple[Floats, Integers]:
    cells = counts[counts["statistic"] == statistic]
    grid, rows = np.unique(cells["at"], return_inverse=True)
    table = np.zeros((len(grid), bins), dtype=np.int64)
    np.add.at(table, (rows, cells["bin"].to_numpy()), cells["count"].to_numpy())
    return grid.astype(float), table


def lookup(counts: pd.DataFrame, statistic: str) -> Lookup:
    grid, table = count_table(counts, statistic)
    return Lookup(grid, Histogram(table))


def resample(counts: Integers, draws: int, generator: np.random.Generator) -> Integers:
    """Counts that a simulation with `draws` independent replications in each row might give."""
    used = np.flatnonzero(counts.any(axis=0))
    shares = counts[:, used] / counts.sum(axis=1, keepdims=True)
    fresh = np.zeros_like(counts)
    fresh[:, used] = generator.multinomial(draws, shares)
    return fresh


def resampled(table: Lookup, draws: int, generator: np.random.Generator) -> Lookup:
    """Bins are pooled in fives, since a bootstrap needs speed and only a rough answer."""
    pooled = _pooled(table.distribution)
    return Lookup(table.lambdas, Histogram(resample(pooled, draws, generator)))


@lru_cache(maxsize=8)
def _pooled(distribution: Histogram) -> Integers:
    return distribution.counts.reshape(len(distribution.counts), -1, 5).sum(axis=2)


def add_shards(shards: pd.DataFrame) -> pd.DataFrame:
    return shards.groupby(["statistic", "at", "bin"], as_index=False)["count"].sum()
