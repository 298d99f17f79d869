import pytest

from macrodrift.papers.sw98.simulations import simulate
from macrodrift.replication.counts import add_shards


@pytest.fixture(scope="session")
def distributions():
    return add_shards(simulate(3, 1500, 1, 1))
