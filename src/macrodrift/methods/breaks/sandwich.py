"""Robust standard errors and Wald statistics at given break dates, after Bai and Perron (2003).

Every estimate is a weighted sum of the errors, so its variance is the long-run one of the weights
times the residuals. When all coefficients break, each regime has an estimate of its own. Under
partial change a regime may be too short for all the regressors, and the whole sample is used.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from macrodrift.methods.breaks.partitions import Partition
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.least_squares import (
    fit,
    independent_basis,
    residuals_on,
    solve_moments,
    split_regressors,
)
from macrodrift.methods.numerics.long_run import automatic_covariance, bandwidth
from macrodrift.methods.stability.dummies import has_dummies, unseen_covariance
from macrodrift.methods.stability.scan import best_break


@dataclass(frozen=True)
class Sandwich:
    """`rows` is the well-scaled form of the regression on `X`. Without `serial` it is White's."""

    X: Floats
    rows: Floats
    breaking: int
    serial: bool
    prewhiten: bool

    @cached_property
    def _dummies(self) -> bool:
        return has_dummies(self.X)

    @property
    def _pure(self) -> bool:
        return self.breaking == self.X.shape[1]

    def _covariance(self, weights: Floats, residuals: Floats, counts: Partition) -> Floats:
        """Of weights′ errors."""
        if not self.serial:
            return (weights.T * residuals**2) @ weights
        if not self._pure:
            return len(weights) * automatic_covariance(weights * residuals[:, None], self.prewhiten)
        total = np.zeros((weights.shape[1],) * 2)
        for first, end in pairwise([0, *counts, len(weights)]):
            own = independent_basis(self.rows[first:end, :-1]).T
            if own.size:
                scores, units = own * residuals[first:end, None], own.T @ self.X[first:end]
                loadings = own.T @ weights[first:end]
                cov = automatic_covariance(scores, self.prewhiten, units)
                total += (end - first) * loadings.T @ cov @ loadings
        return total

    def std_errors(self, counts: Partition) -> Floats:
        """In the order of `split_regressors`. One that the data do not determine has any value."""
        split = split_regressors(self.X, self.breaking, counts)
        lengths = np.maximum(np.linalg.norm(split, axis=0), 1e-300)
        weights = np.linalg.pinv(split / lengths, rtol=1e-10).T
        residuals = fit(self.rows[:, -1], split).residuals
        blocks = [weights] if self._pure else np.hsplit(weights, weights.shape[1])
        variances = np.hstack([self._covariance(w, residuals, counts).diagonal() for w in blocks])
        # An observation with a coefficient of its own leaves no residual to tell its variance.
        alone = (split / lengths * weights).sum(axis=1) > 1 - 1e-9
        variances += (weights[alone] ** 2).sum(axis=0) * np.mean(residuals**2)
        return np.sqrt(np.maximum(variances, 0.0)) / lengths

    def sup_f(self, counts: Partition) -> float:
        """The Wald statistic of these breaks against none, for each break and with F's correction."""
        n, m, X, y = len(self.rows), len(counts), self.rows[:, :-1], self.rows[:, -1]
        both = independent_basis(np.hstack([X, split_regressors(X, self.breaking, counts)]))
        basis, tested = np.split(both, [len(independent_basis(X))])
        restricted = residuals_on(basis, y)
        effects = tested @ restricted
        # A regime that is fitted perfectly would give a ratio of rounding errors.
        if effects @ effects <= 1e-18 * (y @ y):
            return 0.0
        cov = self._covariance(tested.T, restricted - effects @ tested, counts)
        if self._dummies:
            lags = bandwidth("hac", None, n) if self.serial else 0
            cov = cov + unseen_covariance(basis, tested.T, restricted[None], lags or 0)[0]
        return float(effects @ solve_moments(cov, effects) * max(n - len(both), 0) / (n * m))

    def one_more(self, counts: Partition, shortest: int) -> float:
        """The largest one-break statistic inside a regime, at that regime's least-squares date."""
        statistics = [0.0]
        for first, end in pairwise([0, *counts, len(self.rows)]):
            X, y = self.rows[first:end, :-1], self.rows[first:end, -1]
            basis, breaking = independent_basis(X), len(independent_basis(X[:, : self.breaking]))
            residuals = residuals_on(basis, y)
            noisy = residuals @ residuals > 1e-18 * (self.rows[:, -1] @ self.rows[:, -1])
            if end - first >= 2 * shortest and breaking and noisy:
                regime = replace(self, X=self.X[first:end], rows=self.rows[first:end])
                statistics.append(regime.sup_f((best_break(basis, residuals, breaking, shortest),)))
        return max(statistics)
