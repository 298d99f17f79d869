"""How strongly a sample speaks for changing coefficients, as a log Bayes factor.

The residuals u_t of y on X are regressed on X, on any seasonal terms and on their own lags. A shape
of change w_t adds the regressors w_t·x_t. If these explain the share R of what was left, then
under Zellner's prior with g = `_PRIOR` their Bayes factor is

    (1 + g)^(−q/2) · (1 − R·g/(1 + g))^(−N/2),

for q new directions and N degrees of freedom. The statistic averages this over the shapes: one
break, a temporary regime, a straight trend, and steps fitted to the sample itself. It adds the
Bayes factor of a random walk in the intercept. The lags are estimated under each alternative, so
they cannot absorb a large shift as a filter fitted beforehand does.

Leading axes are samples, so a bootstrap's draws are weighed together.
"""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from macrodrift.methods.numerics.arrays import Floats, Integers
from macrodrift.methods.numerics.autoregression import lagged
from macrodrift.methods.numerics.least_squares import (
    moments_of,
    orthonormal_rows,
    solve_moments,
    times,
)

_PRIOR = 30.0
# Each family's share of the prior. Fitted steps pay 1/n more for each of their dates.
_ONE_BREAK, _TEMPORARY, _TREND, _STEPS, _WALK = 0.44, 0.1, 0.02, 0.04, 0.4
# The spans that may differ from the rest, from and to these shares of the sample.
_SINGLE = [(0.0, end) for end in np.linspace(0.1, 0.9, 41)]
_INNER = [(first / 16, end / 16) for first in range(1, 14) for end in range(first + 2, 16)]
_SPANS, _COUNTS = np.array(_SINGLE + _INNER).T, np.array([len(_SINGLE), len(_INNER)])
_SPAN_PRIORS = np.repeat(np.log([_ONE_BREAK, _TEMPORARY] / _COUNTS), _COUNTS)
# The random walk is held as its slowest waves, at these values of Stock and Watson's λ.
_WAVES, _LAMBDAS = 12, np.array([20.0, 50.0])
# Fitted steps are there for large shifts, which a grid of dates would miss by too much.
FEW_STEPS, _WORTH_SPLITTING, _LARGE = 6, 0.1, 0.3
# A shorter run is set aside as outliers.
SHORTEST = 5


@lru_cache(32)
def waves(count: int, n: int) -> Floats:
    """The slowest cosines, of unit size. In a random walk with speed λ, wave j has λ/(πj√n)."""
    found = np.sqrt(2) * np.cos(np.pi * np.outer(range(1, count + 1), np.arange(n) + 0.5) / n)
    found.flags.writeable = False
    return found


class Evidence:
    """For each row of y, at the dates from `first` on. The first `breaking` regressors may change."""

    def __init__(
        self, regressors: Floats, breaking: int, y: Floats, first: int, most_steps: int
    ) -> None:
        slopes = solve_moments(moments_of(regressors), times(regressors, y))
        self.u, self.breaking, self.first = y - times(regressors.mT, slopes), breaking, first
        self.regressors = np.broadcast_to(regressors, (len(y), *regressors.shape[-2:]))[..., first:]
        self.shapes = list(_whole_sample_shapes(self.u[:, first:], most_steps))

    def __call__(self, order: int) -> tuple[Floats, Floats]:
        """With this many lags: the log Bayes factor, and the sum of squares with no change."""
        lags, breaking = lagged(self.u[:, self.first - order :], order)[:, ::-1], self.breaking
        rows, factor, _ = orthonormal_rows(np.concatenate([self.regressors, lags], axis=1))
        count, size, n = rows.shape
        sums, freedom = np.zeros((count, breaking, size, n + 1)), n - size + 1
        np.cumsum(rows[:, :breaking, None] * rows[:, None], axis=-1, out=sums[..., 1:])
        begins, ends = np.rint(n * _SPANS).astype(int)
        # The spans stay innermost in memory, so that each product below runs along them.
        cross = np.moveaxis(sums.take(ends, axis=-1) - sums.take(begins, axis=-1), -1, 1)
        spans = _SPAN_PRIORS + _log_factor(cross, cross[..., :breaking], freedom)
        which, shapes, priors = (np.concatenate(part) for part in zip(*self.shapes, strict=True))
        moved = rows[which, :breaking] * shapes[:, None]
        factors = _log_factor(moved @ rows[which].mT, moments_of(moved), freedom)
        total = log_sum(np.hstack([spans, _walks(rows, freedom)]))
        np.logaddexp.at(total, which, priors + factors)
        return total, factor[:, -1, -1] ** 2


