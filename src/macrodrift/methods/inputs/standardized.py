"""A regression in which no offset or unit can cost digits."""

from typing import NamedTuple

import numpy as np

from macrodrift.methods.inputs.regression import Regression
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.least_squares import orthonormal_basis


class Standardized(NamedTuple):
    """`y` is the least-squares residuals over `unit`, and X = basis @ triangle where y is observed."""

    sample: Regression
    y: Floats
    unit: float
    basis: Floats
    triangle: Floats
    least_squares: Floats

    @classmethod
    def of(cls, sample: Regression) -> "Standardized":
        seen, basis = sample.observed, np.zeros_like(sample.X)
        rows, triangle = orthonormal_basis(sample.X[seen])
        basis[seen], fitted = rows.T, rows @ sample.y[seen]
        y = np.where(seen, sample.y - basis @ fitted, np.nan)
        # The changes set the unit, because a wandering level can dwarf the errors.
        unit = float(np.sqrt(np.mean(np.diff(y[seen]) ** 2))) or float(np.nanmax(abs(y)))
        return cls(sample, y / unit, unit, basis, triangle, np.linalg.solve(triangle, fitted))

    def coefficients(self, means: Floats, variances: Floats) -> tuple[Floats, Floats]:
        """In the user's units."""
        return self.least_squares + self.unit * means, self.unit**2 * variances
