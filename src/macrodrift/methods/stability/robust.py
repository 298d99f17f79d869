"""The stability statistics when the errors are not iid.

`lags` is 0 for White's covariance, and more for Newey and West's. Residuals come one sample to a
row. `dummies` adds the term of `unseen_covariance`.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.least_squares import (
    independent_basis,
    residuals_on,
    solve_moments,
)
from macrodrift.methods.numerics.long_run import kernel_covariance
from macrodrift.methods.simulation.histogram import Histogram, histograms
from macrodrift.methods.simulation.streams import normal_blocks
from macrodrift.methods.stability.design import Design
from macrodrift.methods.stability.dummies import unseen_covariance
from macrodrift.methods.stability.scan import GENERAL_TESTS, functionals, ordinary_paths

_LONGEST_EXACT = 500


def nyblom(scores: Floats, cov: Floats) -> Floats:
    """n⁻² Σ S_t′ cov⁻¹ S_t, where S_t sums the first t rows of `scores`. Both may be stacks."""
    sums = scores.cumsum(axis=-2)
    inverse = np.linalg.pinv(cov, hermitian=True, rtol=1e-12)
    return (inverse * (sums.mT @ sums)).sum(axis=(-2, -1)) / scores.shape[-2] ** 2


def _covariances(tested: Floats, residuals: Floats, effects: Floats, lags: int) -> Floats:
    """Newey and West's of the effects, for each sample: one product of matrices for each lag."""
    errors, (k, n) = residuals - effects @ tested, tested.shape
    cov = np.zeros((len(errors), k * k))
    for lag in range(lags + 1):
        pairs = (tested[:, None, lag:] * tested[:, : n - lag]).reshape(k * k, n - lag)
        weight = 1 - lag / (lags + 1) if lag else 0.5
        cov += (errors[:, lag:] * errors[:, : n - lag]) @ (weight * pairs.T)
    cov = cov.reshape(len(errors), k, k)
    return cov + cov.mT


@dataclass(frozen=True)
class Robust:
    """`design` has no autoregression left in it."""

    design: Design
    lags: int
    dummies: bool

    def _wald(self, residuals: Floats, date: int) -> Floats:
        """The covariance comes from the residuals of this date's own fit."""
        basis, n = self.design.basis, self.design.nobs
        shifts = residuals_on(basis, basis[: self.design.breaking] * (np.arange(n) < date))
        # A direction in which one regime does not vary cannot be tested.
        tested = independent_basis(np.sqrt(n) * shifts.T)
        effects = residuals @ tested.T
        cov = _covariances(tested, residuals, effects, self.lags)
        if self.dummies and tested.size:
            cov += unseen_covariance(basis, tested.T, residuals, self.lags)
        return np.vecdot(effects, solve_moments(cov, effects))

    def paths(self, residuals: Floats, anchors: int | None = None) -> Floats:
        """With `anchors`, exact at that many dates. Between them it is the ordinary path plus the
        gap between the two, which moves slowly. That serves for simulation, and takes linear time.
        """
        design = self.design
        ordinary = ordinary_paths(design.basis, residuals, design.breaking, design.shortest)
        at = every = np.arange(ordinary.shape[1])
        if anchors:
            # Closer together near the ends, where one regime is short and the gap moves fastest.
            shares = (1 - np.cos(np.linspace(0, np.pi, anchors))) / 2
            at = np.unique(np.rint(shares * every[-1]).astype(int))
        exact = np.column_stack(
            [self._wald(residuals, design.shortest + date) for date in at.tolist()]
        )
        gaps = [np.interp(every, at, row) for row in exact - ordinary[:, at]]
        return np.maximum(ordinary + gaps, 0.0) if anchors else exact

    def statistics(self, residuals: Floats, paths: Floats) -> Floats:
        """L, MW, EW and QLR in the columns."""
        scores = (self.design.basis[: self.design.breaking] * residuals[:, None]).mT
        levels = nyblom(scores, kernel_covariance(scores, self.lags))
        return np.column_stack([levels, *functionals(paths)])


@lru_cache(maxsize=8)
def simulated_null(test: Robust, replications: int, seed: int) -> dict[str, Histogram]:
    """At these regressors, with normal errors."""
    n = test.design.nobs
    anchors = None if n <= _LONGEST_EXACT else max(40_000 // n, 8)
    blocks = normal_blocks(seed, "stability", replications, n, most=500)
    residuals = (residuals_on(test.design.basis, y) for y in blocks)
    return histograms(
        GENERAL_TESTS, (test.statistics(u, test.paths(u, anchors)) for u in residuals)
    )
