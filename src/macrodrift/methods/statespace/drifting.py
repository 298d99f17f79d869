"""The model of `local_level`, `tvp_regression` and `median_unbiased`.

    y_t = x_t′β_t + u_t,   where β_t is a random walk from an unknown β_0, and u_t is an ARMA.

A point of the model has a speed, log(1 + λ²), for each coefficient that moves, and then the AR and
MA parts' partial autocorrelations. The likelihood's slope in the speed does not vanish at zero, as
that in λ does. The errors' scale is concentrated out.
"""

from dataclasses import dataclass

import numpy as np

from macrodrift.methods.inputs.standardized import Standardized
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.autoregression import covariance_matrix, from_partials
from macrodrift.methods.numerics.search import coarsened
from macrodrift.methods.statespace.kalman import Filtered, StateSpace

# Of a step's deviation to the errors', and of a partial autocorrelation.
LARGEST_RATIO, LARGEST_PARTIAL = 1e3, 0.999
# Models are filtered in groups whose arrays have about this many elements.
_GROUP_SIZE = 500_000


@dataclass(frozen=True, eq=False)
class DriftingRegression:
    """The coefficients at `moving` walk independently of one another.

    If the step's deviation is `held` at a value, the log of the errors' takes the speed's place.
    """

    data: Standardized
    moving: tuple[int, ...] = (0,)
    ar: int = 0
    ma: int = 0
    held: float | None = None

    @property
    def ratio_per_lambda(self) -> Floats:
        """Each step's deviation over the errors', at λ = 1."""
        sample = self.data.sample
        regressors = sample.X[sample.observed][:, self.moving]
        return 1 / (len(sample.y) * np.sqrt(np.mean(regressors**2, axis=0)))

    def step_root(self, lams: Floats, ar: Floats) -> Floats:
        """A root of the covariance of the state's step, triangle @ Δβ, over the errors' variance."""
        return self.data.triangle[:, self.moving] * (lams * self.ratio_per_lambda)[..., None, :]

    def long_run(self, ar: Floats) -> Floats:
        """The λ of this model whose drift is as large, beside the errors' long run, as λ = 1 is."""
        return 1 / (1 - ar.sum(axis=-1, keepdims=True))

    def unpack(self, points: Floats) -> tuple[Floats, Floats, Floats]:
        """The λ, and the AR and MA coefficients."""
        speeds, ar, ma = np.split(points, np.cumsum([len(self.moving), self.ar]), axis=-1)
        if self.held is None:
            lams = np.sqrt(np.expm1(speeds))
        else:
            lams = self.held / (self.data.unit * np.exp(speeds) * self.ratio_per_lambda)
        return lams, from_partials(ar), -from_partials(ma)

    def system(
        self, lams: Floats, ar: Floats, ma: Floats, basis: Floats | None = None
    ) -> StateSpace:
        """The state is triangle @ β, then the lags of an autoregression whose moving average is u."""
        basis = self.data.basis if basis is None else basis
        (n, k), lags = basis.shape, max(self.ar, self.ma + 1)
        m, root = k + lags, self.step_root(lams, ar)
        transition, shocks, start_cov = np.zeros((3, *ar.shape[:-1], m, m))
        transition[..., :k, :k], transition[..., k:, k:] = np.eye(k), np.eye(lags, k=-1)
        transition[..., k, k : k + self.ar], shocks[..., k, k] = ar, 1.0
        shocks[..., :k, :k] = start_cov[..., :k, :k] = root @ root.mT
        start_cov[..., k:, k:] = covariance_matrix(ar, lags)
        loadings = np.zeros((*ar.shape[:-1], n, m))
        loadings[..., :k], loadings[..., k] = basis, 1.0
        loadings[..., k + 1 : k + 1 + self.ma] = ma[..., None, :]
        return StateSpace(loadings, 0.0, transition, shocks, np.eye(m, k), start_cov)

    def filter(self, points: Floats) -> Filtered:
        return self.system(*self.unpack(points)).filter(self.data.y)

    @property
    def states(self) -> int:
        return len(self.data.triangle) + max(self.ar, self.ma + 1)

    @property
    def view(self) -> Floats:
        """The weights that turn the state into β."""
        return np.linalg.solve(self.data.triangle, np.eye(len(self.data.triangle), self.states))

    def scale(self, points: Floats, passed: Filtered, marginal: bool = True) -> Floats:
        """The variance of the errors' shocks, in the data's `unit`."""
        return passed.scale(marginal) if self.held is None else np.exp(2 * points[..., 0])

    def groups(self, points: Floats, per_date: int) -> list[Floats]:
        size = max(_GROUP_SIZE // (len(self.data.y) * per_date), 1)
        return np.split(points, range(size, len(points), size))

    def loglikes(self, points: Floats, marginal: bool = True) -> Floats:
        """For a search: up to a constant, and of data that are the same in any units."""
        y, values = coarsened(self.data.y), []
        for group in self.groups(points, self.states):
            passed = self.system(*self.unpack(group)).filter(y)
            values.append(passed.loglike(marginal, self.scale(group, passed, marginal)))
        return np.concatenate(values)

    def loglike(self, point: Floats, marginal: bool = True) -> float:
        """In the user's units, and with the flat prior on β and not on the state."""
        passed = self.filter(point)
        units = passed.freedom(marginal) * np.log(self.data.unit)
        if marginal:
            units += np.log(np.diag(self.data.triangle)).sum()
        return float(passed.loglike(marginal, self.scale(point, passed, marginal)) - units)
