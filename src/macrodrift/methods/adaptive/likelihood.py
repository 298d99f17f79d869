"""The likelihood of adaptive least squares, its maximum, and the null distribution of its ratio."""

from dataclasses import dataclass, replace
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from macrodrift.methods.adaptive.recursion import sweep
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.search import maximize

NO_GARCH: Floats = np.zeros(0)
# The likelihood varies slowly in log(n√ρ), so this grid brackets its highest peak.
_SMALLEST, _STEP, LARGEST_RHO = 0.3, 1.3, 1e4
_REFINEMENTS = 21


def limiting_size(rho: Any) -> Any:
    """Equation 9. It is infinite at ρ = 0."""
    with np.errstate(divide="ignore"):
        return 0.5 + np.sqrt(0.25 + np.divide(1, rho))


class Run(NamedTuple):
    """For each ρ: each outcome's log-likelihood and its variance's scale, the roots, and the last
    date's T_t, u_t and h_t. Then, for the last ρ, h_t, J_t, T_t and u_t at every date."""

    loglikes: Floats
    scales: Floats
    roots: Floats
    last: Floats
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

    def run(self, rho: float | Floats, garch: Floats = NO_GARCH, depth: int = 1) -> Run:
        rhos, width = np.array(rho, float, ndmin=1), self.rows.shape[1]
        path = np.repeat(self.variances[None], 4, axis=0)
        roots = np.zeros((len(rhos), depth, self.k, width))
        sums = np.zeros((len(rhos), 4 + width - self.k))
        decays = 1 - 1 / limiting_size(rhos) if self.constant_gain else np.zeros(len(rhos))
        sweep(self.rows, rhos, decays, garch, path, roots, np.zeros(width), sums)
        squares, terms = sums[:, 4:], np.count_nonzero(path[3] == path[3])
        scales = np.ones_like(squares) if garch.size else squares / terms
        loglikes = -0.5 * (terms * np.log(2 * np.pi * scales) + sums[:, 3:4] + squares / scales)
        return Run(loglikes, scales, roots, sums[:, :3], *path)

    def loglike(self, rho: float, garch: Floats = NO_GARCH) -> float:
        return self.run(rho, garch).loglikes.item()

    def grid(self, largest: float) -> Floats:
        first = 2 * np.log(_SMALLEST / len(self.rows))
        return np.exp(np.arange(first, np.log(largest), 2 * np.log(_STEP)))

    def best_rho(self) -> float:
        """A grid, and then ever finer ones between the best point's neighbours."""
        grid, loglike = np.append(0.0, self.grid(LARGEST_RHO)), cache(self.loglike)
        for _ in range(_REFINEMENTS):
            best = int(np.nanargmax(list(map(loglike, grid))))
            low, rho, high = grid[np.clip([best - 1, best, best + 1], 0, len(grid) - 1)]
            grid = np.unique([low, (low + rho) / 2, rho, (rho + high) / 2, high])
        return float(rho) if loglike(rho) > loglike(0.0) + 1e-10 else 0.0

    def best_garch(self, start: float, free_rho: bool) -> tuple[float, Floats]:
        """ρ and (ω, α, β), for an outcome whose errors have variance near 1."""
        n = len(self.rows)

        def unpack(x: Floats) -> tuple[float, Floats]:
            rho = np.expm1(x[3]) / n**2 if free_rho else start
            return rho, np.array([np.exp(x[0]), x[1] * x[2], x[1] * (1 - x[2])])

        # In order: log ω, α + β, α's share of that, and log(1 + n²ρ).
        bounds = [(-15, 3), (0, 0.9999), (0, 1), (0, np.log1p(LARGEST_RHO * n**2))][: 3 + free_rho]
        starts = [
            [np.log(1 - persistence), persistence, share, level][: len(bounds)]
            for persistence, share in ((0.95, 0.1), (0.5, 0.5))
            for level in (np.log1p(start * n**2), 2.0)[: 1 + free_rho]
        ]
        found = maximize(
            lambda points, _: np.array([self.loglike(*unpack(x)) for x in points]),
            np.array(starts),
            bounds,
        )
        return unpack(found.best)

    def null_ratios(self, draws: Floats) -> Floats:
        """The LR statistic for each row of standard normal draws, taken as the errors."""
        outcomes = draws.T * np.sqrt(self.variances)[:, None] + 0 * self.rows[:, self.k, None]
        model = replace(
            self, rows=np.ascontiguousarray(np.hstack([self.rows[:, : self.k], outcomes]))
        )
        # Under the null a peak beyond n√ρ = 100 has no measurable probability.
        grid = model.grid(min((100 / len(self.rows)) ** 2, LARGEST_RHO))
        loglikes = model.run(np.append(0.0, grid)).loglikes
        gains = loglikes[1:] - loglikes[0]
        middle = np.clip(gains.argmax(axis=0), 1, len(grid) - 2)
        left, peak, right = (np.take_along_axis(gains, middle[None] + i, 0)[0] for i in (-1, 0, 1))
        inside = (peak > left) & (peak > right)
        vertex = peak + (right - left) ** 2 / (
            8 * np.where(inside, 2 * peak - left - right, np.inf)
        )
        return 2 * np.maximum(np.maximum(vertex, gains.max(axis=0)), 0.0)
