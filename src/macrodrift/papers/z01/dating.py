"""Sections 5.7 and 6.1.7: simulations of estimated break dates and of the number of breaks."""

from collections import Counter
from functools import cache

import numpy as np
import pandas as pd

from macrodrift.methods.breaks.one_at_a_time import Splitter
from macrodrift.methods.breaks.partitions import information_criteria
from macrodrift.methods.breaks.sup_f import mean_shift_gains
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.simulation.streams import normal_blocks, normals, share
from macrodrift.methods.stability.limits import limits
from macrodrift.methods.stability.scan import ordinary_paths
from macrodrift.papers.z01.designs import ARMA_ERRORS, MEANS, REGIME_LENGTH
from macrodrift.replication.arma import arma

# The lectures leave the trimming open. A small one leaves the estimators free.
TRIM = 0.05
_MOST_BREAKS, _VARIANCE_BREAKS, _BURN_IN = 6, 4, 50
# Section 5.7's shift starts at observation 50, so the old regime ends at 49.
_NOBS, _LAST_BEFORE, _SHORTEST = 100, 49, 2


class MeanSplitter(Splitter):
    """For shifts in a mean, one set of running sums gives every segment's fit."""

    def __init__(self, y: Floats, trim: float) -> None:
        super().__init__(np.column_stack([np.ones(len(y)), y]), trim)
        self.sums, self.squares = np.append(0.0, y).cumsum(), np.append(0.0, y * y).cumsum()

    def ssr(self, first: int, end: int) -> float:
        total = self.sums[end] - self.sums[first]
        return self.squares[end] - self.squares[first] - total**2 / (end - first)

    def falls(self, first: int, end: int, shortest: int) -> Floats:
        shares, weights = _shares(end - first, shortest)
        sums = self.sums[first + shortest : end - shortest + 1] - self.sums[first]
        return (sums - shares * (self.sums[end] - self.sums[first])) ** 2 * weights


@cache
def _shares(length: int, shortest: int) -> tuple[Floats, Floats]:
    shares = np.arange(shortest, length - shortest + 1) / length
    return shares, 1 / (length * shares * (1 - shares))


def dates(seed: int, replications: int, shards: int, shard: int) -> pd.DataFrame:
    """How often each `value` came up: an error in a date, or a number of breaks."""
    own = share(replications, shard, shards)
    seen: Counter[tuple[str, str, str, int]] = Counter()
    shift = 2 * (np.arange(_NOBS) >= _LAST_BEFORE)
    for shocks in normal_blocks(seed, "z01 one break", own, _BURN_IN + _NOBS):
        for rho, theta in ARMA_ERRORS:
            y, constant = arma(shocks, [rho], [theta])[:, _BURN_IN:] + shift, np.ones((1, _NOBS))
            paths = ordinary_paths(
                constant / _NOBS**0.5, y - y.mean(1, keepdims=True), 1, _SHORTEST
            )
            errors = (_SHORTEST + paths.argmax(axis=1) - _LAST_BEFORE).tolist()
            seen.update((f"{rho:g} {theta:g}", "least squares", "date", error) for error in errors)
    critical = limits(1, TRIM, 20_000, seed)["QLR"].quantile(0.95)[0]
    for noise in normal_blocks(seed, "z01 three breaks", own, 4 * REGIME_LENGTH, most=64):
        for design, means in MEANS.items():
            samples = noise + np.repeat(means, REGIME_LENGTH)
            for y, together, number in zip(samples, *simultaneous(samples), strict=True):
                seen.update(
                    (design, *outcome) for outcome in _outcomes(y, together, number, critical)
                )
    rows = [(*key, count) for key, count in sorted(seen.items())]
    return pd.DataFrame(rows, columns=["design", "method", "quantity", "value", "count"])


def simultaneous(samples: Floats) -> tuple[list[list[int]], list[int]]:
    """For each row, the three least-squares dates, and the number of breaks that BIC chooses."""
    (count, n), shortest = samples.shape, int(TRIM * samples.shape[1])
    sums, best = mean_shift_gains(samples[:, None], shortest, _MOST_BREAKS)
    ssr = n * samples.var(axis=1) - best[:, -1]
    numbers = [int(information_criteria(own, n, 1, 1)["BIC"].argmin()) for own in ssr.T]
    ends, starts, draws = [np.full(count, n)], np.arange(n + 1)[:, None], np.arange(count)
    for m in (3, 2, 1):
        lengths = ends[-1] - starts
        totals = best[m - 1] + (sums[ends[-1], 0, draws] - sums[:, 0]) ** 2 / lengths.clip(1)
        ends.append((totals * (lengths >= shortest) * (starts >= m * shortest)).argmax(axis=0))
    return np.transpose(ends[:0:-1]).tolist(), numbers


def _outcomes(
    y: Floats, together: list[int], number: int, critical: float
) -> list[tuple[str, str, int]]:
    splitter = MeanSplitter(y, TRIM)
    sequential = splitter.greedy(3)
    estimates = {
        "sequential": sequential,
        "repartition": splitter.repartition(sequential),
        "simultaneous": tuple(together),
    }
    numbers = {
        "sequential": len(splitter.tested(critical, None)),
        "two-step": len(splitter.tested(critical, splitter.variance(_VARIANCE_BREAKS))),
        "BIC": number,
    }
    errors = [
        (method, f"break {which}", count - which * REGIME_LENGTH)
        for method, counts in estimates.items()
        for which, count in enumerate(counts, start=1)
    ]
    return errors + [(method, "number", number) for method, number in numbers.items()]


def first_of_two_breaks(draws: int = 1000, nobs: int = 120) -> tuple[float, pd.Series]:
    """Sections 6.1.3 and 6.1.4, on designs that are the same in every run.

    How often the stated condition names the break that is found without noise; and, with noise and
    shifts of 1.5 and 1, the errors of the date that is found.
    """
    shocks, predicted, errors = normals(0, "z01 two breaks", range(draws), nobs), [], []
    for noise in shocks:
        ends, means = np.sort(10 + noise[10:-10].argsort()[:2]), noise[:3]
        first, second = ends / nobs
        dominates = (
            first / second * (means[0] - means[1]) ** 2
            > (1 - second) / (1 - first) * (means[1] - means[2]) ** 2
        )
        steps = np.repeat(means, np.diff([0, *ends, nobs]))
        predicted.append(MeanSplitter(steps, 0.01).split(0, nobs)[0] == ends[0 if dominates else 1])
        y = noise + np.repeat([0, 1.5, 2.5], nobs // 3)
        errors.append(MeanSplitter(y, TRIM).split(0, nobs)[0] - nobs // 3)
    return float(np.mean(predicted)), pd.Series(errors)
