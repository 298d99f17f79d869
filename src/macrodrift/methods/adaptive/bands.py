"""Bands and forecast intervals of adaptive least squares, averaged over ρ and the errors' variance.

Stock and Watson's λ is n√ρ, and has their prior. GARCH terms stay as fitted.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from macrodrift.methods.adaptive.likelihood import LARGEST_RHO
from macrodrift.methods.adaptive.paths import Paths
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.posterior import drift_prior, variance_factors
from macrodrift.methods.results.bands import Mixture
from macrodrift.methods.results.iterated import LastDate

_NODES, _MODELS = 200, 48


@dataclass(frozen=True, eq=False)
class Average:
    """`held` says that the user gave ρ."""

    fitted: Paths
    held: bool

    @cached_property
    def _rhos(self) -> Floats:
        """Even steps through the posterior, which is computed on a grid."""
        fitted, n = self.fitted, len(self.fitted.data.y)
        if self.held:
            return np.full(_MODELS, fitted.rho)
        lams = np.sinh(np.linspace(0, np.arcsinh(n * np.sqrt(LARGEST_RHO)), _NODES))
        rhos = (lams / n) ** 2
        logs = np.nan_to_num([fitted.model.loglike(rho, fitted.garch) for rho in rhos], nan=-np.inf)
        reached = np.cumsum(np.exp(logs - logs.max()) * drift_prior(lams))
        return rhos[np.searchsorted(reached / reached[-1], (np.arange(_MODELS) + 0.5) / _MODELS)]

    def _each(self, moments: Callable[[Paths], tuple[Floats, Floats]]) -> Floats:
        distinct, which = np.unique(self._rhos, return_inverse=True)
        found = np.array([moments(replace(self.fitted, rho=rho)) for rho in distinct])[which]
        found[:, 1].T[...] *= variance_factors(np.isfinite(self.fitted.run.errors).sum(), _MODELS)
        return found.swapaxes(0, 1)

    @cached_property
    def _coefficients(self) -> Floats:
        """Means and variances, by model, then filtered or smoothed, then date and coefficient."""

        def moments(paths: Paths) -> tuple[Floats, Floats]:
            means, covs = map(np.array, zip(paths.filtered, paths.smoothed, strict=True))
            return means, np.diagonal(covs, axis1=2, axis2=3)

        return self._each(moments)

    def coefficients(self, smoothed: bool) -> list[Mixture]:
        chosen = self._coefficients[:, :, int(smoothed)]
        return [Mixture.evenly(*own) for own in np.moveaxis(chosen, -1, 0)]

    def last_date(self, steps: int) -> LastDate:
        found = {rho: replace(self.fitted, rho=rho).last_date(steps) for rho in set(self._rhos)}
        rows = [self.fitted.last_date(steps), *(found[rho] for rho in self._rhos)]
        means, covs, drift, noise = map(np.array, zip(*rows, strict=True))
        factors = np.append(
            1.0, variance_factors(np.isfinite(self.fitted.run.errors).sum(), _MODELS)
        )
        return LastDate(means, factors[:, None, None] * covs, drift, factors[:, None] * noise)

    def forecast(self, X: Floats) -> Mixture:
        return Mixture.evenly(*self._each(lambda paths: paths.forecast(X)))
