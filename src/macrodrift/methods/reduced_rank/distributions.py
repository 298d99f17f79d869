"""The setting of a reduced-rank test, checked, and the distributions that are simulated for it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
import pandas as pd

from macrodrift.errors import InputError
from macrodrift.methods.inputs.options import (
    between,
    one_of,
    refuse_above,
    require_observations,
    whole_number,
)
from macrodrift.methods.inputs.regression import as_columns, check_values
from macrodrift.methods.median_unbiased.inversion import LAMBDAS
from macrodrift.methods.numerics.arrays import Data, Floats
from macrodrift.methods.numerics.autoregression import lagged
from macrodrift.methods.numerics.cosine import walk_variances
from macrodrift.methods.numerics.least_squares import (
    first_dependent_column,
    orthonormal_basis,
    residuals_on,
)
from macrodrift.methods.numerics.long_run import ESTIMATORS
from macrodrift.methods.reduced_rank.statistics import (
    PAPER_NOBS,
    directed_statistic,
    evidence,
    frequency_weights,
    invariant_statistics,
    likeliest_loading,
)
from macrodrift.methods.simulation.histogram import Histogram, total_counts
from macrodrift.methods.simulation.streams import normal_blocks, stream


@dataclass(frozen=True)
class Setting:
    """All that a distribution depends on. `basis` holds the regression form's regressors."""

    nobs: int
    k: int
    lags: int
    covariance: str
    alternative: float
    distribution: str
    replications: int
    seed: int
    basis: bytes = b""

    def check(self, Z: Floats) -> None:
        """Refuse bad options, and series whose long-run covariance cannot be estimated."""
        one_of("covariance", self.covariance, tuple(ESTIMATORS))
        one_of("distribution", self.distribution, ("sample", "paper"))
        between("alternative", self.alternative, 0, np.inf)
        whole_number("replications", self.replications, least=100)
        whole_number("seed", self.seed)
        (n, k), lags = Z.shape, whole_number("lags", self.lags)
        refuse_above(k, 100, "series", "each replication solves a system in all of them")
        order = lags * (self.covariance == "var")
        require_observations(
            n, (k + 1) * order + max(lags, k) + 10, f"a covariance of {k} series with {lags} lags"
        )
        if first_dependent_column(np.vstack([np.ones(n - order), *lagged(Z.T, order)]).T):
            raise InputError(
                "The series and their lags are collinear, so the long-run covariance is singular."
            )

    def evidence(self, Z: Floats) -> tuple[Floats, Floats]:
        return evidence(Z, ESTIMATORS[self.covariance](Z, self.lags), self.alternative)

    def loading(self, Z: Floats) -> Floats:
        """Always by the kernel. A VAR absorbs fast drift, and would pass over its direction."""
        return likeliest_loading(*replace(self, covariance="kernel").evidence(Z))

    def directed(self, Z: Floats, loading: Floats, known: bool) -> tuple[Floats, Floats]:
        """The statistic and ω. Where the loading was estimated, the statistic is the largest of all."""
        matrix, scaling = self.evidence(Z)
        statistic, omega = directed_statistic(matrix, scaling, loading)
        return statistic if known else np.linalg.eigvalsh(matrix)[..., -1], omega

    def draws(self, *shape: int) -> Iterator[Floats]:
        return normal_blocks(self.seed, "reduced rank", self.replications, *shape)


def checked_series(Z: Data) -> pd.DataFrame:
    columns = as_columns(Z, "Z")
    check_values(columns, "Z", allow_missing=False)
    n, k = columns.values.shape
    if not k:
        raise InputError("Z has no columns.")
    require_observations(n, k + 10, f"a test on {k} series")
    if dependent := first_dependent_column(np.column_stack([np.ones(n), columns.values])):
        raise InputError(
            f"The series are collinear: {columns.names[dependent - 1]!r} is constant or a linear "
            "combination of those before it."
        )
    return pd.DataFrame(*columns)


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
    else:
        basis = np.frombuffer(setting.basis).reshape(-1, setting.nobs)
        matrices = (
            setting.evidence(scores(basis, Z[..., 0]) if basis.size else Z)[0]
            for Z in setting.draws(setting.nobs, setting.k)
        )
    counts = total_counts(invariant_statistics(block, rank) for block in matrices)
    return [Histogram(row[None]) for row in counts]


@lru_cache(maxsize=8)
def directed_distributions(
    setting: Setting, known: bool = True
) -> tuple[Histogram, Histogram | None]:
    """Of the statistic and, where the covariance is estimated, of ω, at each of LAMBDAS.

    Unless the loading is `known`, each draw estimates its own.
    """
    if setting.distribution == "paper":
        blocks = setting.draws(PAPER_NOBS - 1)
        return Histogram(total_counts(limit_directed(z, setting.alternative) for z in blocks)), None

    def statistics(Z: Floats) -> tuple[Floats, Floats]:
        return setting.directed(Z, np.eye(setting.k)[0] if known else setting.loading(Z), known)

    blocks = (
        np.transpose([statistics(with_drift(draws, lam)) for lam in LAMBDAS])
        for draws in setting.draws(setting.nobs, 1 + setting.k)
    )
    statistic, omega = total_counts(blocks)
    return Histogram(statistic), Histogram(omega)


def with_drift(draws: Floats, lam: Floats | float) -> Floats:
    """The first column of draws gives the walk's steps, and the walk moves the first of the others."""
    Z = draws[..., 1:].copy()
    Z[..., 0] += lam * draws[..., 0].cumsum(axis=1) / draws.shape[1]
    return Z


def loading_draws(setting: Setting, loading: Floats, scaling: Floats, lams: Floats) -> Floats:
    """A loading for each of `lams`, as far from this one as an estimate at that λ is from the truth."""
    draws = stream(setting.seed, "loadings").standard_normal(
        (len(lams), setting.nobs, 1 + setting.k)
    )
    errors = setting.loading(with_drift(draws, lams[:, None]))
    axes = orthonormal_basis(np.column_stack([scaling @ loading, np.eye(setting.k)]))[0]
    found = np.linalg.solve(scaling, (errors * np.sign(errors[:, :1]) @ axes).T).T
    return found * np.linalg.norm(loading) / np.linalg.norm(found, axis=1, keepdims=True)
