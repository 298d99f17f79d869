"""Draws from a posterior, by adaptive importance sampling with a fixed seed."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy.special import chdtri, ndtri

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.search import hessian, maximize

_PER_ROUND, _MOST_ROUNDS = 256, 12
_STEP = 1e-3
# Stock and Watson's λ, the speed of drift, has a half-Cauchy prior with this median.
USUAL_LAMBDA = 12.0


def drift_prior(lambdas: Floats) -> Floats:
    """The prior's mass nearest to each of a rising grid of λ."""
    edges = np.concatenate([[0], (lambdas[1:] + lambdas[:-1]) / 2, [np.inf]])
    return np.diff(np.arctan(edges / USUAL_LAMBDA)) * 2 / np.pi


def variance_factors(freedom: Any, count: int) -> Floats:
    """Equally likely ratios of a variance to its estimate, in no order."""
    return freedom / chdtri(freedom, even_shares(count, 1)[:, 0])


def even_shares(count: int, columns: int, seed: int = 0) -> Floats:
    """A Latin hypercube: each column has one value in each of `count` equal parts of (0, 1)."""
    shares = np.tile((np.arange(count) + 0.5) / count, (columns, 1))
    return np.random.default_rng(seed).permuted(shares, axis=1).T


class Weighted(NamedTuple):
    """`corrections` are the logs of the prior over the density that the points were drawn from."""

    points: Floats
    corrections: Floats
    weights: Floats

    def evenly(self, count: int) -> Floats:
        """Equally likely rows. Even steps through the first parameter leave little noise in it."""
        order = self.points[:, 0].argsort()
        reached = np.cumsum(self.weights[order]) / self.weights.sum()
        return self.points[order[np.searchsorted(reached, (np.arange(count) + 0.5) / count)]]


def weighted_draws(loglike: Callable[[Floats], Floats], starts: Floats, count: int) -> Weighted:
    """Worth twice `count` equal draws, of parameters whose prior is independent and standard normal.

    The first proposals are the prior and the normal approximation at the highest peak that
    `starts` lead to. Each later one takes the moments of the weighted draws so far, and a draw is
    weighted against all the proposals together (Cornuet, Marin, Mira and Robert 2012).
    """

    def log_posterior(points: Floats, _: object = None) -> Floats:
        with np.errstate(all="ignore"):
            values = loglike(points) - (points**2).sum(axis=1) / 2
        return np.where(np.isfinite(values), values, -1e300)

    k = starts.shape[1]
    peak = maximize(log_posterior, starts, rounds=30).best
    bends, axes = np.linalg.eigh(-hessian(log_posterior, peak, _STEP * np.eye(k)) / _STEP**2)
    centres, covs = [np.zeros(k), peak], [np.eye(k), axes / bends.clip(0.5, 1e10) @ axes.T]
    points, heights = np.empty((0, k)), np.empty(0)
    for stage in range(_MOST_ROUNDS):
        # A proposal that is too narrow does more harm than one that is too wide.
        roots = np.linalg.cholesky((1 + k**-0.5) * np.array(covs[: stage + 1]))
        new = centres[stage] + ndtri(even_shares(_PER_ROUND, k, stage)) @ roots[stage].T
        points, heights = np.vstack([points, new]), np.append(heights, log_posterior(new))
        scores = np.linalg.solve(roots, (points - np.array(centres)[: stage + 1, None]).mT)
        densities = -(scores**2).sum(axis=1) / 2 - np.linalg.slogdet(roots)[1][:, None]
        ratios = heights - (proposed := np.logaddexp.reduce(densities))
        weights = np.exp(ratios - ratios.max())
        effective = weights.sum() ** 2 / (weights @ weights)
        if stage >= 2 and effective > 2 * count:
            break
        if stage:
            # A few heavy draws say little about a covariance, so the last proposal keeps a share.
            share = effective / (effective + 4 * k)
            spread = np.cov(points.T, aweights=weights, ddof=0)
            centres.append(share * np.average(points, 0, weights) + (1 - share) * centres[-1])
            covs.append(share * spread + (1 - share) * covs[-1])
    return Weighted(points, -(points**2).sum(axis=1) / 2 - proposed, weights)
