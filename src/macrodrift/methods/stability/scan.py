"""Wald statistics for a break at every date, in one pass.

With orthonormal regressors q_t, residuals e_t, S_m = Σ_{t≤m} q_t e_t and A_m = Σ_{t≤m} q_t q_t′,
a break after observation m lowers the sum of squares by S_m′ (A_m − A_m²)⁻¹ S_m. When only the
leading regressors break, the same holds for the leading block. Dates are the last axis of every
array, so the loops vectorise.
"""

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.compiled import kernel

# A pivot below this is a direction in which one regime has no variation. It adds nothing.
_SINGULAR = 1e-13


@kernel
def running_products(rows: Floats, values: Floats) -> Floats:
    """Σ_{t≤m} rows[i, t] · values[t] for every i and m."""
    sums = np.empty(rows.shape)
    for i in range(rows.shape[0]):
        total = 0.0
        for t in range(values.size):
            total += rows[i, t] * values[t]
            sums[i, t] = total
    return sums


@kernel
def break_factors(basis: Floats, breaking: int, shortest: int) -> Floats:
    """Cholesky factors of A_m − A_m² for m = shortest … n − shortest, diagonals inverted."""
    k, n = basis.shape
    dates = n - 2 * shortest + 1
    moments = [running_products(basis, basis[i]) for i in range(breaking)]
    factors = np.zeros((breaking, breaking, dates))
    for i in range(breaking):
        for j in range(i + 1):
            entry = factors[i, j]
            own = moments[i][j, shortest - 1 :]
            for d in range(dates):
                entry[d] = own[d]
            for c in range(k):
                left, right = moments[i][c, shortest - 1 :], moments[j][c, shortest - 1 :]
                for d in range(dates):
                    entry[d] -= left[d] * right[d]
            for c in range(j):
                for d in range(dates):
                    entry[d] -= factors[i, c, d] * factors[j, c, d]
            if i == j:
                for d in range(dates):
                    entry[d] = 1.0 / np.sqrt(entry[d]) if entry[d] > _SINGULAR else 0.0
            else:
                for d in range(dates):
                    entry[d] *= factors[j, j, d]
    return factors


@kernel
def standardized_sums(factors: Floats, sums: Floats, shortest: int) -> Floats:
    """S_m in units in which its squared length is the fall in the sum of squares."""
    breaking, _, dates = factors.shape
    scaled = np.empty((breaking, dates))
    for i in range(breaking):
        own = sums[i, shortest - 1 :]
        for d in range(dates):
            scaled[i, d] = own[d]
        for j in range(i):
            for d in range(dates):
                scaled[i, d] -= factors[i, j, d] * scaled[j, d]
        for d in range(dates):
            scaled[i, d] *= factors[i, i, d]
    return scaled


@kernel
def column_products(a: Floats, b: Floats) -> Floats:
    products = np.zeros(a.shape[1])
    for i in range(a.shape[0]):
        for d in range(a.shape[1]):
            products[d] += a[i, d] * b[i, d]
    return products


@kernel
def wald_statistic(fall: float, ssr: float, freedom: int) -> float:
    """k·F from the fall in the sum of squares. A perfect fit gives a huge value, not a NaN."""
    return freedom * fall / max(ssr - fall, 1e-16 * ssr)


@kernel
def _exp_of_negative(x: float) -> float:
    """exp(x) for x ≤ 0 to 13 digits, as exp(x/256)^256. Unlike libm's exp it vectorises."""
    r = max(x, -40.0) / 256.0
    value = 1 + r * (1 + r / 2 * (1 + r / 3 * (1 + r / 4 * (1 + r / 5 * (1 + r / 6)))))
    for _ in range(8):
        value *= value
    return value


@kernel
def wald_functionals(wald: Floats) -> tuple[float, float, float]:
    """The mean, the exponential mean log mean exp(W/2), and the maximum of a Wald path."""
    total = 0.0
    largest = 0.0
    for d in range(wald.size):
        total += wald[d]
        largest = max(largest, wald[d])
    weights = 0.0
    for d in range(wald.size):
        weights += _exp_of_negative(0.5 * (wald[d] - largest))
    return total / wald.size, 0.5 * largest + np.log(weights / wald.size), largest
