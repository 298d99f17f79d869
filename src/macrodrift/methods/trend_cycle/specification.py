"""A Gaussian trend–cycle model for a sample of given length, and its two sets of parameters."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.optima import Searches
from macrodrift.methods.simulation.streams import normals
from macrodrift.methods.statespace.arma import to_partial_correlations
from macrodrift.methods.trend_cycle import likelihood
from macrodrift.methods.trend_cycle.search import maximize

CODES = {
    "uc0": likelihood.UC0,
    "ucur": likelihood.UCUR,
    "random_slope": likelihood.SLOPE,
    "bn": likelihood.BN,
    "level": likelihood.LEVEL,
}
Params = dict[str, float]
# A boundary whose log-likelihood is this near the peak's is taken to be the peak.
_SAME_PEAK = 1e-6


def lags(params: Params, kind: str) -> Floats:
    return np.array([value for name, value in params.items() if name.rstrip("0123456789") == kind])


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

    def columns(self, samples: Floats) -> Floats:
        """What the likelihood takes, for each row of `samples`, whose gaps hold any number."""
        levels = np.zeros((*samples.shape, len(self.gaps) + len(self.trend_terms) + 1))
        for column, gap in enumerate(self.gaps):
            levels[:, gap, column] = 1.0
        for column, values in enumerate([*self.trend_terms.values(), samples], len(self.gaps)):
            levels[:, :, column] = values
        return np.diff(levels, self.differences, axis=1)

    def search(self, columns: Floats, starts: Floats, iterations: int = 200) -> Searches:
        """Where each start leads on each sample, the log-likelihood there, and if it converged."""
        count, k = np.atleast_2d(starts).shape
        ends = np.empty((len(columns), count, k + 2))
        ends[..., :k] = starts
        maximize(ends, CODES[self.model], self.ar, len(self.gaps), columns, iterations)
        return ends[..., :k], ends[..., k], ends[..., k + 1] > 0

    def loglikes(self, columns: Floats, points: Floats) -> Floats:
        """The log-likelihood of one sample at each of many points."""
        return self.search(columns[None], points, iterations=0)[1][0]

    def starts(self, count: int, seed: int) -> Floats:
        """A plain guess, then random ones."""
        extra = {"uc0": [0.7], "ucur": [0.7, 0.0], "random_slope": [0.7, 0.5], "level": []}
        persistence = [float(lag == 0 and self.model != "bn") for lag in range(self.ar)]
        plain = np.array(persistence + extra.get(self.model, [0.0] * self.ma))
        if count == 1:
            return plain[None]
        spread = np.where(np.arange(len(plain)) < self.ar, 2.0, 1.0)
        return np.vstack([plain, spread * normals(seed, "starts", range(1, count), len(plain))])

    def _evaluate(self, x: Floats, columns: Floats) -> tuple[float, Floats]:
        factor = np.zeros((columns.shape[1],) * 2)
        code, x = CODES[self.model], np.array(x, dtype=float)
        return -likelihood.deviance(x, code, self.ar, len(self.gaps), columns, factor), factor

    def settle(self, x: Floats, columns: Floats) -> tuple[Params, float, tuple[str, ...]]:
        """Natural parameters, log-likelihood and the names of those on a boundary."""
        x, p = x.copy(), self.ar
        boundary: list[str] = []
        unit_root = None
        if self.model == "bn":
            x[p:], unit_root = _invertible(x[p:])
        loglike, factor = self._evaluate(x, columns)
        for names, edge in self._edges(x, unit_root):
            moved = np.where(np.isnan(edge), x, edge)
            reached, moved_factor = self._evaluate(moved, columns)
            if reached > loglike - _SAME_PEAK and not set(names) & set(boundary):
                x, loglike, factor, boundary = moved, reached, moved_factor, [*boundary, *names]
        params = self._natural(x, factor, len(columns) - len(self.gaps))
        params |= {name: 0.0 for name in boundary if name.startswith("sigma")}
        if "correlation" in params and min(params["sigma_trend"], params["sigma_cycle"]) == 0:
            params["correlation"] = np.nan
        return params, loglike, tuple(boundary)

    def _edges(self, x: Floats, unit_root: Floats | None) -> list[tuple[list[str], Floats]]:
        """Boundary points near x. NaN leaves an element as it is."""

        def edge(position: int, values: float | Floats) -> Floats:
            point = np.full(len(x), np.nan)
            point[position : position + np.size(values)] = values
            return point

        p = self.ar
        if self.model in ("bn", "level"):
            names = [f"ma{lag + 1}" for lag in range(self.ma)]
            return [] if unit_root is None else [(names, edge(p, unit_root))]
        correlation = ["correlation"] * (self.model == "ucur")
        edges = [
            (["sigma_trend", *correlation], edge(p, 0.0)),
            (["sigma_cycle", *correlation], edge(p, np.pi / 2)),
        ]
        if self.model == "ucur":
            edges.append((correlation, edge(p + 1, np.copysign(np.pi / 2, np.sin(x[p + 1])))))
        if self.model == "random_slope":
            edges.append((["sigma_slope"], edge(p + 1, 0.0)))
        return edges

    def _natural(self, x: Floats, factor: Floats, terms: int) -> Params:
        p = self.ar
        gaps = len(self.gaps)
        scale = factor[-1, -1] / np.sqrt(terms)
        effects = np.linalg.solve(factor[gaps:-1, gaps:-1].T, factor[-1, gaps:-1])
        params = dict(zip(self.trend_terms, effects, strict=True))
        phi = likelihood.autoregression(x, p, p)[0]
        params |= {f"ar{lag}": -phi[lag] for lag in range(1, p + 1)}
        if self.model in ("bn", "level"):
            params |= {f"ma{lag + 1}": value for lag, value in enumerate(x[p:])}
            return params | {"sigma": scale}
        trend, cycle = scale * np.sin(x[p]), scale * np.cos(x[p])
        params |= {"sigma_trend": abs(trend), "sigma_cycle": abs(cycle)}
        if self.model == "ucur":
            params["correlation"] = np.sign(trend * cycle) * np.sin(x[p + 1])
        if self.model == "random_slope":
            params["sigma_slope"] = abs(x[p + 1]) * likelihood.SLOPE_UNIT * scale
        return params

    def start_at(self, params: Params) -> Floats:
        """The point of the search that has these natural parameters."""
        partial = to_partial_correlations(lags(params, "ar"))
        x = [*partial / np.sqrt(1 - partial**2), *lags(params, "ma")]
        if "sigma_trend" in params:
            x.append(np.arctan2(params["sigma_trend"], params["sigma_cycle"]))
        return np.array([*x, *([np.arcsin(params["correlation"])] if self.model == "ucur" else [])])


def _invertible(ma: Floats) -> tuple[Floats, Floats | None]:
    """The invertible form of an MA and, if that is near one, the form with a unit root."""
    if not ma.size:
        return ma, None
    companion = np.eye(ma.size, k=-1)
    companion[0] = -ma
    roots = np.linalg.eigvals(companion)
    if np.abs(roots).max() < 0.9:
        return ma, None
    roots = roots / np.maximum(np.abs(roots), 1) ** 2
    sizes = np.abs(roots)
    on_circle = roots / np.where(sizes == sizes.max(), sizes, 1)
    return np.poly(roots).real[1:], np.poly(on_circle).real[1:]
