"""The matrix −D of Eliasz, Stock and Watson's Theorem 2, and the statistics made from it.

In the cosine basis −D = Σ_j w_j z_j z_j′, where z_j is a coordinate of the series after scaling by
their long-run covariance. Arrays are (…, dates, series).
"""

from functools import lru_cache
from math import lgamma

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.cosine import cosine_coordinates, walk_variances
from macrodrift.methods.simulation.streams import stream

TESTS = ("B", "sup", "trace")
PAPER_NOBS, PAPER_ALTERNATIVE = 500, 10.0
_CONCENTRATIONS, _DRAWS_EACH = (0, 0.5, 1, 2, 4, 8, 20, 60, 250, 2000), 200


def frequency_weights(n: int, alternative: float) -> Floats:
    """w_j for the test that is optimal against γ = alternative/n."""
    signal = (alternative / n) ** 2 * walk_variances(n)
    return signal / (1 + signal)


def evidence(Z: Floats, long_run: Floats, alternative: float) -> tuple[Floats, Floats]:
    """−D, and the inverse root of the long-run covariance that scaled it."""
    coordinates = cosine_coordinates(Z, axis=-2)
    scaling = np.linalg.inv(np.linalg.cholesky(long_run))
    raw = (coordinates.mT * frequency_weights(Z.shape[-2], alternative)) @ coordinates
    return scaling @ raw @ scaling.mT, scaling


def invariant_statistics(matrices: Floats, rank: int) -> Floats:
    """log B, sup and trace in the columns, for each −D in a stack."""
    eigenvalues = np.linalg.eigvalsh(matrices)[:, ::-1]
    sums = eigenvalues[:, :rank].sum(axis=1), eigenvalues.sum(axis=1)
    return np.column_stack([log_average(eigenvalues, rank), *sums])


def directed_statistic(matrix: Floats, scaling: Floats, loading: Floats) -> tuple[Floats, Floats]:
    """−P′DP for a given loading Λ, and ω, the deviation of Δf for which γ = 1."""
    direction = (scaling @ loading[..., None])[..., 0]
    omega = 1 / np.linalg.norm(direction, axis=-1)
    return omega**2 * np.einsum("...i,...ij,...j->...", direction, matrix, direction), omega


def likeliest_loading(matrix: Floats, scaling: Floats) -> Floats:
    """The loading whose directed statistic is largest, with squares that add up to one."""
    loading = np.linalg.solve(scaling, np.linalg.eigh(matrix)[1][..., -1:])[..., 0]
    return loading / np.linalg.norm(loading, axis=-1, keepdims=True)


def log_average(eigenvalues: Floats, rank: int) -> Floats:
    """log B: the likelihood ratio exp(½ tr S′AS), averaged over all k×r matrices S with S′S = I.

    Each row holds the eigenvalues of one A, largest first. It is exact unless 1 < rank < k − 1.
    """
    k, halves = eigenvalues.shape[1], eigenvalues / 2
    if rank == k:
        return halves.sum(axis=1)
    if rank == 1:
        return _over_sphere(halves)
    if rank == k - 1:
        # S is then fixed by the one direction that it leaves out.
        return halves.sum(axis=1) + _over_sphere(-halves[:, ::-1])
    lengths, log_weights = _directions(k, rank)
    exponents = halves @ lengths.T + log_weights
    top = exponents.max(axis=1)
    # Single precision is five times as fast, and errs far less than the importance sample does.
    weights = np.exp(np.subtract(exponents, top[:, None], out=exponents), dtype=np.float32)
    return top + np.log(weights.sum(axis=1).astype(float))


def _over_sphere(b: Floats) -> Floats:
    """log E exp(Σ b_i u_i²) for u uniform on the sphere, with b_1 the largest of a row.

    That is Γ(k/2)/(2πi) ∮ e^s Π(s − b_i)^{−1/2} ds. On the parabola s = b_1 + μ(1 + 2iy − cy²)
    through the saddle point, the trapezoid rule gives eight digits from about thirty nodes. With
    many series c is below 1, which keeps the path away from their singularities.
    """
    k, below, mu = b.shape[1], b[:, 0] - b.T, np.full(len(b), 0.5)
    for _ in range(8):
        inverse = 1 / (mu + below)
        mu += inverse.sum(axis=0) * (inverse.sum(axis=0) / 2 - 1) / (inverse**2).sum(axis=0)
    c, step = min(1.0, (20 / k) ** 2), 0.22 / np.sqrt(np.maximum(mu, 1.0))
    y = np.arange(1, 28 / np.sqrt(c))[:, None] * step
    away = mu * y * (2j - c * y)
    product, turned = np.ones_like(away), np.zeros(away.shape, dtype=bool)
    for distance in mu + below:
        above = product.imag >= 0
        product *= 1 + away * (1 / distance)
        # Each factor turns the product anticlockwise. Past −1 its root changes branch.
        turned ^= above & (product.imag < 0)
    angle = away.imag - np.angle(product) / 2 + np.pi * turned
    heights = np.exp(away.real) / np.sqrt(np.abs(product)) * (np.cos(angle) - c * y * np.sin(angle))
    log_peak = b[:, 0] + mu - np.log(mu + below).sum(axis=0) / 2
    return lgamma(k / 2) + log_peak + np.log(mu * step * (1 + 2 * heights.sum(axis=0)) / np.pi)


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
