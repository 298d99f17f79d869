"""Random numbers that depend on the seed, the experiment and the replication, and nothing else.

Long loops over them say how far they are, to the logger `macrodrift.progress`.
"""

import logging
import time
import zlib
from collections.abc import Iterator, Sequence
from typing import TypeVar

import numpy as np

from macrodrift.methods.numerics.arrays import Floats

Item = TypeVar("Item")
LOGGER = logging.getLogger("macrodrift.progress")
# An environment variable that asks a step for these messages, and what it puts before each.
PROGRESS_WANTED, PROGRESS_PREFIX = "MACRODRIFT_PROGRESS", "Progress: "
_SECONDS_BETWEEN = 2.0

_BLOCK_VALUES = 1_000_000


def stream(seed: int, experiment: str, replication: int = 0) -> np.random.Generator:
    key = (zlib.crc32(experiment.encode()), replication)
    return np.random.Generator(np.random.PCG64(np.random.SeedSequence(seed, spawn_key=key)))


def normals(seed: int, experiment: str, replications: range, *shape: int) -> Floats:
    """Standard normal draws of the given shape, from each replication's `stream`, stacked."""
    draws = np.empty((len(replications), *shape))
    for row, replication in zip(draws, replications, strict=True):
        stream(seed, experiment, replication).standard_normal(out=row)
    return draws


def normal_blocks(
    seed: int, experiment: str, replications: range | int, *shape: int, most: int = _BLOCK_VALUES
) -> Iterator[Floats]:
    """Standard normal draws, a few megabytes and at most `most` replications at a time.

    A range gives the draws of `normals`, and so can be shared out among jobs. A count draws all
    from one stream, which is several times as fast for short series.
    """
    size, whole = min(max(1, _BLOCK_VALUES // int(np.prod(shape))), most), stream(seed, experiment)
    every = replications if isinstance(replications, range) else range(replications)
    for start in tracked(range(0, len(every), size), experiment):
        own = every[start : start + size]
        if every is replications:
            yield normals(seed, experiment, own, *shape)
        else:
            yield whole.standard_normal((len(own), *shape))


def share(replications: int, shard: int, shards: int) -> range:
    """The replications that fall to one shard. Shards are numbered from 1."""
    return range(replications * (shard - 1) // shards, replications * shard // shards)


def tracked(items: Sequence[Item], what: str) -> Iterator[Item]:
    last = time.monotonic()
    for done, item in enumerate(items):
        if time.monotonic() - last > _SECONDS_BETWEEN:
            LOGGER.info("%s %d%%", what, 100 * done // len(items))
            last = time.monotonic()
        yield item
