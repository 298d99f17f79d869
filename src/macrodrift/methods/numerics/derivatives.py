"""Numerical derivatives and the standard errors built on them."""

from collections.abc import Callable

import numpy as np

from macrodrift.methods.numerics.arrays import Floats


def jacobian(function: Callable[[Floats], Floats], at: Floats, steps: Floats) -> Floats:
    """Central differences; the last axis runs over the arguments."""
    shifts = zip(np.diag(steps), steps, strict=True)
    return np.stack([(function(at + s) - function(at - s)) / (2 * h) for s, h in shifts], axis=-1)


def standard_errors(information: Floats) -> Floats:
    """From an information matrix; NaN when it is not positive definite."""
    sizes = np.sqrt(np.abs(np.diag(information)))
    with np.errstate(divide="ignore", invalid="ignore"):
        scaled = information / np.outer(sizes, sizes)
    if not scaled.size or not np.isfinite(scaled).all() or np.linalg.eigvalsh(scaled)[0] < 1e-9:
        return np.full(len(information), np.nan)
    return np.sqrt(np.diag(np.linalg.inv(scaled))) / sizes


def _hessian(function: Callable[[Floats], float], at: Floats, steps: Floats) -> Floats:
    shifts, second = np.diag(steps), np.zeros((len(at), len(at)))
    for i, j in zip(*np.tril_indices(len(at)), strict=True):
        a, b = shifts[i], shifts[j]
        corners = function(at + a + b) - function(at + a - b) - function(at - a + b)
        second[i, j] = second[j, i] = (corners + function(at - a - b)) / (4 * steps[i] * steps[j])
    return second


def hessian_errors(
    loglike: Callable[[Floats], float], at: Floats, free: np.ndarray, steps: Floats
) -> Floats:
    """Standard errors of the `free` parameters with the others held fixed, and NaN for those."""

    def of_free(values: Floats) -> float:
        point = at.copy()
        point[free] = values
        return loglike(point)

    errors = np.full(len(at), np.nan)
    errors[free] = standard_errors(-_hessian(of_free, at[free], steps[free]))
    return errors
