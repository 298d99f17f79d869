"""Breaks or drift? Each is a regression with more columns, and is judged by its marginal likelihood.

Breaks add a step in the coefficients at each least-squares date. Drift adds the slowest cosine
waves of a random walk. Both have normal priors on several scales. Both are averaged over the
errors' persistence, and weight each date by its volatility.
"""

from dataclasses import dataclass
from functools import cached_property
from math import lgamma
from typing import NamedTuple

import numpy as np

from macrodrift.methods.breaks.partitions import Partition, pure_partitions
from macrodrift.methods.diagnosis.evidence import SHORTEST, log_sum, waves
from macrodrift.methods.diagnosis.weights import volatility_weights
from macrodrift.methods.numerics.arrays import Floats, Integers
from macrodrift.methods.numerics.autoregression import (
    autoregression,
    covariance_matrix,
    filtered,
    lagged,
    stationary,
)
from macrodrift.methods.numerics.least_squares import (
    fit,
    inverse_triangle,
    moments_of,
    solve_moments,
    split_regressors,
    times,
)

FEW_BREAKS, _STALE = 5, 8
_FILTERS, _WAVE_COLUMNS, _SLOWEST_WAVES = 8, 32, 12
# The prior's scales: Stock and Watson's λ, and a step's size in standard deviations of the noise.
_LAMBDAS, _STEPS = np.array([8.0, 16.0, 32.0, 64.0, 160.0]), np.array([0.5, 1.0, 2.0, 8.0, 50.0])
# The likelihood of a date, summed over dates, is about this over the step's square times its peak.
_DATE_WIDTH = 4.0


class Integrated(NamedTuple):
    """Regressions with their coefficients integrated out, by filter and by prior.

    `root` is the inverse Cholesky factor of the coefficients' precision, and `projected` is `root`
    times the regressors' moments with the remaining columns, of which y is the last.
    """

    log_evidence: Floats
    root: Floats
    projected: Floats
    ssr: Floats


