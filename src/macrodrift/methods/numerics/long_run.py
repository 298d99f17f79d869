"""Long-run covariances, 2π times the spectrum at zero. Arrays are (…, dates, series)."""

import numpy as np

from macrodrift.errors import InputError
from macrodrift.methods.inputs.options import one_of, require_observations, whole_number
from macrodrift.methods.numerics.arrays import Floats


def fit_var(Z: Floats, lags: int) -> tuple[Floats, Floats]:
    """A VAR with a constant by OLS: its lag matrices (…, lags, k, k) and its errors' covariance."""
    n, k = Z.shape[-2:]
    stacked = np.concatenate([Z[..., lags - lag : n - lag, :] for lag in range(lags + 1)], axis=-1)
    stacked = stacked - stacked.mean(axis=-2, keepdims=True)
    moments = stacked.mT @ stacked
    slopes = np.linalg.solve(moments[..., k:, k:], moments[..., k:, :k])
    cov = (moments[..., :k, :k] - moments[..., :k, k:] @ slopes) / (n - lags - k * lags - 1)
    return slopes.reshape(*Z.shape[:-2], lags, k, k).mT, cov


def var_covariance(Z: Floats, lags: int) -> Floats:
    matrices, cov = fit_var(Z, lags)
    impact = np.linalg.inv(np.eye(Z.shape[-1]) - matrices.sum(axis=-3))
    return impact @ cov @ impact.mT


def kernel_covariance(Z: Floats, lags: int) -> Floats:
    """Newey and West's, with Bartlett weights."""
    centred, n = Z - Z.mean(axis=-2, keepdims=True), Z.shape[-2]
    total = centred.mT @ centred
    for lag in range(1, min(lags, n - 1) + 1):
        cross = centred[..., lag:, :].mT @ centred[..., :-lag, :]
        total += (1 - lag / (lags + 1)) * (cross + cross.mT)
    return total / n


ESTIMATORS = {"var": var_covariance, "kernel": kernel_covariance}


def bandwidth(covariance: str, lags: int | None, nobs: int) -> int | None:
    """The kernel's lags for "hc" or "hac", by Newey and West's rule if not given; else None."""
    one_of("covariance", covariance, ("ordinary", "hc", "hac"))
    if covariance == "hac":
        lags = int(4 * (nobs / 100) ** (2 / 9)) if lags is None else whole_number("lags", lags)
        require_observations(nobs, lags + 1, f"a covariance with {lags} lags")
        return lags
    if lags is not None:
        raise InputError('lags applies to covariance="hac" only.')
    return 0 if covariance == "hc" else None
