"""The Kalman filter's two recursions, for a batch of models.

With predicted mean a and covariance P, F = z′Pz + h is the variance of the next observation:

    g = T P z / √F,   P ← T P T′ + Q − g g′,   e = (y − z′a) / √F,   a ← T a + g e.

The first two need no data, so any number of series can share them. Date t's a and P are written
to row t modulo the rows that the caller gave: two rows are enough for a likelihood.
"""

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.compiled import kernel


@kernel
def covariance_pass(
    loadings: Floats,
    transition: Floats,
    nonzero: np.ndarray,
    shocks: Floats,
    volatility: Floats,
    covs: Floats,
    work: Floats,
    roots: Floats,
    gains: Floats,
) -> None:
    """The models lie along the last axis. `roots` comes as h and leaves as 1/√F; `gains` as zeros.

    `nonzero` marks the elements of T that any model uses.
    """
    n, m, models = loadings.shape
    for t in range(n):
        now, later = t % len(covs), (t + 1) % len(covs)
        for i in range(m):
            for j in range(m):
                for b in range(models):
                    roots[t, b] += loadings[t, i, b] * covs[now, i, j, b] * loadings[t, j, b]
                    work[i, j, b] = 0.0
                for k in range(m):
                    if nonzero[i, k]:
                        for b in range(models):
                            work[i, j, b] += transition[i, k, b] * covs[now, k, j, b]
        for b in range(models):
            roots[t, b] = 1.0 / np.sqrt(roots[t, b])
        for i in range(m):
            for j in range(m):
                for b in range(models):
                    gains[t, i, b] += work[i, j, b] * loadings[t, j, b] * roots[t, b]
            for j in range(i + 1):
                for b in range(models):
                    shock = shocks[i, j, b] * volatility[t, i, b] * volatility[t, j, b]
                    covs[later, i, j, b] = shock - gains[t, i, b] * gains[t, j, b]
                for k in range(m):
                    if nonzero[j, k]:
                        for b in range(models):
                            covs[later, i, j, b] += work[i, k, b] * transition[j, k, b]
                if j < i:
                    for b in range(models):
                        covs[later, j, i, b] = covs[later, i, j, b]


@kernel
def mean_pass(
    loadings: Floats,
    transition: Floats,
    roots: Floats,
    gains: Floats,
    columns: Floats,
    means: Floats,
    errors: Floats,
) -> None:
    """Fills `errors` (models, dates, columns) with e. One set of `columns` may serve every model."""
    n, m, models = loadings.shape
    depth, width = means.shape[1], means.shape[3]
    for b in range(models):
        own = b % len(columns)
        for t in range(n):
            now, later, root = t % depth, (t + 1) % depth, roots[t, b]
            for c in range(width):
                errors[b, t, c] = root * columns[own, t, c]
            for i in range(m):
                weight = root * loadings[t, i, b]
                if weight != 0.0:
                    for c in range(width):
                        errors[b, t, c] -= weight * means[b, now, i, c]
            for i in range(m):
                gain = gains[t, i, b]
                for c in range(width):
                    means[b, later, i, c] = gain * errors[b, t, c]
                for j in range(m):
                    weight = transition[i, j, b]
                    if weight != 0.0:
                        for c in range(width):
                            means[b, later, i, c] += weight * means[b, now, j, c]
