"""The statistics when only some coefficients break, or the errors are not iid.

The first `breaking` rows of the orthonormal `basis` span the regressors whose coefficients break.
`lags` is None for the ordinary covariance, 0 for White's, and more for Newey and West's. Residuals
come one sample to a row. `dummies` adds the term of `unseen_covariance` to a robust covariance.
"""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from macrodrift.methods.inputs.sizes import refuse_above
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.compiled import kernel
from macrodrift.methods.numerics.linalg import dot, project_out
from macrodrift.methods.numerics.long_run import kernel_covariance
from macrodrift.methods.numerics.projection import residuals_on
from macrodrift.methods.simulation.histogram import Histogram, total_counts
from macrodrift.methods.simulation.streams import normal_blocks
from macrodrift.methods.stability.design import Design
from macrodrift.methods.stability.dummies import unseen_covariance
from macrodrift.methods.stability.scan import (
    break_factors,
    running_products,
    standardized_sums,
    wald_functionals,
)
from macrodrift.methods.stability.statistics import GENERAL_TESTS

_LONGEST_EXACT = 500


def ordinary_paths(basis: Floats, residuals: Floats, breaking: int, shortest: int) -> Floats:
    k, n = basis.shape
    ssr = (residuals**2).sum(axis=1, keepdims=True)
    factors = break_factors(basis, breaking, shortest)
    sums = [standardized_sums(factors, running_products(basis, row), shortest) for row in residuals]
    falls = np.square(sums).sum(axis=1)
    return (n - k - breaking) * falls / np.maximum(ssr - falls, 1e-16 * ssr)


@kernel
def _score_covariances(tested: Floats, residuals: Floats, lags: int) -> Floats:
    """Of each sample's scores on the orthonormal rows of `tested`, once these are fitted too.

    Products of moving sums of lags + 1 scores have Bartlett's weights.
    """
    (q, n), count = tested.shape, residuals.shape[0]
    covs, sums, scores = np.empty((count, q, q)), np.empty((q, n + lags)), np.empty(n)
    for sample in range(count):
        errors = project_out(tested, residuals[sample])
        sums.fill(0.0)
        for i in range(q):
            for t in range(n):
                scores[t] = tested[i, t] * errors[t]
            for lag in range(lags + 1):
                later = sums[i, lag:]
                for t in range(n):
                    later[t] += scores[t]
            for j in range(i + 1):
                covs[sample, i, j] = covs[sample, j, i] = dot(sums[i], sums[j]) / (lags + 1)
    return covs


def robust_statistics(
    basis: Floats, residuals: Floats, breaking: int, dates: Iterable[int], lags: int, dummies: bool
) -> Floats:
    """The covariance comes from the residuals of each date's own fit."""
    count, n = residuals.shape
    refuse_above(n, 20_000, "observations", "a robust covariance is estimated at every break date")
    columns: list[Floats] = []
    for date in dates:
        shifts = residuals_on(basis, basis[:breaking] * (np.arange(n) < date))
        sizes, directions = np.linalg.eigh(shifts @ shifts.T)
        # A direction in which one regime does not vary cannot be tested.
        tested = shifts.T @ (directions[:, sizes > 1e-12] / np.sqrt(sizes[sizes > 1e-12]))
        if not tested.shape[1]:
            columns.append(np.zeros(count))
            continue
        cov = _score_covariances(np.ascontiguousarray(tested.T), residuals, lags)
        if dummies:
            cov += unseen_covariance(basis, tested, residuals, lags)
        columns.append(quadratic_forms(residuals @ tested, cov))
    return np.column_stack(columns)


def quadratic_forms(effects: Floats, cov: Floats) -> Floats:
    """effects′ cov⁻¹ effects for each sample. A perfect fit gives a huge value, not an error."""
    ridge = 1e-14 * np.trace(cov, axis1=1, axis2=2) + 1e-200
    cov = cov + ridge[:, None, None] * np.eye(effects.shape[1])
    return (effects * np.linalg.solve(cov, effects[..., None])[..., 0]).sum(axis=1)


def _robust_paths(
    design: Design, residuals: Floats, breaking: int, lags: int, dummies: bool, anchors: int | None
) -> Floats:
    """With `anchors`, exact at that many dates. Between them it is the ordinary path plus the
    gap between the two, which moves slowly. That serves for simulation, and takes linear time.
    """
    basis, shortest = design.basis, design.shortest
    dates = np.arange(shortest, design.nobs - shortest + 1)
    if anchors is None:
        return robust_statistics(basis, residuals, breaking, dates, lags, dummies)
    ordinary = ordinary_paths(basis, residuals, breaking, shortest)
    # Closer together near the ends, where one regime is short and the gap moves fastest.
    at = np.unique(((1 - np.cos(np.linspace(0, np.pi, anchors))) / 2 * (len(dates) - 1)).round())
    at = at.astype(int)
    exact = robust_statistics(basis, residuals, breaking, dates[at], lags, dummies)
    gaps = np.array([np.interp(dates, dates[at], row) for row in exact - ordinary[:, at]])
    return np.maximum(ordinary + gaps, 0.0)


def nyblom(scores: Floats, cov: Floats) -> Floats:
    """n⁻² Σ S_t′ cov⁻¹ S_t, where S_t sums the first t rows of `scores`. Both may be stacks."""
    sums = scores.cumsum(axis=-2)
    inverse = np.linalg.pinv(cov, hermitian=True, rtol=1e-12)
    return (inverse * (sums.mT @ sums)).sum(axis=(-2, -1)) / scores.shape[-2] ** 2


def ordinary_nyblom(basis: Floats, residuals: Floats, breaking: int) -> Floats:
    """For each row of `residuals`, with one basis or a stack of them."""
    k, n = basis.shape[-2:]
    sums = (basis[..., :breaking, :] * residuals[:, None, :]).cumsum(axis=2)
    return (sums**2).sum(axis=(1, 2)) * (n - k) / (n * (residuals**2).sum(axis=1))


def statistics_and_paths(
    design: Design,
    residuals: Floats,
    breaking: int,
    lags: int | None,
    dummies: bool = False,
    anchors: int | None = None,
) -> tuple[Floats, Floats]:
    """L, MW, EW and QLR in the columns, and the Wald paths."""
    basis = design.basis
    if lags is None:
        paths = ordinary_paths(basis, residuals, breaking, design.shortest)
        levels = ordinary_nyblom(basis, residuals, breaking)
    else:
        paths = _robust_paths(design, residuals, breaking, lags, dummies, anchors)
        scores = basis[:breaking].T * residuals[:, :, None]
        levels = nyblom(scores, kernel_covariance(scores, lags))
    return np.column_stack([levels, [wald_functionals(path) for path in paths]]), paths


@lru_cache(maxsize=8)
def simulated_null(
    design: Design,
    breaking: int,
    lags: int | None,
    replications: int,
    seed: int,
    dummies: bool = False,
) -> dict[str, Histogram]:
    """At these regressors, with normal errors."""
    basis = design.basis
    anchors = None if design.nobs <= _LONGEST_EXACT else max(40_000 // design.nobs, 8)
    blocks = normal_blocks(seed, "stability", range(replications), design.nobs)
    counts = total_counts(
        statistics_and_paths(design, residuals_on(basis, y), breaking, lags, dummies, anchors)[0]
        for y in blocks
    )
    return {name: Histogram(row[None]) for name, row in zip(GENERAL_TESTS, counts, strict=True)}
