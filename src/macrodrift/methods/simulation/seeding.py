"""NumPy's SeedSequence for many replications at once.

Making one takes longer than drawing a few hundred numbers from it. Sequences that differ only in
the last word of their key share all the rest of the work, and that word is mixed in here by array
arithmetic. NumPy promises not to change the algorithm, and a test compares the two bit for bit.
"""

from typing import Any

import numpy as np
from numpy.random.bit_generator import ISeedSequence
from numpy.typing import NDArray

Words = NDArray[np.uint32]

_POOL_WORDS, _WORD = 4, 2**32
# The first factor and the ratio of the factors of O'Neill's seed_seq_fe, going in and coming out.
_INWARD, _OUTWARD = (0x43B0D7E5, 0x931E8875), (0x8B51F9DD, 0x58F38DED)
_POOL_WEIGHT, _NEW_WEIGHT = np.uint32(0xCA01F9DD), np.uint32(0x4973F715)


class _Ready(ISeedSequence):
    def __init__(self, state: NDArray[np.uint64]) -> None:
        self.state = state

    def generate_state(self, n_words: int, dtype: Any = None) -> NDArray[np.uint64]:
        return self.state


def _folded(words: Words) -> Words:
    return words ^ (words >> np.uint32(16))


def _hashed(words: Words, series: tuple[int, int], used: int, columns: int) -> Words:
    """Each column takes the next factor of a geometric series, of which some are `used`."""
    first, ratio = series
    powers = range(used, used + columns + 1)
    factors = np.array([first * pow(ratio, power, _WORD) % _WORD for power in powers], np.uint32)
    return _folded((words ^ factors[:-1]) * factors[1:])


def seeds_for_pcg64(seed: int, key: int, replications: range) -> list[Any]:
    """What `SeedSequence(seed, spawn_key=(key, r))` gives a PCG64, for each r below 2³²."""
    pool = np.random.SeedSequence(seed, spawn_key=(key,)).pool
    words_in_pool = max(_POOL_WORDS, (int(seed).bit_length() + 31) // 32) + 1
    last = np.array(replications, np.uint32)[:, None]
    new = _hashed(last, _INWARD, _POOL_WORDS * words_in_pool, _POOL_WORDS)
    pools = _folded(_POOL_WEIGHT * pool - _NEW_WEIGHT * new)
    halves = _hashed(np.tile(pools, 2), _OUTWARD, 0, 2 * _POOL_WORDS)
    return [_Ready(state) for state in halves.astype("<u4").view("<u8").astype(np.uint64)]
