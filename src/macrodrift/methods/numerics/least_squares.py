"""Least squares for one sample or a stack of them, where regressors may be collinear.

Leading axes are samples, and broadcast. X is (…, dates, regressors), and a basis is its transpose.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from macrodrift.methods.numerics.arrays import Floats

# Relative size below which what is left of a column is rounding error.
_NEGLIGIBLE = 1e-11


@dataclass(frozen=True)
class Fit:
    """A coefficient that the data do not determine is NaN, and `some_solution` gives it a value."""

    coefficients: Floats
    std_errors: Floats
    some_solution: Floats
    residuals: Floats
    rank: Any
    ssr: Any


def fit(y: Floats, X: Floats, nobs: Any = None) -> Fit:
    """`nobs` counts the observations, where rows are zero for a gap or stand for several."""
    lengths = np.linalg.norm(X, axis=-2, keepdims=True)
    lengths[lengths == 0] = 1.0
    left, sizes, right = np.linalg.svd(X / lengths, full_matrices=False)
    kept = sizes > 1e-10 * sizes[..., :1]
    effects = times(left.mT, y) * kept
    spread = right.mT / np.where(kept, sizes, np.inf)[..., None, :] / lengths.mT
    solution, residuals = times(spread, effects), y - times(left, effects)
    rank, ssr = kept.sum(axis=-1), np.vecdot(residuals, residuals)
    freedom = (y.shape[-1] if nobs is None else nobs) - rank
    sigma = np.sqrt(ssr / np.where(freedom > 0, freedom, np.nan))
    blank = np.where(times(right.mT**2, kept) > 1 - 1e-9, 0.0, np.nan)
    errors = sigma[..., None] * np.linalg.norm(spread, axis=-1)
    return Fit(solution + blank, errors + blank, solution, residuals, rank, ssr)


def times(matrices: Floats, vectors: Any) -> Floats:
    """Each matrix times its vector."""
    return (matrices @ vectors[..., None])[..., 0]


def orthonormal_basis(X: Floats) -> tuple[Floats, Floats]:
    """Rows spanning X's columns, in their order, and the triangle R with X = basis′ R."""
    q, r = np.linalg.qr(X)
    signs = np.where(np.diagonal(r, axis1=-2, axis2=-1) < 0, -1.0, 1.0)[..., None]
    return np.ascontiguousarray(q.mT * signs), r * signs


def residuals_on(basis: Floats, y: Floats) -> Floats:
    """Of one outcome, or of each row of y."""
    return y - y @ basis.mT @ basis


def first_dependent_column(X: Floats) -> int | None:
    """The first column of one sample that is a linear combination of those before it."""
    left = np.abs(np.linalg.qr(X, mode="raw")[0].diagonal())
    dependent = np.flatnonzero(left <= _NEGLIGIBLE * np.linalg.norm(X, axis=0))
    return int(dependent[0]) if dependent.size else None


def independent_basis(X: Floats) -> Floats:
    """Orthonormal rows for what each column adds to those before it. X's values are of size 1."""
    basis = np.empty((0, len(X)))
    for column in X.T:
        # The second pass removes the first one's rounding error.
        left = residuals_on(basis, residuals_on(basis, column))
        if (length := np.linalg.norm(left)) > 1e-8 * np.sqrt(len(X)):
            basis = np.vstack([basis, left / length])
    return basis


def moments_of(rows: Floats) -> Floats:
    """rows @ rows′. For a stack of a few long rows, this is several times as fast."""
    return np.vecdot(rows[..., :, None, :], rows[..., None, :, :])


def solve_moments(moments: Floats, cross: Floats) -> Floats:
    """Coefficients from X′X and the vector X′y: much faster than `fit`, with half its digits.

    A ridge at the level of rounding error keeps collinear regressors from being an error.
    """
    ridge = np.eye(moments.shape[-1]) * (1e-14 * moments + 1e-200)
    return np.linalg.solve(moments + ridge, cross[..., None])[..., 0]


def cholesky(moments: Floats, negligible: float = 0.0) -> Floats:
    """Lower triangles L with L L′ = moments. A variable that adds nothing gets a zero column.

    If the last variable is the outcome, the squares in L's last row are what each regressor in
    turn takes off its sum of squares, and then what is left. A variable adds nothing when what is
    left of its own sum of squares is rounding error, or below `negligible`.
    """
    factor = np.zeros_like(moments)
    for j in range(moments.shape[-1]):
        known = np.einsum("...ic,...c->...i", factor[..., j:, :j], factor[..., j, :j])
        column = moments[..., j:, j] - known
        adds = column[..., :1] > 1e-13 * moments[..., j, j, None] + negligible
        factor[..., j:, j] = column / np.sqrt(np.where(adds, column[..., :1], np.inf))
    return factor


def inverse_triangle(lower: Floats) -> Floats:
    """By halves. For a stack of large triangles that is three times as fast as NumPy's inverse."""
    if (half := lower.shape[-1] // 2) < 6:
        return np.linalg.inv(lower)
    inverse = np.zeros_like(lower)
    first = inverse[..., :half, :half] = inverse_triangle(lower[..., :half, :half])
    second = inverse[..., half:, half:] = inverse_triangle(lower[..., half:, half:])
    inverse[..., half:, :half] = -second @ lower[..., half:, :half] @ first
    return inverse


def orthonormal_rows(rows: Floats) -> tuple[Floats, Floats, Floats]:
    """In order, with zeros for a row that adds nothing; their `cholesky` factor, and its inverse.

    For a stack this is several times as fast as `orthonormal_basis`, with half its digits.
    """
    factor = cholesky(moments_of(rows))
    idle = np.eye(rows.shape[-2]) * (factor == 0)
    inverse = np.linalg.inv(factor + idle) * (1 - idle.sum(axis=-1, keepdims=True))
    return inverse @ rows, factor, inverse


def well_scaled(y: Floats, X: Floats) -> Floats:
    """Orthogonal regressors of unit size and, last, the residuals: no sum of squares changes."""
    basis = orthonormal_basis(X)[0]
    return np.ascontiguousarray(
        np.column_stack([np.sqrt(len(y)) * basis.T, residuals_on(basis, y)])
    )


def split_regressors(X: Floats, breaking: int, counts: Sequence[int]) -> Floats:
    """The first `breaking` columns once for each regime, then the others."""
    time = np.arange(len(X))[:, None]
    regimes = pairwise([0, *counts, len(X)])
    return np.hstack(
        [*(X[:, :breaking] * ((a <= time) & (time < b)) for a, b in regimes), X[:, breaking:]]
    )
