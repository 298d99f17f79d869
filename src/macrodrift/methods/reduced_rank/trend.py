"""The smoothed common trend, by GLS on a banded system."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.long_run import fit_var


def smoothed_levels(Z: Floats, loading: Floats, sigma: float, lags: int) -> Floats:
    """μ_t = μ_0 + Λ f_t given all of Z, where Δf_t has deviation sigma and Z − μ is the fitted VAR.

    This is the Kalman smoother, with μ_0 diffuse and the VAR's first values taken as given.
    """
    n, k = Z.shape
    matrices, cov = fit_var(Z, lags)
    polynomial = np.linalg.inv(np.linalg.cholesky(cov)) @ np.concatenate(
        [np.eye(k)[None], -matrices]
    )
    whiten = sum(
        sparse.kron(sparse.eye(n - lags, n, lags - lag), matrix)
        for lag, matrix in enumerate(polynomial)
    )
    # The unknowns are f_2 … f_n in units of sigma, with f_1 = 0, and then μ_0.
    walk = sparse.kron(sparse.eye(n, n - 1, -1), sigma * loading[:, None])
    levels = sparse.hstack([walk, sparse.kron(np.ones((n, 1)), np.eye(k))])
    steps = sparse.eye(n - 1, n - 1 + k) - sparse.hstack(
        [sparse.eye(n - 1, k=-1), sparse.csr_matrix((n - 1, k))]
    )
    design = whiten @ levels
    precision = (design.T @ design + steps.T @ steps).tocsc()
    return (levels @ spsolve(precision, design.T @ (whiten @ Z.ravel()))).reshape(Z.shape)
