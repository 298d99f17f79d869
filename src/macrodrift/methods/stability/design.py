"""A regression set up for the stability statistics, and their simulated distributions."""

from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from macrodrift.errors import InputError
from macrodrift.methods.inputs.options import require_observations, whole_number
from macrodrift.methods.inputs.regression import Regression
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.autoregression import autoregression, filtered, lagged
from macrodrift.methods.numerics.least_squares import (
    first_dependent_column,
    orthonormal_basis,
    orthonormal_rows,
    residuals_on,
)
from macrodrift.methods.simulation.histogram import Histogram, histograms
from macrodrift.methods.simulation.streams import normal_blocks
from macrodrift.methods.stability.scan import GENERAL_TESTS, shortest_regime
from macrodrift.methods.stability.statistics import POI_ALTERNATIVES, statistics_along

# Arrays of this many values stay in the processor's cache.
_VALUES_AT_ONCE = 60_000


@dataclass(frozen=True)
class Design:
    """All that the statistics' distributions depend on. Equal designs share one simulation.

    The first `breaking` rows of the orthonormal `basis` span the regressors that may break. `poi`
    names the point-optimal tests, which are for a constant alone, with their signal-to-noise ratios.
    """

    basis: Floats = field(compare=False)
    ar: int
    shortest: int
    breaking: int
    poi: tuple[tuple[str, float], ...]
    _span: bytes
    # The rows of the paper's D, if it is not the identity.
    directions: tuple[tuple[float, ...], ...] = ()

    @classmethod
    def of(cls, X: Floats, ar: int = 0, trim: float = 0.15, breaking: int = 0) -> "Design":
        n, k = X.shape
        ar = whole_number("ar", ar)
        shortest = shortest_regime(n - ar, trim)
        need = max(int(np.ceil((k + 1) / trim - 1e-9)) + ar, 3 * ar + k + 2)
        require_observations(n, need, f"{k} coefficient(s), ar={ar} and trim={trim:g}")
        alternatives = POI_ALTERNATIVES if k == 1 and np.ptp(X) == 0 else {}
        poi = tuple((name, (lam / (n - ar)) ** 2) for name, lam in alternatives.items())
        basis = orthonormal_basis(X)[0]
        return cls(basis, ar, shortest, breaking or k, poi, basis.tobytes())

    @property
    def nobs(self) -> int:
        """N, the observations left after the AR filter."""
        return self.basis.shape[1] - self.ar

    @property
    def columns(self) -> tuple[str, ...]:
        return (*GENERAL_TESTS, "scale", *dict(self.poi))

    @property
    def tests(self) -> tuple[str, ...]:
        return (*GENERAL_TESTS, *dict(self.poi))

    def prewhitened(self, y: Floats) -> tuple[Floats, Floats, Floats]:
        """The basis and y after feasible GLS, and what turns their error's deviation into "scale".

        That is sqrt(tr(Γ̂⁻¹Γ)/k), with Γ̂ the moments of the filtered regressors and Γ those of the
        raw ones. For a constant alone it is 1/â(1). y may have a row for each sample.
        """
        k, share = len(self.basis), self.nobs / self.basis.shape[1]
        ar, innovations = autoregression(residuals_on(self.basis, y), self.ar)
        if self.poi:
            return self.basis[:, self.ar :] / np.sqrt(share), innovations, 1 / abs(1 - ar.sum(-1))
        basis, _, inverse = orthonormal_rows(filtered(self.basis, ar[..., None, :]))
        return basis, innovations, np.linalg.matrix_norm(inverse) * np.sqrt(share / k)

    def along(self, paths: Floats, lambdas: Floats) -> Floats:
        """As `statistics_along`, with feasible GLS."""
        options = self.breaking, self.shortest, [ratio for _, ratio in self.poi]
        if not self.ar:
            return statistics_along(self.basis, paths, lambdas, *options)
        # Each λ has an autoregression of its own.
        samples = np.vander(lambdas, paths.shape[1], increasing=True) @ paths
        basis, y, factor = self.prewhitened(samples.reshape(-1, paths.shape[2]))
        found = statistics_along(basis, y[:, None], np.zeros(1), *options)[..., 0]
        found[:, len(GENERAL_TESTS)] *= factor
        return found.reshape(len(paths), len(lambdas), -1).mT

    def statistics(self, y: Floats) -> dict[str, float]:
        values = self.along(y[None, None], np.zeros(1))
        return dict(zip(self.columns, values.ravel().tolist(), strict=True))

    def simulate(self, draws: Floats, lambdas: Floats, spacing: tuple[int, ...] = ()) -> Floats:
        """Statistics by replication, column and λ, when the coefficients drift.

        draws[r, 0] is replication r's noise, and draws[r, 1:], if any, its coefficients' steps.
        If there are gaps, `spacing` has the periods from each observation's forerunner to it.
        """
        paths, n = draws, draws.shape[2]
        if draws.shape[1] > 1:
            walks = (draws[:, 1:] * np.sqrt(spacing or 1.0)).cumsum(axis=2)
            loadings = np.transpose(self.directions) @ self.basis if self.directions else self.basis
            drift = (loadings * walks).sum(axis=1) * np.sqrt(n) / self.nobs
            paths = np.stack([draws[:, 0], drift], axis=1)
        size = _VALUES_AT_ONCE // (self.basis.size * (len(lambdas) if self.ar else 1)) + 1
        blocks = np.split(paths, range(size, len(paths), size))
        return np.concatenate([self.along(block, lambdas) for block in blocks])


def design_for(model: Regression, ar: int, trim: float, breaking: int = 0) -> Design:
    design = Design.of(model.X, ar, trim, breaking)
    if first_dependent_column(lagged(residuals_on(design.basis, model.y), design.ar).T) is not None:
        raise InputError(f"An AR({ar}) fits the residuals exactly, so the error variance is zero.")
    return design


@lru_cache(maxsize=16)
def distributions(
    design: Design,
    lambdas: tuple[float, ...],
    replications: int,
    seed: int,
    spacing: tuple[int, ...] = (),
) -> dict[str, Histogram]:
    """Each statistic's distribution at each λ, with Gaussian white-noise errors.

    Every replication estimates its own variance and AR filter, as the data's statistic did.
    """
    k, n = design.basis.shape
    blocks = normal_blocks(seed, "stability", replications, 1 + k * any(lambdas), n)
    return histograms(
        design.columns, (design.simulate(b, np.array(lambdas), spacing) for b in blocks)
    )
