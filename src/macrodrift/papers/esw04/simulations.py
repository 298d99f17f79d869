"""Section 4: critical values and power in the Gaussian model at T = 500, drawn in the cosine basis."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import pandas as pd

from macrodrift.methods.median_unbiased.inversion import LAMBDAS
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.cosine import walk_variances
from macrodrift.methods.reduced_rank.distributions import limit_directed, limit_matrices
from macrodrift.methods.reduced_rank.statistics import (
    PAPER_ALTERNATIVE,
    PAPER_NOBS,
    TESTS,
    frequency_weights,
    invariant_statistics,
)
from macrodrift.methods.simulation.histogram import Tally
from macrodrift.methods.simulation.streams import normal_blocks, share
from macrodrift.papers.esw04.design import BATCHES, DRIFTS, MOST_SERIES, POWER_SERIES
from macrodrift.replication.counts import counts_frame


def _coordinates(seed: int, experiment: str, replications: range) -> Iterator[Floats]:
    return normal_blocks(seed, experiment, replications, PAPER_NOBS - 1, MOST_SERIES)


def null(seed: int, replications: int, shards: int, shard: int) -> pd.DataFrame:
    """The invariant statistics by number of series, and the directed one by g."""
    invariant, directed = Tally(), Tally()
    sizes = range(1, MOST_SERIES + 1)
    for z in _coordinates(seed, "esw04 null", share(replications, shard, shards)):
        matrices = limit_matrices(z, PAPER_ALTERNATIVE)
        values = np.stack([invariant_statistics(matrices[:, :k, :k], 1) for k in sizes], axis=-1)
        invariant.add(values)
        directed.add(limit_directed(z[..., 0], PAPER_ALTERNATIVE))
    by_size = counts_frame(dict(zip(TESTS, invariant.counts, strict=True)), sizes)
    return pd.concat([by_size, counts_frame({"directed": directed.counts}, LAMBDAS)])


def _with_drift(z: Floats, matrices: Floats, assumed: float, true: float, rank: int) -> Floats:
    """The same draws when the first `rank` series drift. Only their rows and columns change."""
    drifting = (
        z[..., :rank] * np.sqrt(1 + (true / PAPER_NOBS) ** 2 * walk_variances(PAPER_NOBS))[:, None]
    )
    weighted = drifting.mT * frequency_weights(PAPER_NOBS, assumed)
    changed = matrices.copy()
    changed[:, :rank] = weighted @ z
    changed[:, :, :rank] = changed[:, :rank].mT.copy()
    changed[:, :rank, :rank] = weighted @ drifting
    return changed


def power(seed: int, replications: int, shards: int, shard: int) -> pd.DataFrame:
    """Statistics named "case rank k test", by g. The cases are the test tuned to g, under the
    "null" and under that g ("tuned"), and the test tuned to 10 under each g ("fixed")."""
    own, frames = share(replications, shard, shards), []
    for batch in range(1, BATCHES + 1):
        members = share(replications, batch, BATCHES)
        if both := range(max(own.start, members.start), min(own.stop, members.stop)):
            frames.append(_power_counts(seed, both).assign(batch=batch))
    return pd.concat(frames)


def _power_counts(seed: int, replications: range) -> pd.DataFrame:
    tallies: dict[str, Tally] = defaultdict(Tally)
    for z in _coordinates(seed, "esw04 power", replications):
        nulls = {g: limit_matrices(z, g) for g in DRIFTS[1]}
        for rank, drifts in DRIFTS.items():
            cases = {"null": [nulls[g] for g in drifts]}
            cases["tuned"] = [_with_drift(z, nulls[g], g, g, rank) for g in drifts]
            if rank == 1:
                fixed = nulls[int(PAPER_ALTERNATIVE)]
                cases["fixed"] = [_with_drift(z, fixed, PAPER_ALTERNATIVE, g, rank) for g in drifts]
            for case, stacks in cases.items():
                for k in POWER_SERIES[rank - 1 :]:
                    found = invariant_statistics(
                        np.concatenate([m[:, :k, :k] for m in stacks]), rank
                    )
                    tallies[f"{case} {rank} {k}"].add(
                        np.stack(np.split(found, len(stacks)), axis=-1)
                    )
    return pd.concat(
        counts_frame(
            {f"{name} {test}": row for test, row in zip(TESTS, tally.counts, strict=True)},
            DRIFTS[int(name.split()[1])],
        )
        for name, tally in tallies.items()
    )
