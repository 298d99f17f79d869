"""Stock and Watson's model, and its likelihood at each λ with the errors' dynamics fitted afresh."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from macrodrift.methods.median_unbiased.inversion import LAMBDAS
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.autoregression import (
    autoregression,
    filtered,
    stationary,
    to_partials,
)
from macrodrift.methods.numerics.least_squares import orthonormal_basis
from macrodrift.methods.results.independence import dependence_caveat
from macrodrift.methods.statespace.drifting import DriftingRegression
from macrodrift.methods.statespace.peaks import climb

# The likelihood is smooth in asinh(λ/3). It is computed at the nodes, and a spline fills the grid.
BETWEEN = 40
POSITIONS = np.linspace(0.0, np.arcsinh(LAMBDAS[-1] / 3), 14 * BETWEEN + 1)
GRID = np.append(3 * np.sinh(POSITIONS[:-1]), LAMBDAS[-1])
NODES = GRID[::BETWEEN]


class Profile(NamedTuple):
    """The best point at each of NODES, and its log-likelihood."""

    points: Floats
    loglikes: Floats


@dataclass(frozen=True, eq=False)
class SharedDrift(DriftingRegression):
    """One λ serves all coefficients: var(Δβ) = (λ/N)² σ² Γ⁻¹, where Γ holds the moments of a(L)x.

    With a `shape`, var(Δβ) is in proportion to shape @ shape′ instead. It is scaled so that the
    paper's D has singular values whose squares average one, those that are zero aside.
    """

    shape: Floats | None = None

    @property
    def nobs(self) -> int:
        """N, the observations less the AR order."""
        return int(self.data.sample.observed.sum()) - self.ar

    def step_root(self, lams: Floats, ar: Floats) -> Floats:
        root = np.linalg.solve(self._moments_root(ar), self.directions(ar))
        return root * lams[..., None] / np.sqrt(self.nobs)

    def _moments_root(self, ar: Floats) -> Floats:
        regressors = filtered(self.data.basis[self.data.sample.observed].T, ar[..., None, :])
        return orthonormal_basis(regressors.mT)[1]

    def directions(self, ar: Floats) -> Floats:
        """The paper's D, for the orthonormal basis of the filtered regressors."""
        if self.shape is None:
            return np.eye(len(self.data.triangle))
        found = self._moments_root(ar) @ self.data.triangle @ self.shape
        size = np.linalg.matrix_norm(found, keepdims=True)
        return found * np.sqrt(self.shape.any(axis=0).sum()) / size

    def long_run(self, ar: Floats) -> Floats:
        return np.ones(1)

    def steps_per_lambda(self, ar: Floats) -> Floats:
        """Each coefficient's σ_Δβ over λσ."""
        root = np.linalg.solve(self.data.triangle, self.step_root(np.ones(1), ar))
        # Rounding leaves a trace of drift in a coefficient that has none.
        return np.linalg.norm(root, axis=-1) * self.drifts

    @property
    def drifts(self) -> np.ndarray:
        shape = self.data.triangle if self.shape is None else self.shape
        return np.count_nonzero(shape, axis=1) > 0

    @cached_property
    def profile(self) -> Profile:
        """The likelihood can have two peaks in a(L), so each λ has a start from two autoregressions."""
        ar = autoregression(self.data.y[self.data.sample.observed], self.ar)[0]
        starts = np.zeros((2, len(NODES), 1 + self.ar))
        starts[..., 0], starts[0, :, 1:] = np.log1p(NODES**2), to_partials(stationary(ar))
        points, loglikes, _ = climb(self, np.concatenate(starts), np.arange(1 + self.ar) == 0)
        best = np.arange(len(NODES)) + len(NODES) * loglikes.reshape(2, -1).argmax(axis=0)
        return Profile(points[best], loglikes[best])


_CHI_SQUARE_1_PERCENT = 6.635
# Longer autoregressions leave too little for drift to absorb, and cost more to fit again.
_LONGEST_EXTENDED = 2
_UNIT_ROOT = (
    "Caution: the fitted errors are close to a unit root, which cannot be told from drift. "
    "Consider differences."
)


def cautions(model: SharedDrift, lam: float) -> tuple[str, ...]:
    points, loglikes = model.profile
    # At about this distance from 1 a unit-root test does not reject.
    rooted = model.ar and points[abs(NODES - lam).argmin(), 1] > max(0.8, 1 - 15 / model.nobs)
    # Fast drift can stand in for a missing lag, so a model with one more lag may choose λ.
    if model.ar <= _LONGEST_EXTENDED:
        longer = replace(model, ar=model.ar + 1).profile.loglikes
        if 2 * (longer.max() - loglikes.max()) > _CHI_SQUARE_1_PERCENT:
            loglikes = longer
    errors = model.filter(points[loglikes.argmax()]).forecast_errors()[0]
    return (*([_UNIT_ROOT] if rooted else []), *dependence_caveat(errors, "a larger ar"))
