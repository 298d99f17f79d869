"""The cosine basis in which a demeaned random walk plus noise has independent coordinates."""

import numpy as np
from scipy.fft import dct

from macrodrift.methods.numerics.arrays import Floats


def cosine_coordinates(values: Floats, axis: int = -1) -> Floats:
    """The orthonormal DCT-II without its constant term: n − 1 coordinates."""
    return np.delete(dct(values, norm="ortho", axis=axis), 0, axis=axis)


def walk_variances(n: int) -> Floats:
    """The variance of each coordinate of a random walk with unit steps: 1/(4 sin²(πj/2n))."""
    return 0.25 / np.sin(np.pi * np.arange(1, n) / (2 * n)) ** 2