def log_sum(logs: Floats) -> Floats:
    """log Σ exp over the last axis."""
    largest = logs.max(axis=-1)
    return largest + np.log(np.exp(logs - largest[..., None]).sum(axis=-1))


def _log_factor(cross: Floats, own: Floats, freedom: int) -> Floats:
    """Of a shape, from its regressors' moments with the orthonormal rows and with each other.

    A direction in which the shape adds nothing, as on one side of a step dummy, is passed over.
    """
    left = own - np.einsum("...ic,...jc->...ij", cross[..., :-1], cross[..., :-1])
    scores, share, directions = cross[..., -1], np.zeros(cross.shape[:-2]), 0
    while scores.shape[-1]:
        adds = left[..., 0, :1] > 1e-10
        slopes = left[..., 0, :] / np.where(adds, left[..., 0, :1], np.inf)
        share += scores[..., 0] ** 2 / np.where(adds, left[..., 0, :1], np.inf)[..., 0]
        directions += adds[..., 0]
        scores = scores[..., 1:] - slopes[..., 1:] * scores[..., :1]
        left = left[..., 1:, 1:] - left[..., 1:, :1] * slopes[..., None, 1:]
    unexplained = 1 - np.minimum(share, 1.0) * _PRIOR / (1 + _PRIOR)
    return -(freedom * np.log(unexplained) + directions * np.log(1 + _PRIOR)) / 2


def _walks(rows: Floats, freedom: int) -> Floats:
    """For each λ, the log of its prior times its Bayes factor, by generalised least squares."""
    size, n = rows.shape[1:]
    count = min(_WAVES, n // 2)
    loadings = (rows.reshape(-1, n) @ waves(count, n).T / np.sqrt(n)).reshape(-1, 1, size, count)
    variances = (_LAMBDAS[:, None] / (np.pi * np.arange(1, count + 1))) ** 2
    moments = np.eye(size) - loadings * (variances / (1 + variances))[:, None] @ loadings.mT
    pivots = np.log(np.diagonal(np.linalg.cholesky(moments), axis1=-2, axis2=-1))
    occam = np.log1p(variances).sum(axis=1) / 2 + pivots[..., :-1].sum(axis=-1)
    return np.log(_WALK / len(_LAMBDAS)) - occam - freedom * pivots[..., -1]


def _whole_sample_shapes(u: Floats, most: int) -> Iterator[tuple[Integers, Floats, Floats]]:
    """A trend, then the steps from binary segmentation that explain much.

    Each comes as the samples that have it, and its shape and its log prior in each.
    """
    which, n = np.arange(len(u)), u.shape[1]
    time = np.arange(n + 1, dtype=np.int32)
    yield which, np.tile(time[:-1] / n - 0.5, (len(u), 1)), np.full(len(u), np.log(_TREND))
    sums = np.zeros((len(u), n + 1))
    np.cumsum(u / np.sqrt(np.vecdot(u, u)).clip(1e-300)[:, None], axis=1, out=sums[:, 1:])
    # The running sum of what the regimes' means leave, and each date's distances to its regime's ends.
    left, since, until = sums - sums[:, -1:] * (time / n), time[None], n - time[None]
    inverse = np.append(np.full(SHORTEST, -1.0), 1 / time[SHORTEST:])
    explained = np.zeros(len(u))
    for steps in range(1, most + 1):
        # A split too near an end gets a negative weight.
        falls = left**2 * (inverse[since] + inverse[until])
        split, every = falls.argmax(axis=1), np.arange(len(left))
        fall = falls[every, split]
        explained = explained + fall
        promising = (explained >= _WORTH_SPLITTING) | (steps == 1) | (most > FEW_STEPS)
        if not (going := np.flatnonzero(promising & (fall > 0))).size:
            return
        which, explained, left, split = which[going], explained[going], left[going], split[going]
        since, until = since[going % len(since)], until[going % len(since)]
        height, before, after = (
            own[every[: len(going)], split, None] for own in (left, since, until)
        )
        past = time - split[:, None]
        left = left - height * np.minimum(1 + past / before, 1 - past / after).clip(0)
        since = np.minimum(since, np.where(past >= 0, past, n))
        until = np.minimum(until, np.where(past <= 0, -past, n))
        if (large := explained > _LARGE).any():
            means = np.sqrt(n) * np.diff(sums[which[large]] - left[large])
            yield which[large], means, np.full(len(means), np.log(_STEPS) - steps * np.log(n))
