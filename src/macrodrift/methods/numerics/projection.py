"""The former home of three functions of `least_squares`."""

from macrodrift.methods.numerics.least_squares import (
    first_dependent_column,
    orthonormal_basis,
    residuals_on,
)

__all__ = ["first_dependent_column", "orthonormal_basis", "residuals_on"]
