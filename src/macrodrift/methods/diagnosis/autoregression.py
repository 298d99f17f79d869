"""Autoregressions of residuals, which need no constant. Time is the last axis."""

import numpy as np

from macrodrift.methods.numerics.arrays import Floats

_LARGEST_ROOT = 0.999


def lagged(values: Floats, order: int) -> Floats:
    """Lags 0 … order on the last axis but one, for the dates that have them all."""
    n = values.shape[-1]
    return np.stack([values[..., order - lag : n - lag] for lag in range(order + 1)], axis=-2)


def autoregression(values: Floats, order: int) -> tuple[Floats, Floats]:
    """Least-squares coefficients and innovations, of one series or of each row."""
    rows = lagged(values, order)
    moments = rows @ rows.mT
    # A series that repeats itself exactly has collinear lags.
    ridge = (1e-13 * moments[..., :1, :1] + 1e-300) * np.eye(order)
    ar = np.linalg.solve(moments[..., 1:, 1:] + ridge, moments[..., 1:, :1])
    return ar[..., 0], rows[..., 0, :] - (ar.mT @ rows[..., 1:, :])[..., 0, :]


def stationary(ar: Floats) -> Floats:
    """With all roots shrunk alike, if need be, until the largest is just inside the unit circle."""
    if np.abs(ar).sum() < _LARGEST_ROOT ** len(ar):
        return ar
    largest = np.abs(np.roots(np.append(1.0, -ar))).max()
    return ar * min(1.0, _LARGEST_ROOT / largest) ** np.arange(1, len(ar) + 1)


def filtered(values: Floats, ar: Floats) -> Floats:
    """a(L) applied to one series or to each row. The first observations are lost."""
    return np.append(1.0, -ar) @ lagged(values, len(ar))


def unit_root_ratio(values: Floats, order: int) -> tuple[float, float]:
    """The sum of the autoregression's coefficients, and Dickey and Fuller's t for its being 1."""
    ar, innovations = autoregression(values, order)
    lags = lagged(values, order)[1:]
    variance = innovations.var() * np.linalg.pinv(lags @ lags.T, hermitian=True).sum()
    return float(ar.sum()), float((ar.sum() - 1) / np.sqrt(max(variance, 1e-300)))
