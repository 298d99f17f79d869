"""The collapsing filter for Perron and Wada's mixture model (Appendix C), compiled.

The state is (τ_t, c_t, c_{t−1}, β_t). The slope's shock at t does not reach y_t, so the paper's
four collapsed states are two, one for each cycle regime, to whose slope variance either slope
regime adds. That halves the work and changes no number.
"""

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.compiled import kernel

# The order of `theta`. A share is the probability of the first, calm, regime.
NAMES = (
    *("ar1", "ar2", "sigma_trend", "sigma_noise"),
    *("sigma_slope1", "sigma_slope2", "share_slope", "sigma_cycle1", "sigma_cycle2", "share_cycle"),
    "initial_slope",
)
INITIAL_SLOPE_VARIANCE = 1e-5


@kernel
def _start(theta: Floats, mean: Floats, cov: Floats, weights: Floats) -> None:
    """After the first observation, which only fixes the diffuse level."""
    phi1, phi2 = theta[0], theta[1]
    shock = theta[9] * theta[7] ** 2 + (1 - theta[9]) * theta[8] ** 2
    variance = shock * (1 - phi2) / ((1 + phi2) * ((1 - phi2) ** 2 - phi1**2))
    lagged = variance * phi1 / (1 - phi2)
    for j in range(2):
        own = variance - shock + theta[7 + j] ** 2
        weights[j] = theta[9] if j == 0 else 1 - theta[9]
        mean[j, 3], cov[j, 3, 3] = theta[10], INITIAL_SLOPE_VARIANCE
        cov[j, 0, 0], cov[j, 1, 1], cov[j, 2, 2] = own + theta[3] ** 2, own, variance
        cov[j, 0, 1], cov[j, 0, 2], cov[j, 1, 2] = -own, -lagged, lagged


@kernel
def collapsing_filter(
    theta: Floats, steps: Floats, seen: np.ndarray, means: Floats, covs: Floats, weights: Floats
) -> float:
    """The log-likelihood. For each date and cycle regime, fills in its probability and the state's
    mean and upper triangle of covariance, without that date's slope shock.

    `steps` are y's changes, with any values across gaps, and τ is kept relative to y: small numbers
    keep the covariances accurate. The output arrays start as zeros.
    """
    phi1, phi2, trend, noise = theta[0], theta[1], theta[2] ** 2, theta[3] ** 2
    _start(theta, means[0], covs[0], weights[0])
    paths, loglike = np.empty((8, 17)), 0.0
    for t in range(1, seen.size):
        nearest = np.inf
        for i in range(2):
            x, p = means[t - 1, i], covs[t - 1, i]
            x0, x1, x2, x3 = x[0] + x[3] - steps[t - 1], phi1 * x[1] + phi2 * x[2], x[1], x[3]
            a02, a12 = p[0, 1] + p[1, 3], phi1 * p[1, 1] + phi2 * p[1, 2]
            a01 = phi1 * a02 + phi2 * (p[0, 2] + p[2, 3])
            a13, error = phi1 * p[1, 3] + phi2 * p[2, 3], -x0 - x1
            for s in range(2):
                a33 = p[3, 3] + theta[4 + s] ** 2
                a00, a03 = p[0, 0] + 2 * p[0, 3] + a33 + trend, p[0, 3] + a33
                prior = weights[t - 1, i] * (theta[6] if s == 0 else 1 - theta[6])
                for j in range(2):
                    a11 = phi1 * a12 + phi2 * (phi1 * p[1, 2] + phi2 * p[2, 2]) + theta[7 + j] ** 2
                    h0, h1, h2, h3 = a00 + a01, a01 + a11, a02 + a12, a03 + a13
                    precision = 1.0 / (h0 + h1 + noise) if seen[t] else 0.0
                    k0, k1, k2, k3 = h0 * precision, h1 * precision, h2 * precision, h3 * precision
                    m0 = x0 + k0 * error
                    m1 = x1 + k1 * error
                    m2 = x2 + k2 * error
                    m3 = x3 + k3 * error
                    row = 4 * j + 2 * i + s
                    paths[row, 0], paths[row, 1], paths[row, 2], paths[row, 3] = m0, m1, m2, m3
                    paths[row, 4], paths[row, 5] = a00 - k0 * h0 + m0 * m0, a01 - k0 * h1 + m0 * m1
                    paths[row, 6], paths[row, 7] = a02 - k0 * h2 + m0 * m2, a03 - k0 * h3 + m0 * m3
                    paths[row, 8], paths[row, 9] = a11 - k1 * h1 + m1 * m1, a12 - k1 * h2 + m1 * m2
                    paths[row, 10] = a13 - k1 * h3 + m1 * m3
                    paths[row, 11] = p[1, 1] - k2 * h2 + m2 * m2
                    paths[row, 12] = p[1, 3] - k2 * h3 + m2 * m3
                    paths[row, 13] = a33 - k3 * h3 + m3 * m3
                    paths[row, 14] = prior * (theta[9] if j == 0 else 1 - theta[9])
                    paths[row, 14] *= np.sqrt(precision / (2 * np.pi)) if seen[t] else 1.0
                    paths[row, 15] = 0.5 * error * error * precision
                    nearest = min(nearest, paths[row, 15])
        # Densities are relative to the likeliest path's, so that an outlier does not underflow.
        total = 0.0
        for row in range(8):
            paths[row, 16] = paths[row, 14] * np.exp(nearest - paths[row, 15]) + 1e-200
            total += paths[row, 16]
        loglike += np.log(total) - nearest
        for j in range(2):
            row = 4 * j
            w0 = paths[row, 16]
            w1 = paths[row + 1, 16]
            w2 = paths[row + 2, 16]
            w3 = paths[row + 3, 16]
            mass = w0 + w1 + w2 + w3
            weights[t, j] = mass / total
            for c in range(14):
                mixed = w0 * paths[row, c] + w1 * paths[row + 1, c] + w2 * paths[row + 2, c]
                paths[row, c] = (mixed + w3 * paths[row + 3, c]) / mass
            c = 4
            for a in range(4):
                means[t, j, a] = paths[row, a]
                for b in range(a, 4):
                    covs[t, j, a, b] = paths[row, c] - paths[row, a] * paths[row, b]
                    c += 1
    return loglike