@dataclass(frozen=True, eq=False)
class Description:
    """y on X, whose first column is the constant, with errors of this autoregressive `order`.

    `rows_kept` are the observations' places in the user's sample.
    """

    y: Floats
    X: Floats
    rows_kept: Integers
    order: int
    most_breaks: int = FEW_BREAKS
    weighted: bool = True
    own_lags: bool = False

    @cached_property
    def rotation(self) -> Floats:
        """X @ rotation has orthogonal columns of unit size, one for each direction in which X varies."""
        return rotation_of(self.X)

    @cached_property
    def rows(self) -> Floats:
        """The rotated regressors and, last, the residuals with no change."""
        basis = self.X @ self.rotation
        return np.column_stack([basis, fit(self.y - self.y.mean(), basis).residuals])

    @property
    def constant_fit(self) -> Floats:
        """The rotated regressors' coefficients with no change."""
        return fit(self.y, self.rows[:, :-1]).some_solution

    @cached_property
    def weights(self) -> Floats:
        """Without them, the noise of a turbulent period would pass for movement in the mean."""
        ar, shocks = autoregression(self.rows[:, -1], self.order)
        weights = np.pad(volatility_weights(shocks), (self.order, 0), mode="edge")
        # After a gap the lags are stale, and what the errors did meanwhile would pass for a step.
        skipped = np.convolve(np.diff(self.rows_kept, prepend=self.rows_kept[0] - 1) - 1, ar**2)
        weights /= np.sqrt(1 + skipped[: len(weights)].clip(max=_STALE * (ar @ ar)) * (1 + ar @ ar))
        return weights if self.weighted else np.ones(len(weights))

    @property
    def shortest(self) -> int:
        return max(SHORTEST, 3 * self.X.shape[1] + 1)

    @cached_property
    def partitions(self) -> list[Partition]:
        """The best dates for each number of breaks, from none."""
        most = min(self.most_breaks, len(self.y) // (2 * self.shortest))
        return pure_partitions(self.rows * self.weights[:, None], self.shortest, most)[0]

    def residuals(self, counts: Partition) -> Floats:
        basis = self.rows[:, :-1]
        return fit(self.rows[:, -1], split_regressors(basis, basis.shape[1], counts)).residuals

    @cached_property
    def filters(self) -> Floats:
        """Autoregressions from less persistent than any change leaves to more so than none does.

        They differ as fits do that leave out more or less of a slow movement. Their sums s are
        evenly spaced in √(1 − s), whose standard error does not depend on s.
        """
        n, unchanged = len(self.y), self.rows[:, -1]
        slow = waves(min(_SLOWEST_WAVES, n // 4), n)
        broken = self.residuals(self.partitions[-1]) + 1e-6 * unchanged
        smoothed = unchanged - slow @ unchanged @ slow / n
        left = np.array([unchanged, broken, smoothed]) * self.weights
        fits = stationary(autoregression(left, self.order)[0])
        totals = fits.sum(axis=1)
        rising = totals.argsort()
        # Lags of y in X carry the persistence, which a wide range of filters would take from them.
        margins = np.array([0, 0] if self.own_lags else [1, -4]) / np.sqrt(2 * n)
        gaps = np.sqrt(1 - totals[[rising[0], 0]]) + margins
        sums = 1 - np.linspace(max(gaps[0], 0.3), max(gaps[1], 1 / np.sqrt(n)), _FILTERS) ** 2
        between = np.transpose([np.interp(sums, totals[rising], lag[rising]) for lag in fits.T])
        # Beyond the fits, the sum moves in the direction that the data determine least.
        direction = solve_moments(moments_of(lagged(left[0], self.order)[1:]), np.ones(self.order))
        return stationary(
            between + np.outer(sums - between.sum(axis=1), direction / direction.sum())
        )

    @cached_property
    def _starts(self) -> Floats:
        """For each filter, what makes its first errors independent with unit variance."""
        return np.linalg.inv(np.linalg.cholesky(covariance_matrix(self.filters, self.order)))

    def moments(self, moves: Floats) -> Floats:
        """For each filter, of the rotated regressors, these further rows, and the residuals."""
        rows = np.vstack([self.rows[:, :-1].T, moves, self.rows[:, -1]])
        whitened = np.empty((_FILTERS, *rows.shape))
        whitened[..., : self.order] = rows[:, : self.order] @ self._starts.mT
        whitened[..., self.order :] = filtered(rows, self.filters[:, None])
        whitened *= self.weights
        return np.array([own @ own.T for own in whitened])

    def integrated(self, moments: Floats, precisions: Floats) -> Integrated:
        """The constant coefficients have Jeffreys' prior, and the next ones these `precisions`."""
        n, k = len(self.y), self.rotation.shape[1]
        size = k + precisions.shape[-1]
        posterior = np.repeat(moments[:, None, :size, :size], precisions.shape[1], axis=1)
        posterior[..., range(k, size), range(k, size)] += precisions
        root = inverse_triangle(np.linalg.cholesky(posterior))
        projected = root @ moments[:, None, :size, size:]
        whole = moments[:, -1:, -1]
        # The floor keeps a perfect fit finite.
        ssr = np.maximum(whole - (projected[..., -1] ** 2).sum(axis=-1), 1e-12 * whole + 1e-200)
        occam = np.log(np.diagonal(root, axis1=2, axis2=3)[..., k:] * np.sqrt(precisions))
        start = np.linalg.slogdet(self._starts)[1][:, None] - np.log(_FILTERS)
        return Integrated(
            start + occam.sum(axis=-1) - (n - k) * np.log(ssr) / 2, root, projected, ssr
        )

    def along(
        self, shapes: Floats, deviations: Floats, movers: int = 0
    ) -> tuple[Integrated, Floats]:
        """When coefficients move along `shapes`, by these prior `deviations` at each scale.

        Also gives the filtered regressors' moments, in which a move's size is measured.
        """
        basis = self.rows[:, : movers or -1].T
        moments = self.moments((shapes[:, None, :] * basis).reshape(-1, len(self.y)))
        own = moments[:, : len(basis), : len(basis)] / len(self.y)
        size = np.trace(own, axis1=1, axis2=2)[:, None, None] / len(basis)
        return self.integrated(moments, size / np.repeat(deviations, len(basis), axis=1) ** 2), own

    def _breaks_evidence(self, counts: Partition, reversed_later: bool = False) -> float:
        """Each further move is half as likely beforehand, and all dates are alike."""
        n, k, m = len(self.y), self.rotation.shape[1], len(counts)
        steps = (np.arange(n) >= np.array(counts)[:, None]).astype(float)
        steps = steps[:1] - steps[1:] if reversed_later else steps
        found, own = self.along(steps, np.repeat(_STEPS[:, None], len(steps), axis=1))
        moves = times(found.root.mT, found.projected[..., -1])[..., k:]
        moves = moves.reshape(*found.ssr.shape, -1, k)
        squares = np.vecdot(moves @ own[:, None], moves) * (n - k) / found.ssr[..., None]
        widths = np.minimum(1 + _DATE_WIDTH / np.maximum(squares, 1e-12), n / (m + 1))
        dates = m * np.log(widths / n).mean(axis=2) + lgamma(m + 1) - len(steps) * np.log(2)
        return log_average(found.log_evidence + dates)

    @cached_property
    def by_number(self) -> Floats:
        """The log evidence for one break, for two, and so on."""
        found = np.array([self._breaks_evidence(counts) for counts in self.partitions[1:]])
        if len(found) > 1:
            found[1] = np.logaddexp(found[1], self._breaks_evidence(self.partitions[2], True))
        return found

    @property
    def best_partition(self) -> Partition:
        """With at least one break."""
        return self.partitions[1 + int(self.by_number.argmax())]

    @cached_property
    def unchanged(self) -> float:
        """The log evidence for constant coefficients."""
        return log_average(self.along(np.zeros((0, len(self.y))), np.ones((1, 0)))[0].log_evidence)

    @cached_property
    def drift_evidence(self) -> float:
        n = len(self.y)
        count = min(max(_WAVE_COLUMNS // self.rotation.shape[1], 8), n // 4)
        deviations = _LAMBDAS[:, None] / (np.pi * np.arange(1, count + 1) * np.sqrt(n))
        return log_average(self.along(waves(count, n), deviations)[0].log_evidence)

    @property
    def log_odds_of_breaks(self) -> float:
        """The log Bayes factor of breaks against drift."""
        return float(log_sum(self.by_number) - self.drift_evidence)


def log_average(log_evidence: Floats) -> float:
    """Summed over the filters, whose prior it holds already, and averaged over the scales."""
    return float(log_sum(log_evidence.ravel()) - np.log(log_evidence.shape[1]))


def rotation_of(X: Floats) -> Floats:
    """The constant stays first. If X has full rank, each other column stays as near itself as it can."""
    centring = np.eye(X.shape[1])
    centring[0, 1:] = -X[:, 1:].mean(axis=0)
    sizes = np.sqrt(np.mean((X @ centring) ** 2, axis=0))
    centring /= np.where(sizes > 0, sizes, 1.0)
    _, values, right = np.linalg.svd(X @ centring[:, 1:] / np.sqrt(len(X)), full_matrices=False)
    kept = values > 1e-9
    slopes = centring[:, 1:] @ right[kept].T / values[kept]
    return np.hstack([centring[:, :1], slopes @ right if kept.all() else slopes])
