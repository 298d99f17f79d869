"""The trend and cycle averaged over the parameters, and over break dates that were estimated.

These likelihoods have rival peaks and peaks on a boundary, which a normal approximation misses.
So the parameters are drawn from their posterior under a wide prior. A point of the unit cube stands
for a set of parameters, and the prior is uniform on the cube.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.autoregression import from_partials
from macrodrift.methods.numerics.posterior import even_shares, weighted_draws
from macrodrift.methods.results.bands import Mixture
from macrodrift.methods.statespace.kalman import Filtered
from macrodrift.methods.trend_cycle.components import (
    Decomposition,
    state_space,
    trend_columns,
    with_effects,
)
from macrodrift.methods.trend_cycle.mixture_components import MixtureDecomposition

# The mixture's smoother takes one model at a time, so it is given fewer.
_DRAWS, _MIXTURE_DRAWS, _STARTS = 200, 48, 8
_LARGEST_PARTIAL = 0.995
# The prior's median for the slope's shocks, relative to the other shocks.
_USUAL_SLOPE = 0.05


def _drawn(loglike: Callable[[Floats], Floats], dimension: int, count: int) -> Floats:
    if not dimension:
        return np.zeros((count, 0))
    starts = ndtri(even_shares(_STARTS, dimension))
    return ndtr(weighted_draws(lambda scores: loglike(ndtr(scores)), starts, count).evenly(count))


def _lag_coefficients(kind: str, uniforms: Floats) -> dict[str, Floats]:
    """Of a stationary "ar" or an invertible "ma", with uniform partial autocorrelations."""
    values = from_partials(_LARGEST_PARTIAL * (2 * uniforms - 1)) * (1 if kind == "ar" else -1)
    return {f"{kind}{lag}": column for lag, column in enumerate(values.T, 1)}


def _half_cauchy(uniforms: Floats) -> Floats:
    return np.tan(np.pi / 2 * uniforms)


@dataclass(frozen=True)
class GaussianAverage:
    """The scale and the trend's coefficients are integrated out, and the rest is drawn.

    `shortest` is the least length of a regime if the dates were estimated, and otherwise 0.
    """

    fit: Decomposition
    shortest: int

    def _filtered(self, points: Floats, steps: int = 0) -> tuple[Filtered, Floats]:
        specification, y = self.fit.specification, self.fit.y
        p, dates = specification.ar, len(specification.breaks) * bool(self.shortest)
        params = _lag_coefficients("ar", points[:, :p])
        if specification.model in ("bn", "level"):
            params |= _lag_coefficients("ma", points[:, p : points.shape[1] - dates])
            params["sigma"] = np.ones(len(points))
        else:
            angle = np.pi / 2 * points[:, p]
            params |= {"sigma_trend": np.sin(angle), "sigma_cycle": np.cos(angle)}
        if specification.model == "ucur":
            params["correlation"] = 2 * points[:, p + 1] - 1
        if specification.model == "random_slope":
            params["sigma_slope"] = _USUAL_SLOPE * _half_cauchy(points[:, p + 1])
        terms = trend_columns(specification, steps)
        if dates:
            seen = np.flatnonzero(~np.isnan(y))
            slack = len(seen) - (dates + 1) * self.shortest
            # Uniform dates in order. They may fall between observations, so the likelihood is smooth.
            later = np.cumprod(points[:, -dates:] ** (1 / np.arange(dates, 0, -1)), axis=1)
            counts = (1 - later) * slack + self.shortest * np.arange(1, dates + 1)
            last = np.interp(counts - 1, np.arange(len(seen)), seen)
            terms = np.tile(terms, (len(points), 1, 1))
            terms[..., -dates:] = np.maximum(np.arange(len(y) + steps)[:, None] - last[:, None], 0)
        system, views = state_space(specification, params)
        return with_effects(system, terms).filter(np.append(y, np.full(steps, np.nan))), views

    @cached_property
    def _draws(self) -> Floats:
        def loglike(points: Floats) -> Floats:
            passed = self._filtered(points)[0]
            return passed.loglike(scale=passed.scale())

        own = self.fit.specification
        dimension = len(own.plain) + len(own.breaks) * bool(self.shortest)
        return _drawn(loglike, dimension, _DRAWS)

    def paths(self, smoothed: bool, steps: int = 0) -> dict[str, Mixture]:
        """The trend, the cycle and y itself, to `steps` beyond the sample."""
        means, variances = [], []
        # The smoother keeps a covariance for each date and model, so a long sample goes in parts.
        parts = min(1 + (len(self.fit.y) + steps) // 400, _DRAWS)
        for points in np.array_split(self._draws, parts):
            passed, views = self._filtered(points, steps)
            views = np.array([[-1, 1, 0], [1, 0, 0], [0, 1, 0]]) @ views
            effects = np.expand_dims(passed.model.effects, -2) * np.array([[1], [0], [1]])
            found = (passed.smoothed if smoothed else passed.filtered)(views, effects)
            means.append(found.mean)
            variances.append(found.variance * passed.scale()[:, None, None])
        mean, variance = np.concatenate(means), np.concatenate(variances)
        names = enumerate(("trend", "cycle", "y"))
        return {name: Mixture.evenly(mean[..., i], variance[..., i]) for i, name in names}

    def forecast(self, steps: int) -> Mixture:
        weights, means, variances = self.paths(True, steps)["y"]
        return Mixture(weights, means[:, -steps:], variances[:, -steps:])


@dataclass(frozen=True)
class MixtureAverage:
    """The calm slope shocks and their share stay as fitted, since the data see only the slope's
    overall variance. So does the first slope, if it was given."""

    fit: MixtureDecomposition
    slope_given: bool

    def _rows(self, points: Floats) -> Floats:
        fitted, changes = self.fit.params, np.diff(self.fit.y[~np.isnan(self.fit.y)])
        names = ("sigma_trend", "sigma_noise", "sigma_cycle1", "sigma_cycle2", "sigma_slope2")
        sizes = changes.std() / 2 * _half_cauchy(points[:, 2:7]) * [1, 1, 1, 1, 0.5]
        drawn: dict[str, Any] = _lag_coefficients("ar", points[:, :2])
        drawn |= dict(zip(names, sizes.T, strict=True)) | {"share_cycle": points[:, 7]}
        if not self.slope_given:
            drawn["initial_slope"] = changes.mean() + changes.std() * np.tan(
                np.pi * (points[:, 8] - 0.5)
            )
        return np.column_stack(np.broadcast_arrays(*(fitted | drawn).values()))

    @cached_property
    def _draws(self) -> list[MixtureDecomposition]:
        points = _drawn(lambda points: self.fit.loglikes(self._rows(points)), 9, _MIXTURE_DRAWS)
        return [
            MixtureDecomposition(dict(zip(self.fit.params, row, strict=True)), self.fit.y)
            for row in self._rows(points)
        ]

    def paths(self, smoothed: bool) -> dict[str, Mixture]:
        found = [draw.components(smoothed) for draw in self._draws]
        return {
            name: Mixture.evenly(
                np.array([own[name] for own in found]),
                np.array([own[f"{name}_se"] for own in found]) ** 2,
            )
            for name in ("trend", "cycle")
        }

    def forecast(self, steps: int) -> Mixture:
        return Mixture.evenly(*np.stack([draw.forecast(steps) for draw in self._draws], axis=1))
