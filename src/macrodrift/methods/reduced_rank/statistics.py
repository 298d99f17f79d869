"""The matrix −D of Eliasz, Stock and Watson's Theorem 2, and the statistics made from it.

In the cosine basis −D = Σ_j w_j z_j z_j′, where z_j is a coordinate of the series after scaling by
their long-run covariance. Arrays are (…, dates, series).
"""

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.cosine import cosine_coordinates, walk_variances
from macrodrift.methods.reduced_rank.average import log_average

TESTS = ("B", "sup", "trace")
PAPER_NOBS, PAPER_ALTERNATIVE = 500, 10.0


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
    direction = scaling @ loading
    omega = 1 / np.linalg.norm(direction, axis=-1)
    return omega**2 * np.einsum("...i,...ij,...j->...", direction, matrix, direction), omega
