"""Breaks or drift? Each is a regression with more columns, and is judged by its marginal likelihood.

Breaks add a step in the coefficients at each least-squares date. Drift adds the slowest cosine
waves of a random walk, wave j with a standard deviation of λ/(πj). Both have normal priors on
several scales, and both are averaged over autoregressions that run from the one left by no change
to the least persistent that any description leaves.
"""

from dataclasses import dataclass
from functools import cached_property
from math import lgamma

import numpy as np
from scipy.linalg import solve_banded

from macrodrift.methods.breaks.partitions import Partition, pure_partitions
from macrodrift.methods.diagnosis.autoregression import autoregression, filtered, lagged, stationary
from macrodrift.methods.diagnosis.evidence import SHORTEST
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.least_squares import fit, split_regressors
from macrodrift.methods.numerics.projection import (
    first_dependent_column,
    orthonormal_basis,
    residuals_on,
)

MOST_BREAKS = 5
_FILTERS, _WAVE_COLUMNS = 6, 32
# The prior's scales: Stock and Watson's λ, and a step's size in standard deviations of the noise.
_LAMBDAS, _STEPS = np.array([8.0, 16.0, 32.0, 64.0, 160.0]), np.array([0.5, 1.0, 2.0, 8.0, 50.0])
# The likelihood of a date, summed over dates, is about this over the step's square times its peak.
_DATE_WIDTH = 4.0


def independent_columns(X: Floats) -> list[int]:
    """Those that are no linear combination of earlier ones."""
    used = list(range(X.shape[1]))
    while (dependent := first_dependent_column(X[:, used])) is not None:
        del used[dependent]
    return used


@dataclass(frozen=True)
class Path:
    """The coefficients' means and variances, a row for each observation."""

    mean: Floats
    variance: Floats


@dataclass(frozen=True)
class _Posterior:
    """Over filters and prior scales, in the first two axes; the columns' coefficients come last."""

    log_evidence: Floats
    mean: Floats
    precision: Floats
    error_variance: Floats


