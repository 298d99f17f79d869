"""Simulated distributions of the reduced-rank statistics."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from macrodrift.methods.median_unbiased.result import LAMBDAS
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.cosine import walk_variances
from macrodrift.methods.numerics.long_run import ESTIMATORS
from macrodrift.methods.numerics.projection import residuals_on
from macrodrift.methods.reduced_rank.statistics import (
    PAPER_NOBS,
    directed_statistic,
    evidence,
    frequency_weights,
    invariant_statistics,
)
from macrodrift.methods.simulation.histogram import Histogram, total_counts
from macrodrift.methods.simulation.streams import normal_blocks


@dataclass(frozen=True)
class Setting:
    """`basis` spans the regressors of the regression form, and `span` is its bytes, as a key."""

    nobs: int
    k: int
    lags: int
    covariance: str
    alternative: float
    distribution: str
    replications: int
    seed: int
    basis: Floats | None = field(default=None, compare=False)
    span: bytes = b""

    def evidence(self, Z: Floats) -> tuple[Floats, Floats]:
        return evidence(Z, ESTIMATORS[self.covariance](Z, self.lags), self.alternative)

    def draws(self, *shape: int) -> Iterator[Floats]:
        return normal_blocks(self.seed, "reduced rank", range(self.replications), *shape)


def scores(basis: Floats, y: Floats) -> Floats:
    """Theorem 3's x_t·û_t, for each outcome along y's last axis."""
    return basis.T * residuals_on(basis, y)[..., None]


def limit_matrices(coordinates: Floats, alternative: float) -> Floats:
    """−D from the cosine coordinates of series whose covariance is known to be the identity."""
    return (
        coordinates.mT * frequency_weights(coordinates.shape[-2] + 1, alternative)
    ) @ coordinates


def limit_directed(coordinates: Floats, alternative: float) -> Floats:
    """The statistic for a given loading at each of LAMBDAS, from one series' coordinates."""
    n = coordinates.shape[-1] + 1
    variances = 1 + np.outer(walk_variances(n), (np.array(LAMBDAS) / n) ** 2)
    return coordinates**2 * frequency_weights(n, alternative) @ variances


@lru_cache(maxsize=8)
def invariant_null(setting: Setting, rank: int) -> list[Histogram]:
    if setting.distribution == "paper":
        matrices = (
            limit_matrices(z, setting.alternative) for z in setting.draws(PAPER_NOBS - 1, setting.k)
        )
    elif setting.basis is None:
        matrices = (setting.evidence(Z)[0] for Z in setting.draws(setting.nobs, setting.k))
    else:
        blocks = setting.draws(setting.nobs, setting.k)
        matrices = (setting.evidence(scores(setting.basis, errors[..., 0]))[0] for errors in blocks)
    counts = total_counts(invariant_statistics(block, rank) for block in matrices)
    return [Histogram(row[None]) for row in counts]


@lru_cache(maxsize=8)
def directed_distributions(setting: Setting) -> tuple[Histogram, Histogram | None]:
    """Of the statistic and, where the covariance is estimated, of ω, at each of LAMBDAS."""
    if setting.distribution == "paper":
        blocks = setting.draws(PAPER_NOBS - 1)
        return Histogram(total_counts(limit_directed(z, setting.alternative) for z in blocks)), None
    loading = np.eye(setting.k)[0]

    def along_grid(draws: Floats) -> Floats:
        noise = draws[..., 1:]
        drift = draws[..., :1].cumsum(axis=1) * loading / setting.nobs
        pairs = [
            directed_statistic(*setting.evidence(noise + lam * drift), loading) for lam in LAMBDAS
        ]
        return np.transpose(pairs)

    statistic, omega = total_counts(map(along_grid, setting.draws(setting.nobs, 1 + setting.k)))
    return Histogram(statistic), Histogram(omega)
