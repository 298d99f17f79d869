"""The local-level model at T = 500: the distributions behind Tables 1–3 and Figures 1 and 2."""

from dataclasses import replace

import numpy as np
import pandas as pd

from macrodrift.methods.numerics.arrays import Floats, Integers
from macrodrift.methods.numerics.cosine import cosine_coordinates, walk_variances
from macrodrift.methods.simulation.histogram import Tally
from macrodrift.methods.simulation.streams import normal_blocks, share
from macrodrift.methods.stability.design import Design
from macrodrift.methods.stability.scan import GENERAL_TESTS
from macrodrift.papers.sw98.design import LAMBDAS, MLE_GRID, MLE_LAMBDAS, MLES, NOBS
from macrodrift.replication.counts import counts_frame

# The POI tests' alternative set through the MA root r = 1 − λ/T, and plainly as λ/T.
_ROOTS = 1 - np.array([7.0, 17.0]) / NOBS
_POI_RATIOS = np.concatenate([(1 - _ROOTS) ** 2 / _ROOTS, (1 - _ROOTS) ** 2])
_STATISTICS = (*GENERAL_TESTS, "POI7", "POI17", "POI7 plain", "POI17 plain")


def simulate(seed: int, replications: int, shards: int, shard: int) -> pd.DataFrame:
    optimal = tuple(zip(_STATISTICS[len(GENERAL_TESTS) :], _POI_RATIOS, strict=True))
    design = replace(Design.of(np.ones((NOBS, 1))), poi=optimal)
    lambdas = np.array(LAMBDAS, dtype=float)
    tests = Tally()
    envelope = Tally()
    mles = np.zeros((), dtype=np.int64)
    for draws in normal_blocks(seed, "sw98", share(replications, shard, shards), 2, NOBS):
        values = design.simulate(draws, lambdas)
        tests.add(np.delete(values, design.columns.index("scale"), axis=1))
        forms = QuadraticForms(draws)
        envelope.add(forms.envelope())
        mles = mles + forms.mle_counts()
    return pd.concat(
        [
            counts_frame(dict(zip(_STATISTICS, tests.counts, strict=True)), LAMBDAS),
            counts_frame(dict(zip(MLES, mles, strict=True)), MLE_LAMBDAS),
            counts_frame(
                {"envelope null": envelope.counts[0], "envelope": envelope.counts[1]}, MLE_LAMBDAS
            ),
        ]
    )


class QuadraticForms:
    """GLS sums of squares of noise + λ·drift under any λ̄, as products in the cosine basis."""

    def __init__(self, draws: Floats) -> None:
        noise = cosine_coordinates(draws[:, 0])
        drift = cosine_coordinates(draws[:, 1].cumsum(axis=1)) / NOBS
        self._products = np.stack([noise**2, 2 * noise * drift, drift**2])

    def _coefficients(self, assumed: Floats) -> Floats:
        """Of 1, λ and λ², by replication and assumed λ̄."""
        return self._products @ (1 / (1 + np.outer(walk_variances(NOBS), (assumed / NOBS) ** 2)))

    def mle_counts(self) -> Integers:
        """How often each point of the grid maximises each likelihood, the variance estimated."""
        constant, linear, square = self._coefficients(MLE_GRID)
        ratios = (MLE_GRID / NOBS) ** 2
        # The eigenvalues of min(i, j), for the likelihood that does not integrate out the level.
        full = 0.25 / np.sin((2 * np.arange(NOBS) + 1) * np.pi / (4 * NOBS + 2)) ** 2
        penalties = [
            np.exp(np.log1p(np.outer(ratios, values)).mean(axis=1))
            for values in (full, walk_variances(NOBS))
        ]
        counts = np.zeros((2, len(MLE_LAMBDAS), len(MLE_GRID)), dtype=np.int64)
        for row, lam in enumerate(MLE_LAMBDAS):
            ssr = constant + lam * (linear + lam * square)
            for table, penalty in zip(counts, penalties, strict=True):
                table[row] = np.bincount((ssr * penalty).argmin(axis=1), minlength=len(MLE_GRID))
        return counts

    def envelope(self) -> Floats:
        """The POI statistic against each λ, under the null and under that λ itself."""
        lambdas = np.array(MLE_LAMBDAS, dtype=float)
        gls = self._coefficients(lambdas)
        ols = self._coefficients(np.zeros(1))
        powers = (lambdas ** np.arange(3)[:, None])[:, None, :]
        ratios = gls[0] / ols[0], (gls * powers).sum(axis=0) / (ols * powers).sum(axis=0)
        return NOBS * (1 - np.stack(ratios, axis=1))
