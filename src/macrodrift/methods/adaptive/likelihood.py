"""The likelihood of adaptive least squares, its maximum, and the null distribution of its ratio."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize, minimize_scalar

from macrodrift.methods.adaptive.recursion import sweep
from macrodrift.methods.numerics.arrays import Floats

NO_GARCH: Floats = np.zeros(0)
_NO_ROOTS = np.zeros((0, 0, 0))
# The likelihood varies slowly in log(n√ρ), so this grid brackets its highest peak.
_SMALLEST, _STEP, LARGEST_RHO = 0.3, 1.3, 1e4


def limiting_size(rho: float) -> float:
    """Equation 9."""
    return 0.5 + np.sqrt(0.25 + 1 / rho) if rho > 0 else np.inf


class Path(NamedTuple):
    """The filter's h_t, J_t, T_t and u_t."""

    variances: Floats
    decays: Floats
    sizes: Floats
    errors: Floats


@dataclass(frozen=True)
class Model:
    """`rows` holds k regressors and then outcomes. `variances` are known up to scale."""

    rows: Floats
    k: int
    constant_gain: bool
    variances: Floats

    def run(
        self, rho: float, garch: Floats = NO_GARCH, roots: Floats = _NO_ROOTS
    ) -> tuple[Floats, Floats, Floats]:
        """Each outcome's log-likelihood and the variance's scale, and the rows of a `Path`."""
        path = np.repeat(self.variances[None], len(Path._fields), axis=0)
        decay = 1 - 1 / limiting_size(rho) if self.constant_gain else 0.0
        squares, log_det, terms = sweep(self.rows, self.k, float(rho), decay, garch, path, roots)
        scale = np.ones(1) if garch.size else squares / terms
        loglikes = -0.5 * (terms * np.log(2 * np.pi * scale) + log_det + squares / scale)
        return loglikes, scale, path

    def loglike(self, rho: float, garch: Floats = NO_GARCH) -> float:
        return float(self.run(rho, garch)[0][0])

    def grid(self, largest: float) -> Floats:
        first = 2 * np.log(_SMALLEST / len(self.rows))
        return np.exp(np.arange(first, np.log(largest), 2 * np.log(_STEP)))

    def best_rho(self) -> float:
        grid = np.append(0.0, self.grid(LARGEST_RHO))
        values = np.array([self.loglike(rho) for rho in grid])
        best = int(np.nanargmax(values))
        low = grid[max(best - 1, 0)]
        high = grid[min(best + 1, len(grid) - 1)]
        found = minimize_scalar(
            lambda rho: -self.loglike(rho), bounds=(low, high), options={"xatol": 1e-6 * high}
        )
        return float(found.x if -found.fun > values[best] + 1e-12 else grid[best])

    def best_garch(self, start: float, free_rho: bool) -> tuple[float, Floats]:
        """ρ and (ω, α, β), for an outcome whose errors have variance near 1."""
        n = len(self.rows)

        def unpack(x: Floats) -> tuple[float, Floats]:
            rho = np.expm1(x[3]) / n**2 if free_rho else start
            return rho, np.array([np.exp(x[0]), x[1] * x[2], x[1] * (1 - x[2])])

        # In order: log ω, α + β, α's share of that, and log(1 + n²ρ).
        bounds = [(-15, 3), (0, 0.9999), (0, 1), (0, np.log1p(LARGEST_RHO * n**2))][: 3 + free_rho]
        levels = {np.log1p(start * n**2), 2.0} if free_rho else {0.0}
        searches = [
            minimize(
                lambda x: -self.loglike(*unpack(x)) / n,
                [np.log(1 - persistence), persistence, share, level][: len(bounds)],
                method="L-BFGS-B",
                bounds=bounds,
                options={"ftol": 1e-12},
            )
            for persistence, share in ((0.95, 0.1), (0.5, 0.5))
            for level in sorted(levels)
        ]
        return unpack(min(searches, key=lambda search: search.fun).x)

    def null_ratios(self, draws: Floats) -> Floats:
        """The LR statistic for each row of standard normal draws, taken as the errors."""
        outcomes = draws.T * np.sqrt(self.variances)[:, None] + 0 * self.rows[:, self.k, None]
        model = replace(
            self, rows=np.ascontiguousarray(np.hstack([self.rows[:, : self.k], outcomes]))
        )
        # Under the null a peak beyond n√ρ = 100 has no measurable probability.
        grid = model.grid(min((100 / len(self.rows)) ** 2, LARGEST_RHO))
        gains = np.array([model.run(rho)[0] for rho in grid]) - model.run(0.0)[0]
        middle = np.clip(gains.argmax(axis=0), 1, len(grid) - 2)
        left, peak, right = (np.take_along_axis(gains, middle[None] + i, 0)[0] for i in (-1, 0, 1))
        inside = (peak > left) & (peak > right)
        vertex = peak + (right - left) ** 2 / (
            8 * np.where(inside, 2 * peak - left - right, np.inf)
        )
        return 2 * np.maximum(np.maximum(vertex, gains.max(axis=0)), 0.0)
