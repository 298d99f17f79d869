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


@kernel
def running_ssr(rows: Floats) -> Floats:
    """Of the first 0, 1, … n rows."""
    n, width = rows.shape
    state = np.zeros((width, width, 1))
    work = np.empty((width + 3, 1))
    out = np.zeros(n + 1)
    for t in range(n):
        _absorb(rows[t], state, work, 0, 1)
        out[t + 1] = state[width - 1, width - 1, 0]
    return out


@kernel
def best_partitions(rows: Floats, shortest: int, most: int) -> tuple[Floats, Integers]:
    """cost[m, j] is the least SSR of the first j rows with m breaks, and previous[m, j] the last.

    Lane i holds the segment that starts at row i, so memory is linear in n.
    """
    n, width = rows.shape
    state = np.zeros((width, width, n))
    work = np.empty((width + 3, n))
    cost = np.full((most + 1, n + 1), np.inf)
    previous = np.zeros((most + 1, n + 1), np.int64)
    ssr = state[width - 1, width - 1]
    for end in range(1, n + 1):
        _absorb(rows[end - 1], state, work, 0, min(end, n - shortest + 1))
        if end < shortest or n - shortest < end < n:
            continue
        cost[0, end] = ssr[0]
        for m in range(1, most + 1):
            best, where, earlier = np.inf, 0, cost[m - 1]
            for start in range(m * shortest, end - shortest + 1):
                if earlier[start] + ssr[start] < best:
                    best, where = earlier[start] + ssr[start], start
            cost[m, end], previous[m, end] = best, where
    return cost, previous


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
