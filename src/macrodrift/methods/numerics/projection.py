"""The space that regressors span, held as orthonormal rows."""

import numpy as np

from macrodrift.methods.numerics.arrays import Floats

# Relative size below which what is left of a column is rounding error.
_NEGLIGIBLE = 1e-11


def orthonormal_basis(X: Floats) -> tuple[Floats, Floats]:
    """Rows spanning X's columns, in their order, and the triangle R with X = basis′ R.

    X may be a stack.
    """
    q, r = np.linalg.qr(X)
    signs = np.where(np.diagonal(r, axis1=-2, axis2=-1) < 0, -1.0, 1.0)[..., None]
    return np.ascontiguousarray(q.mT * signs), r * signs


def first_dependent_column(X: Floats) -> int | None:
    """The first column that is a linear combination of those before it."""
    lengths = np.sqrt((X * X).sum(axis=0))
    left = np.abs(np.linalg.qr(X, mode="raw")[0].diagonal())
    dependent = np.flatnonzero(left <= _NEGLIGIBLE * lengths)
    return int(dependent[0]) if dependent.size else None


def residuals_on(basis: Floats, y: Floats) -> Floats:
    """Of one outcome, or of each along y's last axis."""
    return y - y @ basis.mT @ basis
