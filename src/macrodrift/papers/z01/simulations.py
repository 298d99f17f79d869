"""The distributions behind the lectures' simulated tables and critical values."""

import numpy as np
import pandas as pd

from macrodrift.methods.numerics.least_squares import orthonormal_basis, residuals_on
from macrodrift.methods.simulation.histogram import Tally, total_counts
from macrodrift.methods.simulation.streams import normal_blocks, share
from macrodrift.methods.stability.hansen import hansen_statistics
from macrodrift.methods.stability.limits import STEPS, limit_paths, squared_bridges
from macrodrift.methods.stability.robust import nyblom
from macrodrift.papers.z01.designs import AFTER_BREAK, NOBS, STATISTICS, regression_sample
from macrodrift.replication.counts import counts_frame


def statistics(y: np.ndarray, x: np.ndarray) -> np.ndarray:
    """Of one sample, or of a stack of them."""
    X = np.stack([np.ones_like(x), x], axis=-1)
    basis = orthonormal_basis(X)[0]
    residuals = residuals_on(basis, y[..., None, :])
    cov = (residuals @ residuals.mT) / (NOBS - 2) / NOBS * np.eye(2)
    joint = nyblom((basis * residuals).mT, cov)
    return np.concatenate([joint[..., None], hansen_statistics(y, X)[0]], axis=-1)


def draws(seed: int, replications: int, shards: int, shard: int) -> pd.DataFrame:
    """Counts of each "design statistic", and of the limit of QLR by number of coefficients."""
    own, tally = share(replications, shard, shards), Tally()
    for block in normal_blocks(seed, "z01 designs", own, 3, NOBS, most=100):
        tally.add(np.stack([statistics(*regression_sample(d, block)) for d in AFTER_BREAK], axis=1))
    names = (f"{design} {statistic}" for design in AFTER_BREAK for statistic in STATISTICS)
    rows = tally.counts.reshape(-1, 1, tally.counts.shape[-1])
    return counts_frame(dict(zip(names, rows, strict=True)), [0])


def limits(seed: int, replications: int, shards: int, shard: int) -> pd.DataFrame:
    sizes = (1, 2, 5, 10)
    blocks = normal_blocks(seed, "limits", share(replications, shard, shards), 10, STEPS)
    counts = total_counts(
        limit_paths(squared_bridges(block).cumsum(axis=1)[:, np.subtract(sizes, 1)], 0.15).max(-1)
        for block in blocks
    )
    return counts_frame({"QLR": counts}, sizes)
