"""Forecasts from a drifting regression on its own lags, by simulating each into the next."""

import warnings
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from macrodrift.errors import InputWarning
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.least_squares import cholesky, times
from macrodrift.methods.results.bands import Mixture, forecast_table
from macrodrift.methods.simulation.streams import stream

_DRAWS = 4096
# Even a random walk's variance grows only in proportion to the steps.
_EXPLOSIVE = 10


class LastDate(NamedTuple):
    """For each model: the last coefficients and their covariance, and for each step ahead the
    error's variance. A step of the coefficients has `drift` times that variance as its covariance.
    """

    means: Floats
    covs: Floats
    drift: Floats
    noise: Floats


def _simulated(models: LastDate, X: Floats, lags: Mapping[int, int], spread: float) -> Mixture:
    """With no `spread`, every shock is zero."""
    generator, chosen = stream(0, "forecasts"), np.arange(_DRAWS) % len(models.means)
    shape, noise = (_DRAWS, X.shape[1]), models.noise[chosen]
    shocks = spread * generator.standard_normal(shape)
    coefficients = models.means[chosen] + times(cholesky(models.covs)[chosen], shocks)
    roots, (means, y) = cholesky(models.drift)[chosen], np.zeros((2, _DRAWS, len(X)))
    for step, given in enumerate(X):
        size, row = spread * np.sqrt(noise[:, step]), np.tile(given, (_DRAWS, 1))
        for column in np.flatnonzero(np.isnan(given)).tolist():
            row[:, column] = y[:, step - lags[column]]
        coefficients += size[:, None] * times(roots, generator.standard_normal(shape))
        means[:, step] = np.vecdot(row, coefficients)
        y[:, step] = means[:, step] + size * generator.standard_normal(_DRAWS)
    return Mixture.evenly(means, noise)


def iterated_forecast(
    models: LastDate, dates: pd.Index, X: Floats, lags: Mapping[int, int], level: float
) -> pd.DataFrame:
    """The first model is the fitted one, and the others are averaged over. X is NaN at unknown lags.

    `mean` iterates the fitted coefficients. The mean of the draws would follow the few that explode.
    """
    fitted, others = (LastDate(*(part[rows] for part in models)) for rows in np.s_[:1, 1:])
    mean, drawn = _simulated(fitted, X, lags, 0.0).means[0], _simulated(fitted, X, lags, 1.0)
    variance = drawn.average((drawn.means - mean) ** 2 + drawn.variances)
    if variance[-1] > _EXPLOSIVE * len(X) ** 2 * variance[0]:
        warnings.warn(
            "The coefficients on the lags may drift to explosive values, so the later forecasts say "
            "nothing. Forecast fewer steps, model the changes, or let only the constant drift.",
            InputWarning,
            stacklevel=2,
        )
    return forecast_table(dates, mean, variance, level, _simulated(others, X, lags, 1.0))
