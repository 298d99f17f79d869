import numpy as np
import pytest

from macrodrift.methods.numerics.cosine import cosine_coordinates, walk_variances


@pytest.mark.parametrize("n", [2, 9, 40])
def test_a_random_walks_coordinates_are_independent_with_these_variances(n):
    loadings = cosine_coordinates(np.tril(np.ones((n, n))), axis=0)
    assert loadings @ loadings.T == pytest.approx(np.diag(walk_variances(n)), abs=1e-9)
