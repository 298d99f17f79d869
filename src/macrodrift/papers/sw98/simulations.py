"""The local-level model at T = 500: the distributions behind Tables 1–3 and Figures 1 and 2."""

from dataclasses import replace
from functools import cache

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
    design = replace(Design.of(np.ones((NOBS, 1))), poi=())
    lambdas = np.array(LAMBDAS, dtype=float)
    tests = Tally()
    envelope = Tally()
    mles = np.zeros((), dtype=np.int64)
    for draws in normal_blocks(seed, "sw98", share(replications, shard, shards), 2, NOBS, most=250):
        general, forms = design.simulate(draws, lambdas), QuadraticForms(draws)
        tests.add(np.hstack([general[:, : len(GENERAL_TESTS)], forms.point_optimal(lambdas)]))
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


def _weights(assumed: Floats) -> Floats:
    """Of each cosine coordinate in the GLS sum of squares under each λ̄."""
    return 1 / (1 + np.outer(walk_variances(NOBS), (assumed / NOBS) ** 2))


@cache
def _likelihoods() -> tuple[Floats, Floats]:
    """The grid's weights are mixes of a dozen shapes, up to rounding error. Each likelihood's mixes
    include its determinant, so it is highest where the mixed sum of squares is least."""
    shapes, sizes, mixes = np.linalg.svd(_weights(MLE_GRID), full_matrices=False)
    kept, ratios = sizes > 1e-14 * sizes[0], (MLE_GRID / NOBS) ** 2
    # The eigenvalues of min(i, j), for the likelihood that does not integrate out the level.
    full = 0.25 / np.sin((2 * np.arange(NOBS) + 1) * np.pi / (4 * NOBS + 2)) ** 2
    logs = [np.log1p(np.outer(ratios, own)).mean(axis=1) for own in (full, walk_variances(NOBS))]
    return (shapes * sizes)[:, kept], np.exp(logs)[:, None] * mixes[kept]


class QuadraticForms:
    """GLS sums of squares of noise + λ·drift under any λ̄, as products in the cosine basis."""

    def __init__(self, draws: Floats) -> None:
        noise = cosine_coordinates(draws[:, 0])
        drift = cosine_coordinates(draws[:, 1].cumsum(axis=1)) / NOBS
        self._products = np.stack([noise**2, 2 * noise * drift, drift**2])

    def _coefficients(self, assumed: Floats) -> Floats:
        """Of 1, λ and λ², by replication and assumed λ̄."""
        return self._products @ _weights(assumed)

    def mle_counts(self) -> Integers:
        """How often each point of the grid maximises each likelihood, the variance estimated."""
        shapes, mixes = _likelihoods()
        forms = np.vander(MLE_LAMBDAS, 3, increasing=True) @ (self._products @ shapes).swapaxes(
            0, 1
        )
        best = [[(own @ mix).argmin(axis=1) for own in forms.swapaxes(0, 1)] for mix in mixes]
        return np.apply_along_axis(np.bincount, -1, best, minlength=len(MLE_GRID))

    def point_optimal(self, lambdas: Floats) -> Floats:
        """The POI statistics by replication, alternative and λ."""
        assumed = NOBS * np.sqrt(np.append(0.0, _POI_RATIOS))
        ssr = (
            self._coefficients(assumed).transpose(1, 2, 0)
            @ np.vander(lambdas, 3, increasing=True).T
        )
        return NOBS * (1 - ssr[:, 1:] / ssr[:, :1])

    def envelope(self) -> Floats:
        """The POI statistic against each λ, under the null and under that λ itself."""
        lambdas = np.array(MLE_LAMBDAS, dtype=float)
        gls = self._coefficients(lambdas)
        ols = self._coefficients(np.zeros(1))
        powers = (lambdas ** np.arange(3)[:, None])[:, None, :]
        ratios = gls[0] / ols[0], (gls * powers).sum(axis=0) / (ols * powers).sum(axis=0)
        return NOBS * (1 - np.stack(ratios, axis=1))
