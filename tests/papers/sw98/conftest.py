import pytest

from macrodrift.papers.counts import add_shards
from macrodrift.papers.sw98.simulations import simulate


@pytest.fixture(scope="session")
def distributions():
    return add_shards(simulate(3, 1500, 1, 1))
