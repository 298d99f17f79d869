"""ARMA processes as blocks of a state-space model."""

import numpy as np

from macrodrift.methods.numerics.arrays import Floats


def from_partial_correlations(partial: Floats) -> Floats:
    """AR coefficients, stationary whenever every partial autocorrelation is inside (−1, 1)."""
    coefficients = np.array(partial, dtype=float)
    for order in range(1, len(coefficients)):
        coefficients[:order] -= coefficients[order] * coefficients[:order][::-1]
    return coefficients


def stationary_cov(transition: Floats, shocks: Floats) -> Floats:
    m = len(transition)
    kronecker = transition[:, None, :, None] * transition[:, None, :]
    system = np.eye(m * m) - kronecker.reshape(m * m, m * m)
    return np.linalg.solve(system, shocks.ravel()).reshape(m, m)


def arma_block(ar: Floats, ma: Floats) -> tuple[Floats, Floats]:
    """Transition matrix and shock loadings of a state whose first element is the process."""
    m = max(len(ar), len(ma) + 1)
    transition = np.eye(m, k=1)
    transition[: len(ar), 0] = ar
    loadings = np.zeros(m)
    loadings[: len(ma) + 1] = np.append(1.0, ma)
    return transition, loadings


def to_partial_correlations(coefficients: Floats) -> Floats:
    partial = np.array(coefficients, dtype=float)
    for order in range(len(partial) - 1, 0, -1):
        head, last = partial[:order], partial[order]
        partial[:order] = (head + last * head[::-1]) / (1 - last**2)
    return partial
