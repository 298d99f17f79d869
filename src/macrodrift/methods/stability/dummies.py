"""What a robust covariance needs when a break can rest on a handful of observations.

A break next to a step dummy's date, or among seasonal dummies, gives a few observations a
coefficient of their own. Their residuals vanish, White's variance with them, and the Wald statistic
has no bound. Trimming does not prevent that.
"""

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.least_squares import orthonormal_basis, residuals_on
from macrodrift.methods.numerics.long_run import kernel_covariance

# With this multiple of the leverage, a group of any size has a tail no heavier than about a χ²'s.
_LEVERAGES = 3


def has_dummies(X: Floats) -> bool:
    """Whether a regressor keeps one value for a quarter of the sample, or switches on or off."""
    n = len(X)
    if any(n / 4 <= np.unique_counts(column).counts.max() < n for column in X.T):
        return True
    rows = orthonormal_basis(X)[0].T
    return _switches_on(rows) or _switches_on(rows[::-1])


def _switches_on(rows: Floats) -> bool:
    """Whether a row, well into the sample, is nearly all that is known so far in some direction."""
    k = rows.shape[1]
    first, size = 10 * k, max(1_000_000 // k**2, 1)
    moments = rows[:first].T @ rows[:first] + 1e-12 * np.eye(k)
    for start in range(first, len(rows), size):
        block = rows[start : start + size, :, None]
        running = moments + (block * block.mT).cumsum(axis=0)
        if (block.mT @ np.linalg.solve(running, block)).max() > 0.95:
            return True
        moments = running[-1]
    return False


def unseen_covariance(basis: Floats, tested: Floats, residuals: Floats, lags: int) -> Floats:
    """For each sample, the variance along `tested` that fitting the break hides from its residuals.

    It is taken from the `residuals` without a break, in proportion to each observation's leverage,
    so it vanishes where there are many. A kernel's `lags` spread the loss to as many neighbours.
    """
    leverages = (basis**2).sum(axis=0) + (tested**2).sum(axis=1)
    squares = residuals**2 * np.minimum(_LEVERAGES * (lags + 1) * leverages, 1.0)
    if lags:
        # A kernel over these residuals would count a real break as serial correlation.
        errors = residuals_on(tested.T, residuals)[..., None]
        squares *= kernel_covariance(errors, lags)[:, 0] / (errors.var(axis=1) + 1e-300)
    return np.stack([squares @ (tested * column[:, None]) for column in tested.T], axis=1)
