"""Global least-squares partitions. A partition is the counts of observations up to each break."""

import numpy as np

from macrodrift.methods.breaks.segments import best_partitions, branch_and_bound
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.least_squares import fit, split_regressors

Partition = tuple[int, ...]
# Rows that the search for one number of breaks may visit: a few seconds' worth.
_BUDGET = 50_000_000


def pure_partitions(rows: Floats, shortest: int, most: int) -> tuple[list[Partition], Floats]:
    """For 0 to `most` breaks, the best partition and its SSR."""
    cost, previous = best_partitions(rows, shortest, most)
    partitions = []
    for breaks in range(most + 1):
        ends = [len(rows)]
        for m in range(breaks, 0, -1):
            ends.append(int(previous[m, ends[-1]]))
        partitions.append(tuple(ends[:0:-1]))
    return partitions, cost[:, -1]


def partial_ssr(rows: Floats, breaking: int, counts: Partition) -> float:
    return fit(rows[:, -1], split_regressors(rows[:, :-1], breaking, counts)).ssr


def partial_partitions(
    rows: Floats, breaking: int, shortest: int, most: int
) -> tuple[list[Partition], Floats, bool]:
    """The same when only the first coefficients change, and whether all are proven optimal."""
    floors = best_partitions(rows[::-1], shortest, most)[0]
    partitions: list[Partition] = [()]
    proven, width = True, rows.shape[1]
    for start in pure_partitions(rows, shortest, most)[0][1:]:
        counts = np.array(_alternate(rows, breaking, shortest, start))
        best = partial_ssr(rows, breaking, tuple(counts)) * (1 - 1e-12)
        room = (
            np.zeros((most + 1, width, width, 1)),
            np.zeros((width + 3, 1)),
            np.zeros(most + 2, int),
        )
        proven &= branch_and_bound(rows, breaking, shortest, floors, best, counts, _BUDGET, *room)
        partitions.append(tuple(counts.tolist()))
    return partitions, np.array([partial_ssr(rows, breaking, p) for p in partitions]), proven


def _alternate(rows: Floats, breaking: int, shortest: int, counts: Partition) -> Partition:
    """Bai and Perron's iteration between the dates and the fixed coefficients. It can stop short."""
    X, y, seen = rows[:, :-1], rows[:, -1], set[Partition]()
    while counts not in seen:
        seen.add(counts)
        fixed = fit(y, split_regressors(X, breaking, counts)).some_solution[breaking - X.shape[1] :]
        adjusted = np.column_stack([X[:, :breaking], y - X[:, breaking:] @ fixed])
        counts = pure_partitions(adjusted, shortest, len(counts))[0][-1]
    return counts


def information_criteria(ssr: Floats, n: int, k: int, breaking: int) -> dict[str, Floats]:
    """Schwarz's, as a full −2 log-likelihood, and Liu, Wu and Zidek's, by number of breaks."""
    parameters = k + np.arange(len(ssr)) * (breaking + 1)
    # A perfect fit would otherwise let rounding error choose.
    floored = np.maximum(ssr, 1e-20 * ssr[0])
    return {
        "BIC": n * (np.log(2 * np.pi * floored / n) + 1) + np.log(n) * (parameters + 1),
        "LWZ": np.log(floored / np.maximum(n - parameters, 1e-9))
        + parameters / n * 0.299 * np.log(n) ** 2.1,
    }
