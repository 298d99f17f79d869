"""Filtered and smoothed coefficients from the filter's triangular roots."""

from typing import NamedTuple

import numpy as np

from macrodrift.methods.numerics.arrays import Floats


def filtered_moments(roots: Floats, back: Floats, variance: float) -> tuple[Floats, Floats]:
    """Means and covariances of `back` times the basis' coefficients; NaN where one is unknown."""
    k = back.shape[1]
    # A direction is unknown before the data move in it, and again once all of that is forgotten.
    pivots = np.diagonal(roots, axis1=1, axis2=2)
    unseen = pivots <= 1e-7 * pivots.max(axis=1, keepdims=True)
    roots = roots * ~unseen[:, :, None]
    # With ones on the empty diagonal, those columns of the inverse span what is still unknown.
    inverse = np.linalg.inv(roots[:, :, :k] + unseen[:, None, :] * np.eye(k))
    spread = back @ inverse
    size = np.linalg.norm(back, axis=1)[:, None] * np.linalg.norm(inverse, axis=1)[:, None, :]
    unknown = ((np.abs(spread) > 1e-7 * size) & unseen[:, None, :]).any(axis=2)
    blank = np.where(unknown, np.nan, 0.0)
    known = spread * ~unseen[:, None, :]
    means = (known @ roots[:, :, k:])[:, :, 0] + blank
    return means, variance * known @ known.mT + blank[:, :, None] + blank[:, None, :]


class LastEstimate(NamedTuple):
    """The filter ran on the residuals from `least_squares`, over `unit`, with variance `scale`."""

    root: Floats
    back: Floats
    least_squares: Floats
    unit: float
    scale: float

    def fit(self, X: Floats) -> tuple[Floats, Floats]:
        """x′b and its variance for each row. From the root, so a large offset costs no digits."""
        moments = [
            filtered_moments(self.root[None], row[None], self.scale * self.unit**2)
            for row in X @ self.back
        ]
        means, variances = (np.ravel(part) for part in zip(*moments, strict=True))
        return self.unit * means + X @ self.least_squares, variances


def smoothed_moments(means: Floats, covs: Floats, decays: Floats) -> tuple[Floats, Floats]:
    """Because Q_t is a multiple of P_{t−1}, the smoother's gain is the number J_{t+1}."""
    if (decays == 1).all():
        return np.tile(means[-1], (len(means), 1)), np.tile(covs[-1], (len(covs), 1, 1))
    means, covs = means.copy(), covs.copy()
    for t in range(len(means) - 2, -1, -1):
        gain = decays[t + 1]
        # What is forgotten at t + 1 has nothing to add.
        for values, weight in ((means, gain), (covs, gain**2)):
            np.copyto(
                values[t],
                (1 - gain) * values[t] + weight * values[t + 1],
                where=~np.isnan(values[t + 1]),
            )
    return means, covs
