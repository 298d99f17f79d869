import zlib

import numpy as np
import pytest

from macrodrift.methods.simulation.streams import normals


@pytest.mark.parametrize("seed", [1998, np.int64(3), 2**200 + 5])
@pytest.mark.parametrize("replications", [range(5), range(7, 30, 9)])
def test_draws_are_those_of_numpys_own_seed_sequences(seed, replications):
    def alone(replication):
        sequence = np.random.SeedSequence(seed, spawn_key=(zlib.crc32(b"trial"), replication))
        return np.random.Generator(np.random.PCG64(sequence)).standard_normal((3, 2))

    drawn = normals(seed, "trial", replications, 3, 2)
    np.testing.assert_array_equal(drawn, [alone(replication) for replication in replications])


def test_a_shard_with_no_replications_draws_nothing():
    assert normals(1, "trial", range(4, 4), 3).shape == (0, 3)
