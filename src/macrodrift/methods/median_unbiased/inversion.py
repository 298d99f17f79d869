"""From a statistic back to λ: the estimate and the interval of Stock and Watson's Section 2."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.simulation.histogram import Histogram

LAMBDAS = tuple(
    float(lam)
    for first, last, step in ((0, 12, 1), (12, 30, 2), (30, 60, 5), (60, 100, 10), (100, 201, 25))
    for lam in range(first, last, step)
)


@dataclass(frozen=True, eq=False)
class Lookup:
    """A statistic's distribution at each of an increasing grid of λ that starts at 0.

    `estimate` and `interval` take one statistic or an array of them.
    """

    lambdas: Floats
    distribution: Histogram

    @cached_property
    def medians(self) -> Floats:
        """The median function, held level wherever it would fall."""
        return np.maximum.accumulate(self.distribution.quantile(0.5))

    def estimate(self, statistic: float | Floats) -> Floats:
        return first_crossing(self.lambdas, self.medians, statistic)

    def estimate_error(self, statistic: float) -> float:
        """Monte Carlo standard error of the estimate."""
        at = self.estimate(statistic)
        error = float(np.interp(at, self.lambdas, self.distribution.quantile_error(0.5)))
        return float(self.estimate(statistic + error) - self.estimate(statistic - error)) / 2

    def interval(self, statistic: float | Floats, level: float) -> tuple[Floats, Floats]:
        """The smallest and largest λ that an equal-tailed test accepts; ∞ if the grid's last is."""
        tail = (1 - level) / 2
        low = first_crossing(self.lambdas, self.distribution.quantile(1 - tail), statistic)
        # The lowest that the lower quantile gets from each λ on: it can fall after an AR filter.
        floor = np.minimum.accumulate(self.distribution.quantile(tail)[::-1])[::-1]
        high = first_crossing(self.lambdas, floor, statistic)
        return low, np.where(statistic >= floor[-1], np.inf, high)


def first_crossing(grid: Floats, curve: Floats, level: float | Floats) -> Floats:
    """Where on the grid the curve first reaches the level, or peaks if it never does."""
    reached = np.clip(level, curve[0], curve.max())
    after = np.searchsorted(np.maximum.accumulate(curve), reached)
    before = np.maximum(after - 1, 0)
    rise = np.where(after > 0, curve[after] - curve[before], 1.0)
    return grid[before] + (grid[after] - grid[before]) * (reached - curve[before]) / rise
