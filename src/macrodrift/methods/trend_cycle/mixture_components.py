"""The mixture model at given parameters: its likelihood, its components, and Kim's smoother."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from macrodrift.errors import InputError
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.trend_cycle.mixture_filter import NAMES, Cov, collapsing_filter
from macrodrift.methods.trend_cycle.specification import Params

_IN_UNITS_OF_Y = np.array([name.startswith(("sigma", "initial")) for name in NAMES])


class Likelihood:
    """The filter on one series, scaled so that its changes have unit variance."""

    def __init__(self, y: Floats) -> None:
        present = np.flatnonzero(~np.isnan(y))
        self.first = present[0]
        self.seen = ~np.isnan(y[self.first :])
        self.filled = np.interp(np.arange(self.first, len(y)), present, y[present])
        self.spread = float(np.diff(self.filled).std())
        if self.spread <= 1e-12 * np.abs(self.filled).max():
            raise InputError("y lies exactly on a straight line, so there is no cycle to estimate.")
        self.steps = np.diff(self.filled) / self.spread
        n = len(self.seen)
        self.units = np.where(_IN_UNITS_OF_Y, self.spread, 1.0)
        self.means = np.zeros((n, 2, 4))
        self.covs = np.zeros((n, 2, len(Cov._fields)))
        self.weights = np.zeros((n, 2))
        self._jacobian = (self.seen.sum() - 1) * np.log(self.spread)

    def __call__(self, scaled: Floats) -> float:
        arrays = (self.steps, self.seen, self.means, self.covs, self.weights)
        return collapsing_filter(scaled, *arrays) - self._jacobian


def _collapse(weights: Floats, means: Floats, covs: Floats) -> tuple[Floats, Floats]:
    """The mean and covariance of a mixture whose components are the last axis of `weights`."""
    mean = (weights[..., None] * means).sum(axis=-2)
    apart = means - mean[..., None, :]
    spread = covs + apart[..., :, None] * apart[..., None, :]
    return mean, (weights[..., None, None] * spread).sum(axis=-3)


def _kim_smoother(
    weights: Floats, means: Floats, covs: Floats, transition: Floats, shocks: Floats
) -> tuple[Floats, Floats]:
    """Equations A.4 and A.5. Axes are date, this period's regime and next period's."""
    predicted = (transition @ covs @ transition.T)[:, :, None] + shocks
    gains = (covs @ transition.T)[:, :, None] @ np.linalg.pinv(predicted, hermitian=True)
    smooth_means, smooth_covs = means.copy(), covs.copy()
    for t in range(len(means) - 2, -1, -1):
        surprise = smooth_means[t + 1] - (means[t] @ transition.T)[:, None]
        pair_means = means[t][:, None] + (gains[t] @ surprise[..., None])[..., 0]
        pair_covs = covs[t][:, None] + gains[t] @ (smooth_covs[t + 1] - predicted[t]) @ gains[t].mT
        smooth_means[t], smooth_covs[t] = _collapse(weights[t + 1], pair_means, pair_covs)
    return _collapse(weights, smooth_means, smooth_covs)


@dataclass(frozen=True)
class MixtureDecomposition:
    params: Params
    y: Floats

    @cached_property
    def _run(self) -> tuple[Likelihood, Floats, float]:
        likelihood = Likelihood(self.y)
        theta = np.array([self.params[name] for name in NAMES]) / likelihood.units
        return likelihood, theta, likelihood(theta)

    def loglike(self) -> float:
        return self._run[2]

    def loglikes(self, rows: Floats) -> Floats:
        """With each row in place of the parameters."""
        likelihood = Likelihood(self.y)
        return np.array([likelihood(row / likelihood.units) for row in rows])

    @cached_property
    def _regimes(self) -> tuple[Floats, ...]:
        """For the two cycle regimes: filtered probabilities, means and covariances, and F and Q.

        The slope's regimes are pooled. The filter learns nothing about them before it collapses
        them, and a smoother that keeps them apart misses the fall in the slope when jumps are rare.
        """
        run, theta, _ = self._run
        weights = run.weights
        means = run.means.copy()
        covs, (row, column) = np.empty((*weights.shape, 4, 4)), np.triu_indices(4)
        covs[:, :, row, column] = covs[:, :, column, row] = run.covs
        means[:, :, 0] += run.filled[:, None] / run.spread
        shocks = np.zeros((2, 4, 4))
        shocks[:, 0, 0], shocks[:, 1, 1] = theta[2] ** 2, theta[7:9] ** 2
        shocks[:, 3, 3] = theta[6] * theta[4] ** 2 + (1 - theta[6]) * theta[5] ** 2
        covs[:, :, 3, 3] += shocks[:, 3, 3]
        transition = np.array(
            [[1, 0, 0, 1], [0, theta[0], theta[1], 0], [0, 1, 0, 0], [0, 0, 0, 1]]
        )
        return weights, means, covs, transition, shocks

    @cached_property
    def _smoothed(self) -> tuple[Floats, Floats, bool]:
        """The state's mean and covariance, and whether the regimes had to be pooled to get them.

        Kim's approximation explodes when a regime has next to no shocks. With one regime that has
        the average shocks the same equations are the Kalman smoother's, which are stable.
        """
        weights, means, covs, transition, shocks = self._regimes
        mean, cov = _collapse(weights, means, covs)
        with np.errstate(over="ignore", invalid="ignore"):
            smooth_mean, smooth_cov = _kim_smoother(*self._regimes)
        # More data should leave the cycle better known, not much worse.
        if (smooth_cov[:, 1, 1] <= 2 * cov[:, 1, 1] + 1e-12).all():
            return smooth_mean, smooth_cov, False
        calm = self.params["share_cycle"]
        average = calm * shocks[:1] + (1 - calm) * shocks[1:]
        pooled = np.ones((len(mean), 1)), mean[:, None], cov[:, None], transition, average
        return *_kim_smoother(*pooled), True

    def caveats(self) -> tuple[str, ...]:
        return (
            ("Kim's smoother is unstable here, so the smoothed paths pool the regimes.",)
            if self._smoothed[2]
            else ()
        )

    def _padded(self, values: Floats) -> Floats:
        return np.concatenate([np.full(self._run[0].first, np.nan), values])

    def components(self, smoothed: bool) -> dict[str, Floats]:
        mean, cov = self._smoothed[:2] if smoothed else _collapse(*self._regimes[:3])
        run, places = self._run[0], {"trend": 0, "cycle": 1, "slope": 3}
        errors = np.sqrt(np.diagonal(cov, axis1=1, axis2=2).clip(0))
        columns = {
            name + suffix: run.spread * values[:, place]
            for suffix, values in (("", mean), ("_se", errors))
            for name, place in places.items()
        } | {"volatile": run.weights[:, 1]}
        return {name: self._padded(values) for name, values in columns.items()}

    def forecast(self, steps: int) -> tuple[Floats, Floats]:
        """The mean and variance of later y. Regimes are independent, so their shocks average."""
        (run, theta, _), (weights, means, covs, transition, shocks) = self._run, self._regimes
        mean, cov = _collapse(weights[-1], means[-1], covs[-1])
        average, found = theta[9] * shocks[0] + (1 - theta[9]) * shocks[1], np.empty((2, steps))
        for step in range(steps):
            mean, cov = transition @ mean, transition @ cov @ transition.T + average
            found[:, step] = mean[:2].sum(), cov[:2, :2].sum() + theta[3] ** 2
        return found[0] * run.spread, found[1] * run.spread**2

    def residuals(self) -> Floats:
        (run, theta, _), (weights, means, covs, transition, _) = self._run, self._regimes
        mean, cov = _collapse(weights, means, covs)
        loading = transition[0] + transition[1]
        fresh = (
            theta[2] ** 2
            + theta[3] ** 2
            + theta[9] * theta[7] ** 2
            + (1 - theta[9]) * theta[8] ** 2
        )
        errors = self.y[run.first + 1 :] / run.spread - mean[:-1] @ loading
        return self._padded(
            np.append(np.nan, errors / np.sqrt(cov[:-1] @ loading @ loading + fresh))
        )