@dataclass(frozen=True, eq=False)
class Description:
    """y on X, whose first column is the constant. `weights` even out the errors' volatility."""

    y: Floats
    X: Floats
    order: int
    weights: Floats

    @cached_property
    def _rotation(self) -> Floats:
        """X @ rotation has orthogonal columns of unit size, one for each direction in which X varies."""
        centring = np.eye(self.X.shape[1])
        centring[0, 1:] = -self.X[:, 1:].mean(axis=0)
        sizes = np.linalg.norm(self.X @ centring, axis=0)
        centring /= np.where(sizes > 0, sizes, 1.0)
        _, values, right = np.linalg.svd(self.X @ centring, full_matrices=False)
        kept = values > 1e-9
        return centring @ right[kept].T / values[kept] * np.sqrt(len(self.y))

    @cached_property
    def rows(self) -> Floats:
        """The rotated regressors and, last, the residuals with no change, of unit size."""
        basis = self.X @ self._rotation
        residuals = fit(self.y - self.y.mean(), basis).residuals
        return np.column_stack([basis, residuals / residuals.std()])

    @cached_property
    def shortest(self) -> int:
        return max(SHORTEST, 3 * self.X.shape[1] + 1)

    @cached_property
    def partitions(self) -> list[Partition]:
        """The best dates for each number of breaks, from none."""
        most = min(MOST_BREAKS, len(self.y) // (2 * self.shortest))
        return pure_partitions(self.rows * self.weights[:, None], self.shortest, most)[0]

    def residuals(self, counts: Partition) -> Floats:
        """In units of the standard deviation of those with no change."""
        basis = self.rows[:, :-1]
        return fit(self.rows[:, -1], split_regressors(basis, basis.shape[1], counts)).residuals

    @cached_property
    def _filters(self) -> Floats:
        unchanged, broken = (self.residuals(self.partitions[m]) for m in (0, -1))
        smoothed = unchanged - unchanged @ self._waves.T @ self._waves / len(unchanged)
        fits = autoregression(np.array([unchanged, broken, smoothed]), self.order)[0]
        ends = fits[0], fits[fits.sum(axis=1).argmin()]
        return np.array(
            [np.append(1.0, -stationary(ar)) for ar in np.linspace(ends[0], ends[1], _FILTERS)]
        )

    def _posterior(self, shapes: Floats, deviations: Floats) -> tuple[_Posterior, Floats]:
        """When the coefficients move along `shapes`, by these prior `deviations` at each scale.

        Also gives the filtered regressors' moments, in which a move's size is measured.
        """
        basis, y = self.rows[:, :-1].T, self.rows[:, -1]
        k, n = len(basis), len(y) - self.order
        moves = (shapes[:, None, :] * basis).reshape(-1, len(y))
        columns = lagged(np.vstack([basis, moves, y]), self.order)
        columns = np.tensordot(self._filters, columns, (1, 1)) * self.weights[self.order :]
        moments = columns @ columns.mT
        size = np.trace(moments[:, :k, :k], axis1=1, axis2=2) / (n * k)
        priors = size[:, None, None] / np.repeat(deviations, k, axis=1) ** 2
        # A flat prior for the first coefficients, and a floor that keeps a perfect fit finite.
        flat = np.broadcast_to(1e-10 * size[:, None, None], (*priors.shape[:2], k))
        diagonal = np.concatenate([flat, priors, np.full((*priors.shape[:2], 1), 1e-10)], axis=2)
        whole = moments[:, None] + diagonal[..., None] * np.eye(diagonal.shape[2])
        pivots = np.diagonal(np.linalg.cholesky(whole), axis1=2, axis2=3)
        occam = np.log(priors).sum(axis=2) / 2 - np.log(pivots[..., k:-1]).sum(axis=2)
        precision = whole[..., :-1, :-1]
        posterior = _Posterior(
            occam - (n - k) * np.log(pivots[..., -1]) - np.log(occam.size),
            np.linalg.solve(precision, whole[..., :-1, -1:])[..., 0],
            precision,
            pivots[..., -1] ** 2 / (n - k),
        )
        return posterior, moments[:, :k, :k] / n

    def _breaks_evidence(self, counts: Partition, reversed_later: bool = False) -> float:
        """Each further move is half as likely beforehand, and all dates are alike."""
        n, k, m = len(self.y), self.rows.shape[1] - 1, len(counts)
        steps = (np.arange(n) >= np.array(counts)[:, None]).astype(float)
        steps = steps[:1] - steps[1:] if reversed_later else steps
        posterior, moments = self._posterior(steps, np.repeat(_STEPS[:, None], len(steps), axis=1))
        moves = posterior.mean[..., k:].reshape(*posterior.mean.shape[:2], -1, k)
        squares = ((moves @ moments[:, None]) * moves).sum(axis=3)
        squares /= posterior.error_variance[..., None]
        widths = np.minimum(1 + _DATE_WIDTH / np.maximum(squares, 1e-12), n / (m + 1))
        dates = m * np.log(widths / n).mean(axis=2) + lgamma(m + 1) - len(steps) * np.log(2)
        return float(np.logaddexp.reduce(posterior.log_evidence + dates, axis=None))

    @cached_property
    def _by_number(self) -> Floats:
        found = np.array([self._breaks_evidence(counts) for counts in self.partitions[1:]])
        if len(found) > 1:
            found[1] = np.logaddexp(found[1], self._breaks_evidence(self.partitions[2], True))
        return found

    @property
    def best_partition(self) -> Partition:
        """With at least one break."""
        return self.partitions[1 + int(self._by_number.argmax())]

    @cached_property
    def _waves(self) -> Floats:
        n = len(self.y)
        count = min(max(_WAVE_COLUMNS // (self.rows.shape[1] - 1), 8), n // 4)
        return np.sqrt(2) * np.cos(np.pi * np.outer(range(1, count + 1), np.arange(n) + 0.5) / n)

    @cached_property
    def _drift(self) -> _Posterior:
        halves = np.arange(1, len(self._waves) + 1)
        deviations = _LAMBDAS[:, None] / (np.pi * halves * np.sqrt(len(self.y)))
        return self._posterior(self._waves, deviations)[0]

    @cached_property
    def log_odds_of_breaks(self) -> float:
        """The log Bayes factor of breaks against drift."""
        drift = np.logaddexp.reduce(self._drift.log_evidence, axis=None)
        return float(np.logaddexp.reduce(self._by_number) - drift)

    def drifting_path(self) -> Path:
        """The posterior, which allows for not knowing the drift's speed or the autoregression."""
        drift, (n, k) = self._drift, self.rows[:, :-1].shape
        shares = np.exp(drift.log_evidence - np.logaddexp.reduce(drift.log_evidence, axis=None))
        mean = np.tensordot(shares, drift.mean, 2)
        apart = drift.mean - mean
        covs = np.linalg.inv(drift.precision) * drift.error_variance[..., None, None]
        cov = np.tensordot(shares, covs + apart[..., :, None] * apart[..., None, :], 2)
        shapes = np.vstack([np.ones(n), self._waves]).T
        constant = fit(self.y, self.rows[:, :-1])
        loadings = np.einsum("tj,ci->tcji", shapes, constant.residuals.std() * self._rotation)
        loadings = loadings.reshape(n, -1, k * shapes.shape[1])
        return Path(
            self._rotation @ constant.some_solution + loadings @ mean,
            ((loadings @ cov) * loadings).sum(axis=2),
        )

    def stepped_path(self, counts: Partition, fixed: Floats) -> Path:
        """Least squares in each regime, the dates taken as known, beside these `fixed` regressors.

        A regressor that does not vary on one side of a break keeps its coefficient across it. The
        variances allow for the errors' autoregression and for shocks of changing size.
        """
        n, k = self.X.shape
        later = np.arange(n)[:, None] >= np.array([0, *counts])
        steps = np.hstack([(later[:, :, None] * self.X[:, None]).reshape(n, -1), fixed])
        # With the constants first, a change that the data cannot place goes to the constant.
        order = np.argsort(np.arange(steps.shape[1]) % k > 0, kind="stable")
        used = order[independent_columns(steps[:, order])]
        basis, triangle = orthonormal_basis(steps[:, used])
        influence = np.zeros_like(steps)
        influence[:, used] = np.linalg.solve(triangle, basis).T
        influence = (
            influence[:, : later.shape[1] * k].reshape(n, -1, k).cumsum(axis=1).reshape(n, -1)
        )
        residuals = residuals_on(basis, self.y)
        ar = stationary(autoregression(residuals, self.order)[0])
        squares = np.pad(filtered(residuals, ar) ** 2, (self.order, 0), mode="mean")
        # The fit hides part of each shock, and all of one that has a dummy to itself.
        squares += (basis**2).sum(axis=0) * squares.mean()
        # A shock moves the estimates through its own date's error and every later one's.
        bands = np.repeat(np.append(-ar[::-1], 1.0)[:, None], n, axis=1)
        variances = squares @ solve_banded((0, self.order), bands, influence) ** 2
        regime = later.sum(axis=1) - 1
        return Path((self.y @ influence).reshape(-1, k)[regime], variances.reshape(-1, k)[regime])
