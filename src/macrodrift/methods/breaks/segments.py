"""Sums of squares of segments, and the partitions that minimise their total.

A row of `rows` is (regressors, outcome). Many regressions grow side by side, one in each lane, by
Gentleman's rotations. These keep their accuracy whatever the size of a break, pass over a regressor
that has not yet varied, and vectorise across lanes.
"""

import numpy as np

from macrodrift.methods.numerics.arrays import Floats, Integers
from macrodrift.methods.numerics.compiled import kernel

# Regressors are of unit size. What is left of one in a new direction is rounding error below this.
_NEGLIGIBLE = 1e-9
_LANES, _LONGEST_UNCOMPILED = 64, 400


@kernel
def _grow(rows: Floats, state: Floats, work: Floats, ssr: Floats) -> None:
    """Add the rows from b on to lane b. ssr[t, b] receives its sum of squares after row t.

    state[i, i] is a pivot, and the last one the sum of squares. `work` has a row for each column,
    and three more for the row's weight, the cosine and the sine.
    """
    k = rows.shape[1] - 1
    for t in range(len(rows)):
        lanes = min(t + 1, ssr.shape[1])
        for j in range(k + 2):
            value = rows[t, j] if j <= k else 1.0
            for b in range(lanes):
                work[j, b] = value
        for i in range(k):
            for b in range(lanes):
                old, x, weight = state[i, i, b], work[i, b], work[k + 1, b]
                new = old + weight * x * x * ((old > 0.0) | (abs(x) > _NEGLIGIBLE))
                inverse = 1.0 / new if new > 0.0 else 0.0
                cosine = old * inverse if new > 0.0 else 1.0
                state[i, i, b], work[k + 1, b] = new, weight * cosine
                work[k + 2, b], work[k + 3, b] = cosine, weight * x * inverse
            for j in range(i + 1, k + 1):
                for b in range(lanes):
                    old, x = state[i, j, b], work[j, b]
                    state[i, j, b] = work[k + 2, b] * old + work[k + 3, b] * x
                    work[j, b] = x - work[i, b] * old
        for b in range(lanes):
            ssr[t, b] = state[k, k, b] = state[k, k, b] + work[k + 1, b] * work[k, b] * work[k, b]


def running_ssr(rows: Floats, lanes: int = 1) -> Floats:
    """In row t and column b, of the rows from b up to but not including t."""
    width, ssr = rows.shape[1], np.zeros((len(rows) + 1, lanes))
    if width == 2 and len(rows) <= _LONGEST_UNCOMPILED:
        # One regressor's recursive residuals come from running sums, and need no compiling.
        x, y = rows.T[..., None] * np.tri(len(rows), lanes)
        x[np.maximum.accumulate(abs(x)) <= _NEGLIGIBLE] = 0.0
        sizes = np.vstack([ssr[:1], x * x]).cumsum(axis=0) + 1e-300
        slopes = np.vstack([ssr[:1], x * y]).cumsum(axis=0) / sizes
        ssr[1:] = ((y - slopes[:-1] * x) ** 2 * (sizes[:-1] / sizes[1:])).cumsum(axis=0)
        return ssr
    state, work = np.zeros((width, width, lanes)), np.empty((width + 3, lanes))
    _grow(np.require(rows, float, ("C", "W")), state, work, ssr[1:])
    return ssr


def best_partitions(rows: Floats, shortest: int, most: int) -> tuple[Floats, Integers]:
    """cost[m, j] is the least SSR of the first j rows with m breaks, and previous[m, j] the last.

    Only what can be part of a whole partition is filled in. The first and the last segment come
    from one pass each. The others come a block of starts at a time, so memory is linear in n.
    """
    n, stop = len(rows), len(rows) - shortest
    cost, previous = np.full((most + 1, n + 1), np.inf), np.zeros((most + 1, n + 1), np.int64)
    ends = np.r_[shortest : stop + 1, n]
    cost[0, ends] = running_ssr(rows)[ends, 0]
    for first in range(shortest, stop - shortest + 1, _LANES):
        inner = running_ssr(rows[first:stop], _LANES)[shortest:, : stop - shortest + 1 - first]
        lanes, ends = inner.shape[1], np.arange(first + shortest, stop + 1)
        inner[:lanes][~np.tri(lanes, dtype=bool)] = np.inf
        for m in range(1, min(most, (first + lanes) // shortest + 1)):
            totals = inner + cost[m - 1, first : first + lanes]
            starts = totals.argmin(axis=1)
            least = totals[np.arange(len(starts)), starts]
            better = least < cost[m, ends]
            cost[m, ends[better]], previous[m, ends[better]] = least[better], first + starts[better]
    totals = cost[:-1, :n] + running_ssr(rows[::-1])[:0:-1, 0]
    cost[1:, n], previous[1:, n] = totals.min(axis=1), totals.argmin(axis=1)
    return cost, previous


@kernel
def branch_and_bound(
    rows: Floats,
    breaking: int,
    shortest: int,
    floors: Floats,
    best: float,
    counts: Integers,
    budget: int,
    states: Floats,
    work: Floats,
    edges: Integers,
) -> bool:
    """The best partition when only the first `breaking` coefficients change.

    `counts` is a partition whose SSR is `best`, and is replaced by any better one. floors[m, j] is
    at most the SSR of the last j rows with m breaks. Regime d has so far the rows from edges[d] to
    edges[d + 1], and states[d] is the fit to there. A new regime copies that and forgets the
    breaking coefficients. Returns whether the search ended within `budget` rows.
    """
    (n, width), m, depth, unused = rows.shape, counts.size, 0, work[:1]
    for _ in range(budget):
        here = edges[depth + 1] = edges[depth + 1] + 1
        _grow(rows[here - 1 : here], states[depth], work, unused)
        ssr, later = states[depth, -1, -1, 0], m - depth
        if here == n and ssr < best:
            best = ssr
            for regime in range(m):
                counts[regime] = edges[regime + 1]
        if later and here - edges[depth] >= shortest and ssr + floors[later - 1, n - here] < best:
            depth += 1
            edges[depth + 1] = here
            for i in range(width):
                for j in range(width):
                    states[depth, i, j, 0] = states[depth - 1, i, j, 0] * (i >= breaking)
        while edges[depth + 1] >= n - (m - depth) * shortest or states[depth, -1, -1, 0] >= best:
            depth -= 1
            if depth < 0:
                return True
    return False
