"""The coefficients' paths at one ρ, from the filter's triangular roots."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from macrodrift.methods.adaptive.likelihood import Model, Run
from macrodrift.methods.inputs.standardized import Standardized
from macrodrift.methods.numerics.arrays import Floats


def moments(roots: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """For each root, the means of `weights` times the basis' coefficients, and a square root of
    their covariance. NaN marks what is unknown."""
    k = weights.shape[-1]
    # A direction is unknown before the data move in it, and again once all of that is forgotten.
    pivots = np.diagonal(roots, axis1=1, axis2=2)
    unseen = (pivots <= 1e-7 * pivots.max(axis=1, keepdims=True))[:, None]
    roots = roots * ~unseen.mT
    # With ones on the empty diagonal, those columns of the inverse span what is still unknown.
    inverse = np.linalg.inv(roots[:, :, :k] + unseen * np.eye(k))
    spread = weights @ inverse
    size = (
        np.linalg.norm(weights, axis=-1, keepdims=True) * np.linalg.norm(inverse, axis=1)[:, None]
    )
    unknown = ((np.abs(spread) > 1e-7 * size) & unseen).any(axis=2, keepdims=True)
    known = np.where(unknown, np.nan, spread * ~unseen)
    return (known @ roots[:, :, k:])[:, :, 0], known


@dataclass(frozen=True, eq=False)
class Paths:
    """Means and covariances, in the user's units."""

    data: Standardized
    model: Model
    rho: float
    garch: Floats

    @cached_property
    def run(self) -> Run:
        return self.model.run(self.rho, self.garch, depth=len(self.data.y))

    @cached_property
    def filtered(self) -> tuple[Floats, Floats]:
        means, spread = moments(self.run.roots[0], np.linalg.inv(self.data.triangle))
        return self.data.coefficients(means, self.run.scales * spread @ spread.mT)

    @cached_property
    def smoothed(self) -> tuple[Floats, Floats]:
        """Because Q_t is a multiple of P_{t−1}, the smoother's gain is the number J_{t+1}."""
        (means, covs), gains = self.filtered, np.append(self.run.decays[1:], 0.0)
        if (gains[:-1] == 1).all():
            return np.tile(means[-1], (len(means), 1)), np.tile(covs[-1], (len(covs), 1, 1))
        return _backwards(means, gains, gains), _backwards(covs, gains, gains**2)


def _backwards(values: Floats, gains: Floats, weights: Floats) -> Floats:
    """s_t = (1 − gain_t) values_t + weight_t s_{t+1}, in passes whose reach doubles."""
    # What is forgotten at t + 1 has nothing to add.
    used = ~np.isnan(np.roll(values, -1, axis=0)).T
    weights, sums = (weights * used).T, ((1 - gains * used) * values.T).T
    for reach in 2 ** np.arange(len(values).bit_length()):
        sums[:-reach] += np.where(weights[:-reach] > 0, weights[:-reach] * sums[reach:], 0.0)
        weights[:-reach] *= weights[reach:]
    return sums
