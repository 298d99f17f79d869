"""The coefficients' paths at one ρ, from the filter's triangular roots."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from macrodrift.methods.adaptive.likelihood import Model, Run, limiting_size
from macrodrift.methods.inputs.standardized import Standardized
from macrodrift.methods.numerics.arrays import Floats


def _moments(roots: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """Means and covariances of `weights` times the basis' coefficients; NaN where one is unknown."""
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
    return (known @ roots[:, :, k:])[:, :, 0], known @ known.mT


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
        means, covs = _moments(self.run.roots, np.linalg.inv(self.data.triangle))
        return self.data.coefficients(means, self.run.scales[0] * covs)

    @cached_property
    def smoothed(self) -> tuple[Floats, Floats]:
        """Because Q_t is a multiple of P_{t−1}, the smoother's gain is the number J_{t+1}."""
        (means, covs), gains = self.filtered, np.append(self.run.decays[1:], 0.0)
        if (gains[:-1] == 1).all():
            return np.tile(means[-1], (len(means), 1)), np.tile(covs[-1], (len(covs), 1, 1))
        return _backwards(means, gains, gains), _backwards(covs, gains, gains**2)

    def outlook(self, steps: int) -> tuple[Floats, float]:
        """The error's variance at each step ahead, and the share of the last covariance that a
        step of the coefficients has for each unit of that variance."""
        run = self.run
        noise = np.full(steps, last := run.variances[-1])
        if self.garch.size:
            (omega, alpha, beta), surprise = self.garch, np.nan_to_num(run.errors[-1] ** 2, nan=1.0)
            for step in range(steps):
                noise[step] = last = omega + (alpha * surprise + beta) * last
                surprise = 1.0
        size = limiting_size(self.rho) if self.model.constant_gain else run.sizes[-1]
        scale = self.data.unit**2 * run.scales[0]
        return scale * noise, self.rho * size / (scale * run.variances[-1]) if self.rho else 0.0

    def forecast(self, X: Floats) -> tuple[Floats, Floats]:
        """The mean and variance of y at these regressors, which follow the sample."""
        data, run, (noise, share) = self.data, self.run, self.outlook(len(X))
        # From the root, so a large offset costs no digits.
        means, covs = _moments(run.roots[-1:], (X @ np.linalg.inv(data.triangle))[:, None])
        unsure = data.unit**2 * run.scales[0] * covs.ravel()
        return (
            X @ data.least_squares + data.unit * means.ravel(),
            unsure * (1 + share * noise.cumsum()) + noise,
        )

    def last_date(self, steps: int) -> tuple[Floats, Floats, Floats, Floats]:
        [mean], [cov] = _moments(self.run.roots[-1:], np.linalg.inv(self.data.triangle))
        mean, cov = self.data.coefficients(mean, self.run.scales[0] * cov)
        noise, share = self.outlook(steps)
        return mean, cov, share * cov, noise


def _backwards(values: Floats, gains: Floats, weights: Floats) -> Floats:
    """s_t = (1 − gain_t) values_t + weight_t s_{t+1}, in passes whose reach doubles."""
    # What is forgotten at t + 1 has nothing to add.
    used = ~np.isnan(np.roll(values, -1, axis=0)).T
    weights, sums = (weights * used).T, ((1 - gains * used) * values.T).T
    for reach in 2 ** np.arange(len(values).bit_length()):
        sums[:-reach] += np.where(weights[:-reach] > 0, weights[:-reach] * sums[reach:], 0.0)
        weights[:-reach] *= weights[reach:]
    return sums
