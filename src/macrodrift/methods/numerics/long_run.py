"""Long-run covariances, 2π times the spectrum at zero. Arrays are (…, dates, series)."""

import numpy as np

from macrodrift.errors import InputError
from macrodrift.methods.inputs.options import one_of, require_observations, whole_number
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.least_squares import moments_of

# Andrews and Monahan's bound, which keeps recolouring finite.
_LARGEST_ROOT = 0.97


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
    """Newey and West's. Products of moving sums of lags + 1 values have Bartlett's weights."""
    centred, n = Z.mT - Z.mT.mean(axis=-1, keepdims=True), Z.shape[-2]
    sums = np.zeros((*centred.shape[:-1], n + lags))
    for lag in range(lags + 1):
        sums[..., lag : lag + n] += centred
    return moments_of(sums) / (n * (lags + 1))


def automatic_covariance(Z: Floats, prewhiten: bool, units: Floats | None = None) -> Floats:
    """Andrews' (1991) quadratic spectral estimator, for one sample of scores whose mean is zero.

    prewhiten: filter by a VAR(1) first, and recolour (Andrews and Monahan 1992). A sample too short
        for that is left as it is.
    units: the bandwidth, which depends on the columns' scale, is chosen for Z @ units.
    """
    k = Z.shape[1]
    slopes: Floats = np.zeros((k, k))
    if prewhiten and len(Z) > 3 * k + 1:
        slopes = np.linalg.lstsq(Z[:-1], Z[1:], rcond=1e-8)[0]
        slopes *= _LARGEST_ROOT / max(np.abs(np.linalg.eigvals(slopes)).max(), _LARGEST_ROOT)
        Z = Z[1:] - Z[:-1] @ slopes
    n = len(Z)
    width = _andrews_bandwidth(Z if units is None else Z @ units)
    x = 1.2 * np.pi * np.arange(1, n) / max(width, 1e-8)
    weights = 3 * (np.sin(x) / x - np.cos(x)) / x**2
    # Every lag has a weight, so the weighted sum of neighbours is taken as a convolution.
    response = np.fft.rfft(np.concatenate([[1.0], weights, [0.0], weights[::-1]]))
    smoothed = np.fft.irfft(response[:, None] * np.fft.rfft(Z, 2 * n, axis=0), axis=0)[:n]
    impact = np.linalg.inv(np.eye(k) - slopes)
    return impact.T @ (Z.T @ smoothed) @ impact / max(n - k, 1)


def _andrews_bandwidth(Z: Floats) -> float:
    """From an AR(1) for each column, all weighted alike."""
    Z = Z / max(np.abs(Z).max(), 1e-300)
    roots = (Z[1:] * Z[:-1]).sum(axis=0) / np.maximum((Z[:-1] ** 2).sum(axis=0), 1e-300)
    roots = np.clip(roots, -_LARGEST_ROOT, _LARGEST_ROOT)
    spectra = (((Z[1:] - roots * Z[:-1]) ** 2).sum(axis=0) / (1 - roots) ** 2) ** 2
    curvature = spectra @ (4 * roots**2 / (1 - roots) ** 4) / max(spectra.sum(), 1e-300)
    return float(1.3221 * (curvature * len(Z)) ** 0.2)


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
