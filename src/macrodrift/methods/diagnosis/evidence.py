"""How strongly a sample speaks for changing coefficients, as a log Bayes factor.

The residuals u_t of y on X are regressed on X, on any seasonal terms and on their own lags. A shape
of change w_t adds the regressors w_t·x_t. If these explain the share R of what was left, then
under Zellner's prior with g = `_PRIOR` their Bayes factor is

    (1 + g)^(−q/2) · (1 − R·g/(1 + g))^(−N/2),

for q new directions and N degrees of freedom. The statistic averages this over the shapes: one
break, a temporary regime, a straight trend, and steps fitted to the sample itself. It adds the
Bayes factor of a random walk in the intercept. The lags are estimated under each alternative, so
they cannot absorb a large shift as a filter fitted beforehand does.
"""

from functools import lru_cache

import numpy as np

from macrodrift.methods.numerics.arrays import Floats, Integers
from macrodrift.methods.numerics.compiled import kernel
from macrodrift.methods.numerics.linalg import dot, project_out

_PRIOR = 30.0
# Each family's share of the prior. Fitted steps pay 1/n more for each of their dates.
_ONE_BREAK, _TEMPORARY, _TREND, _STEPS, _WALK = 0.44, 0.1, 0.02, 0.04, 0.4
# The random walk is held as its slowest waves, at these values of Stock and Watson's λ.
_WAVES, _LAMBDAS = 12, np.array([20.0, 50.0])
_MOST_STEPS = 6
# Fitted steps are there for large shifts, which a grid of dates would miss by too much.
_WORTH_SPLITTING, _LARGE = 0.1, 0.3
# A shorter run is set aside as outliers.
SHORTEST = 5


