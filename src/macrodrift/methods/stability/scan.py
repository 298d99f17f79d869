"""Wald statistics for a break at every date, in one pass.

With orthonormal regressors q_t, residuals e_t, S_m = Σ_{t≤m} q_t e_t and A_m = Σ_{t≤m} q_t q_t′,
a break after observation m lowers the sum of squares by S_m′ (A_m − A_m²)⁻¹ S_m. When only the
first `breaking` regressors break, the same holds for the leading block. Dates are the last axis,
and run from m = `shortest` to n − `shortest`. Leading axes are samples, and broadcast.
"""

import numpy as np

from macrodrift.methods.inputs.options import between
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.least_squares import cholesky

GENERAL_TESTS = ("L", "MW", "EW", "QLR")
# A pivot below this is a direction in which one regime has no variation. It adds nothing.
_SINGULAR = 1e-13


def shortest_regime(n: int, trim: float) -> int:
    """⌊trim · n⌋, safe from a product such as 0.29 × 100 falling just short of 29."""
    return int(between("trim", trim, 0.0, 0.5) * n + 1e-9)


def score_sums(basis: Floats, residuals: Floats, breaking: int) -> Floats:
    """S_1 … S_n."""
    return (basis[..., :breaking, :] * residuals[..., None, :]).cumsum(axis=-1)


def standardized(basis: Floats, sums: Floats, shortest: int) -> Floats:
    """S_m in units in which its squared length is the fall in the sum of squares."""
    breaking, n = sums.shape[-2:]
    dates = slice(shortest - 1, n - shortest)
    moments = (basis[..., :breaking, None, :] * basis[..., None, :, :]).cumsum(axis=-1)[..., dates]
    spread = moments[..., :breaking, :] - np.einsum("...icd,...jcd->...ijd", moments, moments)
    factors = np.moveaxis(cholesky(np.moveaxis(spread, -1, -3), _SINGULAR), -3, -1)
    scaled = sums[..., dates].copy()
    for i in range(breaking):
        scaled[..., i, :] /= np.where(factors[..., i, i, :] > 0, factors[..., i, i, :], np.inf)
        scaled[..., i + 1 :, :] -= factors[..., i + 1 :, i, :] * scaled[..., i, None, :]
    return scaled


def wald(falls: Floats, ssr: Floats, freedom: int) -> Floats:
    """k·F from the fall in the sum of squares. A perfect fit gives a huge value, not a NaN."""
    return falls / np.maximum(ssr - falls, 1e-16 * ssr) * freedom


def ordinary_paths(basis: Floats, residuals: Floats, breaking: int, shortest: int) -> Floats:
    k, n = basis.shape
    scaled = standardized(basis, score_sums(basis, residuals, breaking), shortest)
    ssr = (residuals**2).sum(axis=-1, keepdims=True)
    return wald((scaled**2).sum(axis=-2), ssr, n - k - breaking)


def best_break(basis: Floats, residuals: Floats, breaking: int, shortest: int) -> int:
    """The count of observations up to the least-squares break."""
    return shortest + int(ordinary_paths(basis, residuals, breaking, shortest).argmax())


def functionals(paths: Floats) -> tuple[Floats, Floats, Floats]:
    """The mean, the exponential mean log mean exp(W/2), and the maximum of each Wald path."""
    largest = paths.max(axis=-1)
    weights = np.exp((paths - largest[..., None]) * 0.5)
    return paths.mean(axis=-1), largest / 2 + np.log(weights.mean(axis=-1)), largest
