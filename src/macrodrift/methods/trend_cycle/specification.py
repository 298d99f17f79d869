"""A Gaussian trend–cycle model for a sample of given length, and its two sets of parameters."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.autoregression import from_partials, to_partials
from macrodrift.methods.numerics.search import Searches, maximize
from macrodrift.methods.simulation.streams import normals
from macrodrift.methods.trend_cycle.likelihood import SLOPE_UNIT, Likelihood

Params = dict[str, float]
# A boundary whose log-likelihood is this near the peak's is taken to be the peak.
_SAME_PEAK = 1e-6


def lags(params: Mapping[str, Any], kind: str) -> Floats:
    return np.array([value for name, value in params.items() if name.rstrip("0123456789") == kind])


@lru_cache(maxsize=32)
def _random_starts(count: int, seed: int, size: int) -> Floats:
    return normals(seed, "starts", range(1, count), size)


@dataclass(frozen=True)
class Specification:
    """`breaks` count the observations up to each change of drift; `gaps` are missing positions."""

    model: str
    nobs: int
    ar: int = 2
    ma: int = 2
    breaks: tuple[int, ...] = ()
    gaps: tuple[int, ...] = ()

    @property
    def differences(self) -> int:
        return {"level": 0, "random_slope": 2}.get(self.model, 1)

    @cached_property
    def trend_terms(self) -> dict[str, Floats]:
        """The deterministic terms that survive differencing."""
        time = np.arange(1.0, self.nobs + 1)
        terms = dict([("level", time**0), ("drift", time)][self.differences :])
        for number, before in enumerate(self.breaks, 1):
            suffix = number if len(self.breaks) > 1 else ""
            terms[f"drift_change{suffix}"] = np.maximum(time - before, 0.0)
        return terms

    @property
    def plain(self) -> list[float]:
        """A first guess, as a point of the search."""
        extra = {"uc0": [0.7], "ucur": [0.7, 0.0], "random_slope": [0.7, 0.5], "level": []}
        persistence = [float(lag == 0 and self.model != "bn") for lag in range(self.ar)]
        return persistence + extra.get(self.model, [0.0] * self.ma)

    def starts(self, count: int, seed: int) -> Floats:
        """The plain guess, then random ones."""
        spread = np.where(np.arange(len(self.plain)) < self.ar, 2.0, 1.0)
        return np.vstack([self.plain, spread * _random_starts(count, seed, len(spread))])

    def columns(self, samples: Floats) -> Floats:
        """What the likelihood takes, for each row of `samples`, whose gaps hold any number."""
        levels = np.stack(np.broadcast_arrays(samples, *self.trend_terms.values()), axis=-1)
        return np.diff(levels, self.differences, axis=1)

    def likelihood(self, columns: Floats) -> Likelihood:
        dummies = np.diff(
            1.0 * np.equal.outer(np.arange(self.nobs), self.gaps), self.differences, axis=0
        )
        return Likelihood(self.model, self.ar, len(self.plain) - self.ar, columns, dummies)

    def search(self, columns: Floats, starts: Floats) -> Searches:
        """By sample and start. All samples have the same starts, or each has its own."""
        likelihood, starts = self.likelihood(columns), np.atleast_2d(starts)
        count, k = starts.shape[-2:]
        every = np.broadcast_to(starts, (len(columns), count, k)).reshape(len(columns) * count, k)
        found = maximize(
            lambda points, origins: likelihood(points, origins // count),
            every,
            stiffness=self.nobs / 2,
        )
        return Searches(*(part.reshape(len(columns), count, *part.shape[1:]) for part in found))

    def settle(self, x: Floats, columns: Floats) -> tuple[Params, float, tuple[str, ...]]:
        """Natural parameters, log-likelihood and the names of those on a boundary."""
        likelihood, x = self.likelihood(columns[None]), x.copy()
        if self.model == "bn":
            x[self.ar :] = _invertible(x[self.ar :])[0]
        boundary: list[str] = []
        [loglike] = likelihood(x[None])
        for names, position, values in self._edges(x):
            moved = x.copy()
            moved[position : position + np.size(values)] = values
            if not set(names) & set(boundary) and likelihood(moved[None]) > loglike - _SAME_PEAK:
                x, boundary = moved, boundary + names
        [loglike], own = likelihood(x[None]), columns.shape[1]
        params = self._natural(x, likelihood.gram[:own, :own, 0])
        params |= {name: 0.0 for name in boundary if name.startswith("sigma")}
        if "correlation" in params and min(params["sigma_trend"], params["sigma_cycle"]) == 0:
            params["correlation"] = np.nan
        return params, float(loglike), tuple(boundary)

    def _edges(self, x: Floats) -> list[tuple[list[str], int, Floats | float]]:
        """Boundaries near x: the parameters that each holds, and the values that it puts where."""
        p, correlation = self.ar, (["correlation"] if self.model == "ucur" else [])
        if self.model in ("bn", "level"):
            names, unit_root = [f"ma{lag + 1}" for lag in range(self.ma)], _invertible(x[p:])[1]
            return [] if unit_root is None else [(names, p, unit_root)]
        return [
            (["sigma_trend", *correlation], p, 0.0),
            (["sigma_cycle", *correlation], p, np.pi / 2),
            *([(correlation, p + 1, np.copysign(np.pi / 2, np.sin(x[-1])))] if correlation else []),
            *([(["sigma_slope"], p + 1, 0.0)] if self.model == "random_slope" else []),
        ]

    def _natural(self, x: Floats, triangle: Floats) -> Params:
        p, scale = (
            self.ar,
            np.sqrt(triangle[0, 0] / (self.nobs - self.differences - len(self.gaps))),
        )
        effects = np.linalg.solve(triangle[1:, 1:], triangle[1:, 0])
        params = dict(zip(self.trend_terms, effects, strict=True))
        ar = from_partials(x[:p] / np.sqrt(1 + x[:p] ** 2))
        params |= {f"ar{lag}": value for lag, value in enumerate(ar, 1)}
        if self.model in ("bn", "level"):
            params |= {f"ma{lag + 1}": value for lag, value in enumerate(x[p:])}
            return params | {"sigma": scale}
        trend, cycle = scale * np.sin(x[p]), scale * np.cos(x[p])
        params |= {"sigma_trend": abs(trend), "sigma_cycle": abs(cycle)}
        if self.model == "ucur":
            params["correlation"] = np.sign(trend * cycle) * np.sin(x[p + 1])
        if self.model == "random_slope":
            params["sigma_slope"] = abs(x[p + 1]) * SLOPE_UNIT * scale
        return params

    def point_of(self, params: Params) -> tuple[Floats, float]:
        """The point of the search that has these natural parameters, and their scale."""
        partial, trend = to_partials(lags(params, "ar")), params.get("sigma_trend", 0.0)
        scale = np.hypot(trend, params.get("sigma_cycle", params.get("sigma", 1.0)))
        added = {
            "sigma_trend": np.arcsin(trend / scale),
            "correlation": np.arcsin(np.nan_to_num(params.get("correlation", 0.0))),
            "sigma_slope": params.get("sigma_slope", 0.0) / (SLOPE_UNIT * scale),
        }
        own = [value for name, value in added.items() if name in params]
        return np.array([*partial / np.sqrt(1 - partial**2), *lags(params, "ma"), *own]), scale


def _invertible(ma: Floats) -> tuple[Floats, Floats | None]:
    """The invertible form of an MA and, if that is near one, the form with a unit root."""
    roots = np.roots(np.append(1.0, ma))
    if np.abs(roots).max(initial=0.0) < 0.9:
        return ma, None
    roots = roots / np.maximum(np.abs(roots), 1) ** 2
    sizes = np.abs(roots)
    on_circle = roots / np.where(sizes == sizes.max(), sizes, 1)
    return np.poly(roots).real[1:], np.poly(on_circle).real[1:]
