"""The Kalman filter and smoother for one observed series, run on several data columns at once.

    y_t = z_t′α_t + ε_t,   α_{t+1} = T α_t + η_t,   var ε_t = h,   var η_t = Q

The gains do not depend on the data, so the columns share them. `model.py` uses the extra columns
for regression effects and diffuse initial values (de Jong's augmented filter).
"""

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.compiled import kernel


@kernel
def product(a: Floats, b: Floats, out: Floats) -> None:
    """out = a @ b, skipping the zeros that fill a transition matrix."""
    for i in range(a.shape[0]):
        for j in range(b.shape[1]):
            out[i, j] = 0.0
        for c in range(a.shape[1]):
            if a[i, c] != 0.0:
                for j in range(b.shape[1]):
                    out[i, j] += a[i, c] * b[c, j]


@kernel
def sandwich(outer: Floats, middle: Floats, work: Floats, out: Floats) -> None:
    """out = outer @ middle @ outer′ for a symmetric middle. `out` may be `middle`."""
    product(outer, middle, work)
    for i in range(work.shape[0]):
        for j in range(i):
            work[i, j], work[j, i] = work[j, i], work[i, j]
    product(outer, work, out)


@kernel
def forward(
    columns: Floats,
    loadings: Floats,
    noise: float,
    transition: Floats,
    shocks: Floats,
    start: Floats,
    start_cov: Floats,
) -> tuple[Floats, Floats, Floats, Floats, Floats]:
    """Innovations, their precision, the gains, and the filtered states with their covariance.

    A row whose first column is NaN is missing: its precision, innovations and gain are zero.
    """
    n, c = columns.shape
    m = transition.shape[0]
    errors = np.zeros((n, c))
    precision = np.zeros(n)
    gains = np.zeros((n, m))
    states, covs = np.empty((n, m, c)), np.empty((n, m, m))
    mean = start.copy()
    cov = start_cov.copy()
    work = np.empty((m, m))
    link = np.zeros(m)
    for t in range(n):
        if not np.isnan(columns[t, 0]):
            variance = noise
            for i in range(m):
                link[i] = 0.0
                for j in range(m):
                    link[i] += cov[i, j] * loadings[t, j]
                variance += loadings[t, i] * link[i]
            precision[t] = 1.0 / variance
            for j in range(c):
                errors[t, j] = columns[t, j]
                for i in range(m):
                    errors[t, j] -= loadings[t, i] * mean[i, j]
            for i in range(m):
                gains[t, i] = link[i] * precision[t]
        for i in range(m):
            for j in range(c):
                states[t, i, j] = mean[i, j] + gains[t, i] * errors[t, j]
            for j in range(m):
                covs[t, i, j] = cov[i, j] - gains[t, i] * link[j]
        product(transition, states[t], mean)
        sandwich(transition, covs[t], work, cov)
        for i in range(m):
            for j in range(m):
                cov[i, j] += shocks[i, j]
    return errors, precision, gains, states, covs


def backward(
    loadings: Floats, transition: Floats, errors: Floats, precision: Floats, gains: Floats
) -> tuple[Floats, Floats]:
    """r_t and N_t of the backward pass: what observations after t say about α_{t+1}."""
    (n, c), m = errors.shape, len(transition)
    scores, information = np.zeros((n, m, c)), np.zeros((n, m, m))
    carry = transition @ (np.eye(m) - gains[:, :, None] * loadings[:, None, :])
    weighted = loadings[:, :, None] * precision[:, None, None]
    own_score, own_information = weighted * errors[:, None, :], weighted * loadings[:, None, :]
    for t in range(n - 1, 0, -1):
        scores[t - 1] = own_score[t] + carry[t].T @ scores[t]
        information[t - 1] = own_information[t] + carry[t].T @ information[t] @ carry[t]
    return scores, information
