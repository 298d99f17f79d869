"""log B: the likelihood ratio exp(½ tr S′AS), averaged over all k×r matrices S with S′S = I.

The average depends on A through its eigenvalues alone.
"""

from functools import lru_cache

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.compiled import kernel
from macrodrift.methods.simulation.streams import stream

_CONCENTRATIONS = (0, 0.5, 1, 2, 4, 8, 20, 60, 250, 2000)
_DRAWS_EACH = 200


def log_average(eigenvalues: Floats, rank: int) -> Floats:
    """For each row of eigenvalues, largest first. Exact unless 1 < rank < k − 1."""
    k = eigenvalues.shape[1]
    halves = np.ascontiguousarray(eigenvalues / 2)
    if rank == k:
        return halves.sum(axis=1)
    if rank == 1:
        return _over_sphere(halves)
    if rank == k - 1:
        # S is then fixed by the one direction that it leaves out.
        return halves.sum(axis=1) + _over_sphere(np.ascontiguousarray(-halves[:, ::-1]))
    lengths, log_weights = _directions(k, rank)
    exponents = halves @ lengths.T
    exponents += log_weights
    top = exponents.max(axis=1)
    exponents -= top[:, None]
    return top + np.log(np.exp(exponents, out=exponents).sum(axis=1))


@kernel
def _over_sphere(rows: Floats) -> Floats:
    """log E exp(Σ b_i u_i²) for u uniform on the sphere, with b_1 the largest of a row.

    That is Γ(k/2)/(2πi) ∮ e^s Π(s − b_i)^{−1/2} ds. On the parabola s = b_1 + μ(1 + 2iy − cy²)
    through the saddle point, the trapezoid rule gives eight digits from about thirty nodes. With
    many series c is below 1, which keeps the path away from their singularities.
    """
    count, k = rows.shape
    out, log_gamma = np.empty(count), 0.5 * np.log(np.pi) * (k % 2)
    for twice in range(k - 2, 0, -2):
        log_gamma += np.log(twice / 2)
    for row in range(count):
        b, mu = rows[row], 0.5
        for _ in range(8):
            first = second = 0.0
            for i in range(k):
                first += 0.5 / (mu + b[0] - b[i])
                second += 0.5 / (mu + b[0] - b[i]) ** 2
            mu += first * (first - 1.0) / second
        step = 0.22 / np.sqrt(max(mu, 1.0))
        total = 0.5
        log_peak = b[0] + mu
        for i in range(k):
            log_peak -= 0.5 * np.log(mu + b[0] - b[i])
        c = min(1.0, (20.0 / k) ** 2)
        for node in range(1, 10_000):
            y = node * step
            real, imaginary, sign = 1.0, 0.0, 1.0
            for i in range(k):
                ratio = mu / (mu + b[0] - b[i])
                u, v, above = 1.0 - c * ratio * y * y, 2.0 * ratio * y, imaginary >= 0.0
                real, imaginary = real * u - imaginary * v, real * v + imaginary * u
                # Each factor turns the product anticlockwise. Past −1 its root changes branch.
                sign = -sign if above and imaginary < 0.0 else sign
            angle = 2.0 * mu * y - 0.5 * np.arctan2(imaginary, real)
            size = (
                sign
                * np.exp(-c * mu * y * y)
                / np.sqrt(np.sqrt(real * real + imaginary * imaginary))
            )
            total += size * (np.cos(angle) - c * y * np.sin(angle))
            if abs(size) < 1e-10:
                break
        out[row] = log_gamma + log_peak + np.log(2.0 * mu * step * total / np.pi)
    return out


@lru_cache(maxsize=16)
def _directions(k: int, rank: int) -> tuple[Floats, Floats]:
    """A fixed importance sample of S: the squared lengths of its rows, and log weights.

    The draws lean toward the leading eigenvectors by several amounts (Chikuse's angular Gaussian
    distribution). Data and null use the same sample, so its error does not touch a test's size.
    """
    tilt = np.sqrt(np.maximum(np.arange(k) - rank + 1, 0) / (k - rank))
    precisions = 1 + np.outer(_CONCENTRATIONS, tilt)
    draws = stream(0, "directions").standard_normal((len(precisions), _DRAWS_EACH, k, rank))
    S = np.linalg.qr(draws / np.sqrt(precisions)[:, None, :, None])[0].reshape(-1, k, rank)
    densities = [
        rank / 2 * np.log(row).sum() - k / 2 * np.linalg.slogdet(S.mT @ (row[:, None] * S))[1]
        for row in precisions
    ]
    log_weights = -np.logaddexp.reduce(densities, axis=0)
    return (S**2).sum(axis=2), log_weights - np.logaddexp.reduce(log_weights)
