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
_BLOCK = 256


@kernel
def _absorb(row: Floats, state: Floats, work: Floats, first: int, last: int) -> None:
    """Add a row to lanes first … last − 1. state[i, i] is a pivot, and the final one the SSR."""
    k, lanes = row.size - 1, last - first
    weight, cosine, sine = work[k + 1, :lanes], work[k + 2, :lanes], work[k + 3, :lanes]
    for j in range(k + 2):
        value, target = row[j] if j <= k else 1.0, work[j, :lanes]
        for lane in range(lanes):
            target[lane] = value
    for i in range(k + 1):
        pivot, lead = state[i, i, first:last], work[i, :lanes]
        if i == k:
            for lane in range(lanes):
                pivot[lane] += weight[lane] * lead[lane] ** 2
            break
        for lane in range(lanes):
            old, x = pivot[lane], lead[lane]
            new = old + weight[lane] * x * x
            usable = (old > 0.0) | ((abs(x) > _NEGLIGIBLE) & (new > 0.0))
            inverse = 1.0 / new
            cosine[lane] = old * inverse if usable else 1.0
            sine[lane] = weight[lane] * x * inverse if usable else 0.0
            pivot[lane] = new if usable else 0.0
            weight[lane] *= cosine[lane]
        for j in range(i + 1, k + 1):
            kept, rest = state[i, j, first:last], work[j, :lanes]
            for lane in range(lanes):
                old, x = kept[lane], rest[lane]
                kept[lane], rest[lane] = cosine[lane] * old + sine[lane] * x, x - lead[lane] * old


def running_ssr(rows: Floats) -> Floats:
    """Of the first 0, 1, … n rows."""
    out, (state, work) = np.zeros(len(rows) + 1), _lanes(rows, 1)
    _grow(np.ascontiguousarray(rows), state, work, 0, out)
    return out


def _lanes(rows: Floats, count: int) -> tuple[Floats, Floats]:
    width = rows.shape[1]
    return np.zeros((width, width, count)), np.empty((width + 3, min(count, _BLOCK)))


@kernel
def _grow(rows: Floats, state: Floats, work: Floats, lane: int, out: Floats) -> None:
    for t in range(rows.shape[0]):
        _absorb(rows[t], state, work, lane, lane + 1)
        out[t + 1] = state[-1, -1, lane]


def best_partitions(rows: Floats, shortest: int, most: int) -> tuple[Floats, Integers]:
    """cost[m, j] is the least SSR of the first j rows with m breaks, and previous[m, j] the last.

    Only what can be part of a whole partition is filled in. The first and the last segment come
    from one pass each, which halves the work.
    """
    n = len(rows)
    cost, previous = np.full((most + 1, n + 1), np.inf), np.zeros((most + 1, n + 1), np.int64)
    ends = np.r_[shortest : n - shortest + 1, n]
    cost[0, ends] = running_ssr(rows)[ends]
    _inner_segments(rows, shortest, *_lanes(rows, n), cost, previous)
    totals = cost[:-1, :n] + running_ssr(rows[::-1])[:0:-1]
    cost[1:, n], previous[1:, n] = totals.min(axis=1), totals.argmin(axis=1)
    return cost, previous


@kernel
def _inner_segments(
    rows: Floats, shortest: int, state: Floats, work: Floats, cost: Floats, previous: Integers
) -> None:
    """Lane i holds the segment that starts at row i, so memory is linear in n.

    A block of lanes goes through all the rows before the next does, and so stays in the cache. Its
    own costs are final by the time that they are read, since a segment ends after it starts.
    """
    n, ssr = rows.shape[0], state[-1, -1]
    for first in range(shortest, n - 2 * shortest + 1, _BLOCK):
        last = min(first + _BLOCK, n - 2 * shortest + 1)
        for end in range(first + 1, n - shortest + 1):
            _absorb(rows[end - 1], state, work, first, min(end, last))
            count = min(end - shortest + 1, last) - first
            for m in range(1, min(cost.shape[0] - 1, last // shortest + 1) if count > 0 else 0):
                earlier, own, best = cost[m - 1, first:], ssr[first:], cost[m, end]
                # Counting vectorises, and mostly shows that there is nothing to look for.
                better = 0
                for lane in range(count):
                    better += earlier[lane] + own[lane] < best
                for lane in range(count if better else 0):
                    if earlier[lane] + own[lane] < best:
                        best, previous[m, end] = earlier[lane] + own[lane], first + lane
                cost[m, end] = best


@kernel
def improve_partial(
    rows: Floats,
    breaking: int,
    shortest: int,
    floors: Floats,
    best: float,
    counts: Integers,
    budget: int,
) -> bool:
    """Branch and bound when only the first `breaking` coefficients change.

    `counts` is a partition whose SSR is `best`, and is replaced by any better one. floors[m, j] is
    at most the SSR of the last j rows with m breaks. Lane d holds the fit up to a point in regime
    d; a new regime copies it and forgets the breaking coefficients. Returns whether the search
    ended within `budget` rows.
    """
    (n, width), m = rows.shape, counts.size
    state = np.zeros((width, width, m + 1))
    work = np.empty((width + 3, 1))
    start = np.zeros(m + 1, np.int64)
    end = np.zeros(m + 1, np.int64)
    depth = 0
    for _ in range(budget):
        _absorb(rows[end[depth]], state, work, depth, depth + 1)
        end[depth] += 1
        here, ssr, later = end[depth], state[width - 1, width - 1, depth], m - depth
        if here == n and ssr < best:
            best = ssr
            for regime in range(m):
                counts[regime] = start[regime + 1]
        if later and here - start[depth] >= shortest and ssr + floors[later - 1, n - here] < best:
            depth += 1
            start[depth] = end[depth] = here
            for i in range(width):
                for j in range(width):
                    state[i, j, depth] = state[i, j, depth - 1] if i >= breaking else 0.0
        while (
            end[depth] >= n - (m - depth) * shortest or state[width - 1, width - 1, depth] >= best
        ):
            depth -= 1
            if depth < 0:
                return True
    return False
