"""Series simulated from a fitted model, and their likelihood once its dynamics are fitted again.

The residuals are nearly linear in a(L), so one Gauss–Newton step does almost all that a search
would. The Kalman gains depend on no series, so thousands of them share each filter.
"""

import numpy as np

from macrodrift.methods.median_unbiased.profile import SharedDrift
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.autoregression import covariance_matrix, simulated
from macrodrift.methods.numerics.least_squares import cholesky, orthonormal_basis

_NUDGE = 1e-4
# Series are refitted in groups whose residuals, of about this many elements, stay in the cache.
_GROUP_SIZE = 100_000


def simulated_series(model: SharedDrift, points: Floats, shocks: Floats) -> Floats:
    """By point, draw and date. shocks[r, 0] are draw r's errors, and shocks[r, 1:] its steps."""
    lams, ar, _ = model.unpack(points)
    start_root = cholesky(covariance_matrix(ar, model.ar))
    first, later = np.hsplit(shocks[:, 0], [model.ar])
    errors = simulated(later, ar[:, None], first @ start_root.mT)
    loadings = (model.data.basis @ model.step_root(lams, ar)).mT
    return errors + np.einsum("pit,rit->prt", loadings, shocks[:, 1:].cumsum(axis=-1))


class Refit:
    """The model at a point, last, and before it with each partial autocorrelation nudged."""

    def __init__(self, model: SharedDrift, point: Floats) -> None:
        self.model = model
        self.points = point - np.copysign(_NUDGE, point) * np.eye(len(point), k=1)
        self.passed = model.filter(self.points)
        self.basis = orthonormal_basis(self.passed.standardized[..., :-1])[0]
        # With the likelihood's determinants folded into them, the residuals' sum of squares S
        # gives the log-likelihood as a constant − (n − k)/2 log S.
        scale, self.freedom = self.passed.scale(), self.passed.freedom()
        factors = np.exp(-self.passed.loglike(scale=scale) / self.freedom) / np.sqrt(scale)
        # These turn the residuals into their changes under each nudge, and themselves.
        self.contrasts = np.diag(factors)
        self.contrasts[:-1, -1] = -factors[-1]

    def _moments(self, series: Floats) -> Floats:
        """Of the contrasts, for each column of `series`."""
        residuals = self.passed.whiten(series)
        residuals -= self.basis.mT @ (self.basis @ residuals)
        return self.contrasts @ np.einsum("itc,jtc->ijc", residuals, residuals).T @ self.contrasts.T

    def loglikes(self, series: Floats) -> Floats:
        """Of each column, up to a constant."""
        width = max(_GROUP_SIZE // (len(series) * len(self.points)), 64)
        groups = np.hsplit(series, range(width, series.shape[1], width))
        moments = np.concatenate([self._moments(group) for group in groups])
        return -self.freedom * np.log(cholesky(moments)[:, -1, -1])

    def step_sizes(self) -> tuple[Floats, Floats]:
        """Each coefficient's σ_Δβ over λ, and the standard error of its log were λ known."""
        model = self.model
        sizes = model.steps_per_lambda(model.unpack(self.points)[1])
        sizes *= model.data.unit * np.sqrt(self.passed.scale())[:, None]
        [moments] = self._moments(np.nan_to_num(model.data.y)[:, None])
        effects = np.log((sizes[:-1] + ~model.drifts) / (sizes[-1] + ~model.drifts))
        through_ar = (effects * (np.linalg.pinv(moments[:-1, :-1]) @ effects)).sum(axis=0)
        return sizes[-1], np.sqrt((0.5 + moments[-1, -1] * through_ar) / self.freedom)
