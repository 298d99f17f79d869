"""Small dense linear algebra as plain loops.

At these sizes loops beat LAPACK's call overhead, and they compile in a fraction of the time.
"""

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.compiled import kernel


@kernel
def dot(a: Floats, b: Floats) -> float:
    total = 0.0
    for t in range(a.size):
        total += a[t] * b[t]
    return total


@kernel
def project_out(basis: Floats, y: Floats) -> Floats:
    """Residuals of y on the orthonormal rows of `basis`."""
    residuals = y.copy()
    for row in range(basis.shape[0]):
        weight = dot(basis[row], residuals)
        for t in range(y.size):
            residuals[t] -= weight * basis[row, t]
    return residuals


@kernel
def orthonormalize(rows: Floats) -> tuple[Floats, Floats]:
    """Gram–Schmidt: orthonormal `basis` and lower-triangular `factor`, rows = factor @ basis."""
    k, n = rows.shape
    basis = rows.copy()
    factor = np.zeros((k, k))
    for i in range(k):
        for j in range(i):
            weight = dot(basis[j], basis[i])
            factor[i, j] = weight
            for t in range(n):
                basis[i, t] -= weight * basis[j, t]
        length = np.sqrt(dot(basis[i], basis[i]))
        factor[i, i] = length
        for t in range(n):
            basis[i, t] /= length
    return basis, factor


@kernel
def least_squares(rows: Floats, y: Floats) -> Floats:
    """Coefficients of y on the regressors in `rows`."""
    basis, factor = orthonormalize(rows)
    k = rows.shape[0]
    coefficients = np.empty(k)
    for i in range(k - 1, -1, -1):
        value = dot(basis[i], y)
        for j in range(i + 1, k):
            value -= factor[j, i] * coefficients[j]
        coefficients[i] = value / factor[i, i]
    return coefficients


@kernel
def inverse_lower(factor: Floats) -> Floats:
    k = factor.shape[0]
    inverse = np.zeros((k, k))
    for i in range(k):
        inverse[i, i] = 1.0 / factor[i, i]
        for j in range(i):
            value = 0.0
            for m in range(j, i):
                value -= factor[i, m] * inverse[m, j]
            inverse[i, j] = value * inverse[i, i]
    return inverse
