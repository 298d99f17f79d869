"""Bai and Perron's tests for the number of breaks, with p-values from their simulated limits."""

from functools import lru_cache
from itertools import pairwise

import numpy as np

from macrodrift.methods.breaks.dated import Problem
from macrodrift.methods.breaks.partitions import Partition, partial_ssr
from macrodrift.methods.inputs.options import refuse_above
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.compiled import kernel
from macrodrift.methods.numerics.least_squares import fit, independent_basis, split_regressors
from macrodrift.methods.numerics.null_distributions import Distribution
from macrodrift.methods.results.hypothesis import SIZES, HypothesisTest, HypothesisTests
from macrodrift.methods.simulation.histogram import histograms
from macrodrift.methods.simulation.streams import normal_blocks
from macrodrift.methods.stability.limits import STEPS, limits
from macrodrift.methods.stability.scan import ordinary_paths, shortest_regime

_NULL = "there is no break, or no further one"


@kernel
def _largest_falls(sums: Floats, shortest: int, gain: Floats, best: Floats) -> None:
    """best[m, j, b]: the most that m shifts in a vector's mean explain of its first j values.

    sums[j, i, b] is the sum of the first j values of the demeaned vector's element i, in draw b.
    """
    n, q, draws = len(sums) - 1, sums.shape[1], gain.size
    for end in range(shortest, n + 1):
        # A segment leaves room for another, or runs to the end.
        for start in range(0 if n - shortest < end < n else end - shortest + 1):
            if 0 < start < shortest:
                continue
            for b in range(draws):
                gain[b] = 0.0
            for i in range(q):
                for b in range(draws):
                    gain[b] += (sums[end, i, b] - sums[start, i, b]) ** 2 / (end - start)
            for m in range(min(start, 1), min(start // shortest + 1, len(best) - (end < n))):
                for b in range(draws):
                    best[m, end, b] = max(best[m, end, b], best[m - 1, start, b] + gain[b])


def mean_shift_gains(samples: Floats, shortest: int, most: int) -> tuple[Floats, Floats]:
    """The `sums` and `best` of `_largest_falls`, for samples by draw, element and date."""
    draws, q, n = samples.shape
    sums, best = np.zeros((n + 1, q, draws)), np.zeros((most + 1, n + 1, draws))
    sums[1:] = (samples - samples.mean(axis=2, keepdims=True)).cumsum(axis=2).T
    _largest_falls(sums, shortest, np.empty(draws), best)
    return sums, best


@lru_cache(maxsize=8)
def limit_sup_f(q: int, shortest: int, most: int, replications: int, seed: int) -> Floats:
    """Draws of supF(1) … supF(most)."""
    blocks = normal_blocks(seed, "limits", replications, q, STEPS, most=32)
    draws = [mean_shift_gains(block, shortest, most)[1][1:, -1].T.copy() for block in blocks]
    return np.concatenate(draws) / np.arange(1, most + 1)


def _wald(problem: Problem, fewer: float, more: float, breaks: int) -> float:
    n, k = problem.model.X.shape
    fall = fewer - more
    floor = 1e-18 * float(problem.rows[:, -1] @ problem.rows[:, -1])
    return fall * (n - k - breaks * problem.breaking) / max(more, floor) if fall > floor else 0.0


def _one_more(problem: Problem, counts: Partition) -> float:
    """The least SSR with one more break, the others staying where they are."""
    q, h, rows = problem.breaking, problem.shortest, problem.rows
    X = split_regressors(rows[:, :-1], q, counts)
    current = fit(rows[:, -1], X)
    best = current.ssr
    for regime, (first, end) in enumerate(pairwise([0, *counts, len(rows)])):
        if end - first >= 2 * h:
            # With this regime's regressors first, they are the ones that the scan lets break.
            ordered = np.roll(X, -q * regime, axis=1)
            breaking = len(independent_basis(ordered[:, :q]))
            path = ordinary_paths(independent_basis(ordered), current.residuals, breaking, h)
            extra = first + h + int(path[first : end - 2 * h + 1].argmax())
            best = min(best, partial_ssr(rows, q, tuple(sorted([*counts, extra]))))
    return best


@lru_cache(maxsize=64)
def _largest_of(
    count: int, q: int, trim: float, draws: int, seed: int
) -> tuple[Distribution, dict[float, float]]:
    """The law of the largest of `count` sup-Wald statistics, and its critical values."""
    single = limits(q, trim, draws, seed)["QLR"]
    distribution = Distribution(lambda x: 1 - (1 - single.pvalue(x)) ** count)
    return distribution, {size: distribution.isf(size) for size in SIZES}


def sequential_tests(
    problem: Problem, partitions: list[Partition], ssr: Floats, replications: int, seed: int
) -> dict[str, HypothesisTest]:
    """supF(m+1|m), whose limit is the largest of m + 1 independent sup-Wald statistics."""
    # With fewer draws the last of these tests could not reach a p-value of 1%.
    draws = max(4 * replications, 200 * (len(partitions) - 1))
    tests = {}
    for m, counts in enumerate(partitions[:-1]):
        name = f"supF({m + 1}|{m})"
        if problem.covariance == "ordinary":
            value = _wald(problem, ssr[m], _one_more(problem, counts), m + 1)
        else:
            value = problem.sandwich.one_more(counts, problem.shortest)
        distribution, critical = _largest_of(m + 1, problem.breaking, problem.trim, draws, seed)
        tests[name] = HypothesisTest(
            name, float(value), distribution.sf(value), dict(critical), _NULL
        )
    return tests


def all_tests(
    problem: Problem, partitions: list[Partition], ssr: Floats, replications: int, seed: int
) -> HypothesisTests:
    most = len(partitions) - 1
    refuse_above(most, 200, "breaks to test", "the limit of each statistic is simulated")
    shortest = min(max(shortest_regime(STEPS, problem.trim), 1), STEPS // (most + 1))
    draws = limit_sup_f(problem.breaking, shortest, most, replications, seed)
    if problem.covariance == "ordinary":
        values = np.array([_wald(problem, ssr[0], ssr[m], m) / m for m in range(1, most + 1)])
    else:
        values = np.array([problem.sandwich.sup_f(counts) for counts in partitions[1:]])
    # WDmax gives each number of breaks the same 5% critical value.
    critical = np.quantile(draws, 0.95, axis=0)
    weights = critical[0] / critical
    both = np.vstack([values, draws])
    table = np.column_stack([both, both.max(axis=1), (both * weights).max(axis=1)])
    names = [*(f"supF({m})" for m in range(1, most + 1)), "UDmax", "WDmax"]
    distributions = histograms(names, [table[1:]])
    tests = {
        name: distributions[name].test(name, value, _NULL)
        for name, value in zip(names, table[0], strict=True)
    }
    return HypothesisTests(tests | sequential_tests(problem, partitions, ssr, replications, seed))