@lru_cache(maxsize=64)
def alternatives(n: int) -> tuple[Integers, Floats, Floats]:
    """The first and end rows of each span that may differ, its log prior, and orthonormal waves."""
    single = [(0.0, end) for end in np.linspace(0.1, 0.9, 41)]
    temporary = [(first / 16, end / 16) for first in range(1, 14) for end in range(first + 2, 16)]
    priors = [_ONE_BREAK / len(single)] * len(single)
    priors += [_TEMPORARY / len(temporary)] * len(temporary)
    rows = np.rint(n * np.array(single + temporary)).astype(np.int64)
    halves = np.arange(1, min(_WAVES, n // 2) + 1)
    waves = np.sqrt(2 / n) * np.cos(np.pi * np.outer(halves, np.arange(n) + 0.5) / n)
    return np.ascontiguousarray(rows.T), np.log(priors), waves


@kernel
def _orthonormalize(rows: Floats) -> float:
    """In place; a row that adds no direction becomes zero. Returns the last one's sum of squares."""
    left = 0.0
    for i in range(rows.shape[0]):
        row = rows[i]
        whole = dot(row, row)
        for j in range(i):
            earlier = rows[j]
            weight = dot(earlier, row)
            for t in range(row.size):
                row[t] -= weight * earlier[t]
        left = dot(row, row)
        scale = 1.0 / np.sqrt(left) if left > 1e-22 * whole else 0.0
        for t in range(row.size):
            row[t] *= scale
    return left


@kernel
def _best_split(sums: Floats, first: int, end: int) -> tuple[int, float]:
    """Where a shift in the mean lowers the sum of squares of rows first … end − 1 most, and by what."""
    count, mean = end - first, (sums[end] - sums[first]) / (end - first)
    where, above, below = first, 0.0, 1.0
    for size in range(SHORTEST, count - SHORTEST + 1):
        square = (sums[first + size] - sums[first] - size * mean) ** 2
        if square * below > above * (size * (count - size)):
            where, above, below = first + size, square, float(size * (count - size))
    return where, count * above / below


@kernel
def _whole_sample_shapes(u: Floats) -> tuple[Floats, Floats]:
    """A trend, then the step functions from binary segmentation that explain much; and log priors."""
    n = u.size
    shapes, priors = np.empty((1 + _MOST_STEPS, n)), np.empty(1 + _MOST_STEPS)
    sums = np.zeros(n + 1)
    for t in range(n):
        shapes[0, t] = t / n - 0.5
        sums[t + 1] = sums[t] + u[t]
    priors[0], count = np.log(_TREND), 1
    total, explained = dot(u, u), 0.0
    firsts, ends = np.zeros(_MOST_STEPS + 1, np.int64), np.zeros(_MOST_STEPS + 1, np.int64)
    splits, falls = np.zeros(_MOST_STEPS + 1, np.int64), np.zeros(_MOST_STEPS + 1)
    ends[0], chosen = n, 0
    splits[0], falls[0] = _best_split(sums, 0, n)
    for steps in range(1, _MOST_STEPS + 1):
        for regime in range(steps):
            if falls[regime] > falls[chosen]:
                chosen = regime
        explained += falls[chosen] / total
        if falls[chosen] <= 0.0 or (steps > 1 and explained < _WORTH_SPLITTING):
            break
        firsts[steps], ends[steps], ends[chosen] = splits[chosen], ends[chosen], splits[chosen]
        for regime in (chosen, steps):
            splits[regime], falls[regime] = _best_split(sums, firsts[regime], ends[regime])
        if explained > _LARGE:
            for regime in range(steps + 1):
                first, end = firsts[regime], ends[regime]
                mean = (sums[end] - sums[first]) / (end - first) * np.sqrt(n / total)
                for t in range(first, end):
                    shapes[count, t] = mean
            priors[count] = np.log(_STEPS) - steps * np.log(n)
            count += 1
    return shapes[:count], priors[:count]


@kernel
def _moments(rows: Floats, breaking: int, edges: Integers, shapes: Floats) -> tuple[Floats, Floats]:
    """For each span and then each shape: Σ w·row_i·row_j, and Σ w²·row_i·row_j for breaking rows."""
    (m, n), count = rows.shape, edges.shape[1]
    cross = np.empty((breaking, m, count + shapes.shape[0]))
    own = np.empty((breaking, breaking, count + shapes.shape[0]))
    sums, products = np.zeros(n + 1), np.empty(n)
    for i in range(breaking):
        for j in range(m):
            total = 0.0
            for t in range(n):
                products[t] = rows[i, t] * rows[j, t]
                total += products[t]
                sums[t + 1] = total
            for s in range(count):
                cross[i, j, s] = sums[edges[1, s]] - sums[edges[0, s]]
            if j <= i:
                for s in range(count):
                    own[i, j, s] = cross[i, j, s]
            for s in range(shapes.shape[0]):
                cross[i, j, count + s] = dot(products, shapes[s])
                if j <= i:
                    total = 0.0
                    for t in range(n):
                        total += products[t] * shapes[s, t] ** 2
                    own[i, j, count + s] = total
    return cross, own


@kernel
def _explained(cross: Floats, own: Floats) -> tuple[Floats, Floats]:
    """R and q of each shape, by Cholesky's elimination. `own` keeps the inverted pivots.

    A direction in which the shape adds nothing, as on one side of a step dummy, is passed over.
    """
    breaking, m, count = cross.shape
    shares, directions = np.zeros(count), np.zeros(count)
    for i in range(breaking):
        score = cross[i, m - 1]
        for j in range(i + 1):
            entry = own[i, j]
            for c in range(m - 1):
                for s in range(count):
                    entry[s] -= cross[i, c, s] * cross[j, c, s]
            for c in range(j):
                for s in range(count):
                    entry[s] -= own[i, c, s] * own[j, c, s]
            if j < i:
                for s in range(count):
                    entry[s] *= own[j, j, s]
                    score[s] -= entry[s] * cross[j, m - 1, s]
        pivot = own[i, i]
        for s in range(count):
            directions[s] += pivot[s] > 1e-10
            pivot[s] = 1.0 / np.sqrt(pivot[s]) if pivot[s] > 1e-10 else 0.0
            score[s] *= pivot[s]
            shares[s] += score[s] ** 2
    return shares, directions


@kernel
def _walk_moments(rows: Floats, waves: Floats) -> tuple[Floats, Floats]:
    """As `_moments`, for each λ, with the prior precision (πj/λ)² added to wave j's own moment."""
    count, m = waves.shape[0], rows.shape[0]
    cross, own = np.empty((count, m, _LAMBDAS.size)), np.zeros((count, count, _LAMBDAS.size))
    for j in range(count):
        for i in range(m):
            moment = dot(waves[j], rows[i])
            for s in range(_LAMBDAS.size):
                cross[j, i, s] = moment
        for s in range(_LAMBDAS.size):
            own[j, j, s] = 1.0 + (np.pi * (j + 1) / _LAMBDAS[s]) ** 2
    return cross, own


@kernel
def _walk_evidence(rows: Floats, waves: Floats, freedom: int) -> float:
    cross, own = _walk_moments(rows, waves)
    shares, total = _explained(cross, own)[0], -np.inf
    for s in range(_LAMBDAS.size):
        occam = 1.0 / _LAMBDAS.size
        for j in range(waves.shape[0]):
            occam *= own[j, j, s] * np.pi * (j + 1) / _LAMBDAS[s]
        total = np.logaddexp(total, np.log(occam) - 0.5 * freedom * np.log(1.0 - shares[s]))
    return total


@kernel
def evidence(
    regressors: Floats,
    breaking: int,
    y: Floats,
    order: int,
    first: int,
    edges: Integers,
    priors: Floats,
    waves: Floats,
) -> tuple[float, float]:
    """The log Bayes factor, and the sum of squares with no change, from rows `first` on.

    The first `breaking` rows of `regressors` may change. The last three come from `alternatives`.
    """
    basis = regressors.copy()
    _orthonormalize(basis)
    u = project_out(basis, y)
    fixed, n = basis.shape[0], y.size - first
    rows = np.empty((fixed + order + 1, n))
    for i in range(rows.shape[0]):
        source = basis[i, first:] if i < fixed else u[first - (fixed + order - i) :]
        for t in range(n):
            rows[i, t] = source[t]
    ssr = _orthonormalize(rows)
    shapes, shape_priors = _whole_sample_shapes(u[first:])
    cross, own = _moments(rows, breaking, edges, shapes)
    logs, directions = _explained(cross, own)
    walk = np.log(_WALK) + _walk_evidence(rows, waves, n - fixed - order)
    largest = walk
    for s in range(logs.size):
        prior = priors[s] if s < priors.size else shape_priors[s - priors.size]
        left = 1.0 - min(logs[s], 1.0) * _PRIOR / (1.0 + _PRIOR)
        fit = (n - fixed - order) * np.log(left) + directions[s] * np.log(1.0 + _PRIOR)
        logs[s] = prior - 0.5 * fit
        largest = max(largest, logs[s])
    total = np.exp(walk - largest)
    for s in range(logs.size):
        total += np.exp(logs[s] - largest)
    return largest + np.log(total), ssr
