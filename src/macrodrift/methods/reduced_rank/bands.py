"""Bands for a common trend, from the one combination of the series that shows it best.

With long-run covariance Ω, that is x = w′Z for w ∝ Ω⁻¹Λ. Drift along Λ inflates the estimate of Ω
but leaves w as it is. What x leaves of each series has no drift, and is unrelated to x in the long run.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from macrodrift.methods.inputs.regression import regression
from macrodrift.methods.inputs.standardized import Standardized
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.long_run import var_covariance
from macrodrift.methods.results.bands import Mixture, band_frame
from macrodrift.methods.statespace.bands import Posterior
from macrodrift.methods.statespace.drifting import DriftingRegression

_LONGEST_LAG = 4


@dataclass(frozen=True, eq=False)
class CommonPosterior:
    data: pd.DataFrame
    loading: Floats
    lags: int
    # Draws that show how well the loading is known.
    loadings: Floats

    @cached_property
    def _parts(self) -> tuple[Posterior, Floats, Floats]:
        """That of x, and the mean of what it leaves of each series, with that mean's variance."""
        Z = self.data.to_numpy()
        cov = var_covariance(Z, self.lags)
        weights = np.linalg.solve(cov, self.loading)
        weights /= weights @ self.loading
        rest = np.eye(len(weights)) - np.outer(self.loading, weights)
        model = DriftingRegression(
            Standardized.of(regression(Z @ weights)), ar=min(self.lags, _LONGEST_LAG)
        )
        return Posterior(model), rest @ Z.mean(axis=0), np.diag(rest @ cov @ rest.T) / len(Z)

    def bands(self, level: float, smoothed: bool) -> pd.DataFrame:
        posterior, means, variances = self._parts
        [walk] = posterior.paths(smoothed)
        moves = walk.means - np.nanmean(walk.means)
        errors = ((self.loadings - self.loading) ** 2).mean(axis=0)
        paths = {
            name: Mixture.evenly(
                mean + load * walk.means, variance + load**2 * walk.variances + error * moves**2
            )
            for name, load, mean, variance, error in zip(
                self.data, self.loading, means, variances, errors, strict=True
            )
        }
        return band_frame(self.data.index, paths, level)
