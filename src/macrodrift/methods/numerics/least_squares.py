"""Least squares on part of a sample, where regressors may be collinear."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from macrodrift.methods.inputs.regression import Regression
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.projection import orthonormal_basis, residuals_on


@dataclass(frozen=True)
class Fit:
    """A coefficient that the data do not determine is NaN, and `some_solution` gives it a value."""

    coefficients: Floats
    std_errors: Floats
    some_solution: Floats
    residuals: Floats
    rank: int

    @property
    def ssr(self) -> float:
        return float(self.residuals @ self.residuals)


def fit(y: Floats, X: Floats) -> Fit:
    lengths = np.linalg.norm(X, axis=0)
    lengths[lengths == 0] = 1.0
    left, sizes, right = np.linalg.svd(X / lengths, full_matrices=False)
    kept = sizes > 1e-10 * sizes[0]
    left, spread = left[:, kept], right[kept].T / sizes[kept] / lengths[:, None]
    blank = np.where((right[kept] ** 2).sum(axis=0) > 1 - 1e-9, 0.0, np.nan)
    solution = spread @ (left.T @ y)
    residuals = y - left @ (left.T @ y)
    rank = int(kept.sum())
    sigma = np.sqrt(residuals @ residuals / (len(y) - rank)) if len(y) > rank else np.nan
    return Fit(
        solution + blank, sigma * np.linalg.norm(spread, axis=1) + blank, solution, residuals, rank
    )


def well_scaled(model: Regression) -> Floats:
    """Orthogonal regressors of unit size and, last, the OLS residuals: every sum of squares is the same."""
    basis = orthonormal_basis(model.X)[0]
    residuals = residuals_on(basis, model.y)
    return np.ascontiguousarray(np.column_stack([np.sqrt(len(residuals)) * basis.T, residuals]))


def split_regressors(X: Floats, breaking: int, counts: Sequence[int]) -> Floats:
    """The first `breaking` columns once for each regime, then the others."""
    time = np.arange(len(X))[:, None]
    regimes = pairwise([0, *counts, len(X)])
    return np.hstack(
        [*(X[:, :breaking] * ((a <= time) & (time < b)) for a, b in regimes), X[:, breaking:]]
    )
