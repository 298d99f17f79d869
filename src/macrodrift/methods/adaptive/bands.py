"""Bands and forecast intervals of adaptive least squares, averaged over ρ and the errors' variance.

Stock and Watson's λ is n√ρ, and has their prior. GARCH terms stay as fitted.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from macrodrift.methods.adaptive.likelihood import LARGEST_RHO, Run, limiting_size
from macrodrift.methods.adaptive.paths import Paths, moments
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.posterior import drift_prior, variance_factors
from macrodrift.methods.results.bands import Mixture, forecast_table
from macrodrift.methods.results.iterated import LastDate, iterated_forecast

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
        logs = np.nan_to_num(fitted.model.run(rhos, fitted.garch).loglikes[:, 0], nan=-np.inf)
        reached = np.cumsum(np.exp(logs - logs.max()) * drift_prior(lams))
        return rhos[np.searchsorted(reached / reached[-1], (np.arange(_MODELS) + 0.5) / _MODELS)]

    @property
    def _factors(self) -> Floats:
        return variance_factors(np.isfinite(self.fitted.run.errors).sum(), _MODELS)

    def coefficients(self, smoothed: bool) -> list[Mixture]:
        distinct, which = np.unique(self._rhos, return_inverse=True)
        each = (replace(self.fitted, rho=rho) for rho in distinct)
        paths = (own.smoothed if smoothed else own.filtered for own in each)
        found = np.array([(means, covs.diagonal(0, 1, 2)) for means, covs in paths])[which]
        return [
            Mixture.evenly(means.T, (self._factors * spreads).T)
            for means, spreads in found.T.swapaxes(1, 2)
        ]

    def _later_variances(self, run: Run, steps: int) -> Floats:
        """h_t for each model and step ahead."""
        _, errors, last = run.last.T
        later = np.tile(last, (steps, 1))
        if self.fitted.garch.size:
            omega, alpha, beta = self.fitted.garch
            later[0] = omega + (alpha * np.nan_to_num(errors**2, nan=1.0) + beta) * last
            for step in range(1, steps):
                later[step] = omega + (alpha + beta) * later[step - 1]
        return later.T

    def forecast(
        self, dates: pd.Index, X: Floats, lags: Mapping[int, int], level: float
    ) -> pd.DataFrame:
        """X is NaN where a lag of y is unknown. The fitted model comes first in every array."""
        data, model = self.fitted.data, self.fitted.model
        distinct, which = np.unique([self.fitted.rho, *self._rhos], return_inverse=True)
        run, factors = (
            model.run(distinct, self.fitted.garch),
            np.append(1.0, self._factors)[:, None],
        )
        roots, scales = run.roots[which, 0], data.unit**2 * run.scales[which]
        noise = scales * self._later_variances(run, len(X))[which]
        sizes = limiting_size(distinct) if model.constant_gain else run.last[:, 0]
        # A step of the coefficients has this share of their last covariance, for each unit of noise.
        share = (distinct * np.where(distinct > 0, sizes, 0.0) / run.last[:, 2])[
            which, None
        ] / scales
        if np.isnan(X).any():
            means, spread = moments(roots, np.linalg.inv(data.triangle))
            covs = scales[..., None] * spread @ spread.mT
            means = data.least_squares + data.unit * means
            last = LastDate(
                means, factors[..., None] * covs, share[..., None] * covs, factors * noise
            )
            return iterated_forecast(last, dates, X, lags, level)
        # From the root, so a large offset costs no digits.
        means, spread = moments(roots, X @ np.linalg.inv(data.triangle))
        means = X @ data.least_squares + data.unit * means
        unsure = scales * np.vecdot(spread, spread)
        variances = factors * (unsure * (1 + share * noise.cumsum(axis=1)) + noise)
        averaged = Mixture.evenly(means[1:], variances[1:])
        return forecast_table(dates, means[0], variances[0], level, averaged)
