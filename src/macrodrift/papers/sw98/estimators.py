"""The eight estimators of λ compared: pile-up, distribution and relative efficiency."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from macrodrift.methods.median_unbiased.inversion import Lookup, first_crossing
from macrodrift.methods.numerics.arrays import Floats, Integers
from macrodrift.methods.numerics.null_distributions import cramer_von_mises
from macrodrift.methods.simulation.streams import stream
from macrodrift.papers.sw98.design import (
    FIGURE2_LAMBDA,
    MLE_GRID,
    MLE_LAMBDAS,
    MLES,
    TABLE1_LAMBDAS,
)
from macrodrift.replication.counts import count_table, lookup, resample, resampled
from macrodrift.replication.lookups import PAPER_DRAWS, TESTS


@dataclass(frozen=True)
class Estimators:
    lookups: dict[str, Lookup]
    mles: dict[str, Integers]

    @classmethod
    def of(cls, distributions: pd.DataFrame) -> "Estimators":
        mles = {name: count_table(distributions, name, len(MLE_GRID))[1] for name in MLES}
        return cls({name: lookup(distributions, name) for name in TESTS}, mles)

    @property
    def replications(self) -> int:
        return int(self.mles["MMLE"][0].sum())

    def cdf(self, name: str, estimate: float | Floats) -> Floats:
        """P(λ̂ ≤ estimate) at each of MLE_LAMBDAS; `estimate` may differ by λ."""
        bounds = np.broadcast_to(estimate, len(MLE_LAMBDAS))
        if name in MLES:
            return (self.mles[name] * (bounds[:, None] >= MLE_GRID)).sum(axis=1) / self.replications
        table = self.lookups[name]
        rows = np.searchsorted(table.lambdas, MLE_LAMBDAS)
        statistics = np.ones(len(table.lambdas))
        statistics[rows] = np.interp(bounds, table.lambdas, table.medians)
        return table.distribution.cdf(statistics)[rows]

    def pile_up(self) -> pd.DataFrame:
        shares = pd.DataFrame({name: self.cdf(name, 0.0) for name in (*MLES, *TESTS)}, MLE_LAMBDAS)
        return shares.loc[list(TABLE1_LAMBDAS)]

    def too_low(self) -> pd.Series:
        """The share of each MLE below the λ of Figure 2."""
        row = MLE_LAMBDAS.index(FIGURE2_LAMBDA)
        return pd.Series({name: self.cdf(name, FIGURE2_LAMBDA)[row] for name in MLES})

    def concentration(self) -> pd.DataFrame:
        """The probability of an estimate within 50% of the truth."""
        lambdas = np.array(MLE_LAMBDAS)
        shares = {
            n: self.cdf(n, 1.5 * lambdas) - self.cdf(n, 0.5 * lambdas) for n in (*MLES, *TESTS)
        }
        return pd.DataFrame(shares, MLE_LAMBDAS)

    def efficiency(self, cap: float = np.inf) -> pd.DataFrame:
        """λ_M/λ, where the MMLE at λ_M is as concentrated as the estimator is at λ."""
        shares = self.concentration()
        grid = shares.index.to_numpy(float)
        curve = shares.pop("MMLE").to_numpy()
        shares = shares.loc[list(TABLE1_LAMBDAS[1:])]
        matched = shares.apply(lambda column: first_crossing(grid, curve, column.to_numpy()))
        return matched.clip(upper=cap).div(shares.index, axis=0)

    def stated_efficiency(self) -> pd.DataFrame:
        """λ/λ_i, where the estimator at λ_i is as concentrated as the MMLE is at λ, if it ever is."""
        shares = self.concentration()
        grid = shares.index.to_numpy(float)
        target = shares.pop("MMLE").loc[list(TABLE1_LAMBDAS[1:])]
        matched = {
            n: first_crossing(grid, s.to_numpy(), target.to_numpy()) for n, s in shares.items()
        }
        ratios = pd.DataFrame(matched, target.index).rdiv(target.index, axis=0)
        return ratios.where(np.less_equal.outer(target.to_numpy(), shares.max().to_numpy()))

    def spread(self, of: Callable[["Estimators"], pd.DataFrame], seed: int, rounds: int) -> Floats:
        """Per-draw spread of a table, by repeating the paper's whole simulation."""
        tables = [of(self._resampled(stream(seed, "sw98 bootstrap", r))) for r in range(rounds)]
        return np.std(tables, axis=0, ddof=1) * np.sqrt(PAPER_DRAWS)

    def _resampled(self, generator: np.random.Generator) -> "Estimators":
        return Estimators(
            {
                name: resampled(table, PAPER_DRAWS, generator)
                for name, table in self.lookups.items()
            },
            {name: resample(table, PAPER_DRAWS, generator) for name, table in self.mles.items()},
        )


def local_pile_up() -> dict[str, float]:
    """Without drift, the limiting chance that each likelihood has a local maximum at zero.

    Its slope there is negative when L is below the mean variance of a unit random walk on [0, 1]:
    1/2 about its start, for the MPLE, and 1/6 about its mean, for the MMLE.
    """
    return {
        name: 1 - cramer_von_mises(1).sf(x) for name, x in zip(MLES, (1 / 2, 1 / 6), strict=True)
    }
