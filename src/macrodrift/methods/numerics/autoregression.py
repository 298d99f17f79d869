"""Autoregressions u_t = a_1 u_{t−1} + … + a_p u_{t−p} + e_t, with no constant.

Dates, or lags, are the last axis. Leading axes are series or models, and broadcast.
"""

import numpy as np
from numpy.lib.stride_tricks import as_strided

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.least_squares import moments_of, solve_moments


def lagged(values: Floats, order: int) -> Floats:
    """A view of lags 0 … order on the last axis but one, for the dates that have them all."""
    shape, step = (*values.shape[:-1], order + 1, values.shape[-1] - order), values.strides[-1]
    return as_strided(values[..., order:], shape, (*values.strides[:-1], -step, step), False, False)


def autoregression(values: Floats, order: int) -> tuple[Floats, Floats]:
    """Least-squares coefficients and innovations. An innovation that needs a NaN is NaN."""
    rows = lagged(values, order)
    if np.isnan(values).any():
        rows = np.where(np.isnan(rows).any(axis=-2, keepdims=True), 0.0, rows)
    moments = moments_of(rows)
    ar = solve_moments(moments[..., 1:, 1:], moments[..., 1:, 0])
    return ar, filtered(values, ar)


def filtered(values: Floats, ar: Floats) -> Floats:
    """The innovations a(L)u. The first p observations are lost."""
    polynomial = np.concatenate([np.ones((*ar.shape[:-1], 1)), -ar], axis=-1)
    return (polynomial[..., None, :] @ lagged(values, ar.shape[-1]).copy())[..., 0, :]


def simulated(shocks: Floats, ar: Floats, start: Floats | None = None) -> Floats:
    """The inverse of `filtered`: the p values in `start`, then one for each shock.

    With no `start` the series begins from rest, and has only the latter.
    """
    order, n = ar.shape[-1], shocks.shape[-1]
    # Dates come first in memory, so that a step is one pass over all the series.
    values = np.zeros((order + n, *np.broadcast_shapes(shocks.shape[:-1], ar.shape[:-1])))
    series, weights = np.moveaxis(values, 0, -1), np.moveaxis(ar, -1, 0)[::-1].copy()
    series[..., :order], series[..., order:] = 0.0 if start is None else start, shocks
    for t in range(order, order + n):
        values[t] += np.einsum("j...,j...->...", weights, values[t - order : t])
    return np.ascontiguousarray(series[..., order:] if start is None else series)


def stationary(ar: Floats, largest: float = 0.999) -> Floats:
    """With all roots shrunk alike, if need be, until none is above `largest`."""
    order = ar.shape[-1]
    if (np.abs(ar).sum(axis=-1) < largest**order).all():
        return ar
    companion = np.eye(order, k=-1) + np.eye(order, 1) * ar[..., None, :]
    root = np.abs(np.linalg.eigvals(companion)).max(axis=-1, keepdims=True)
    return ar * (largest / np.maximum(root, largest)) ** np.arange(1, order + 1)


def from_partials(partials: Floats) -> Floats:
    """Durbin–Levinson: coefficients, stationary if each partial autocorrelation is in (−1, 1).

    The first j partials give the best predictor from j lags.
    """
    ar = np.array(partials, dtype=float)
    for j in range(1, ar.shape[-1]):
        ar[..., :j] -= ar[..., j, None] * ar[..., j - 1 :: -1]
    return ar


def to_partials(ar: Floats) -> Floats:
    partials = np.array(ar, dtype=float)
    for j in range(partials.shape[-1] - 1, 0, -1):
        head, last = partials[..., :j], partials[..., j, None]
        partials[..., :j] = (head + last * head[..., ::-1]) / (1 - last**2)
    return partials


def covariance_matrix(ar: Floats, count: int) -> Floats:
    """Of `count` values in a row, of a stationary autoregression whose shocks have variance 1."""
    lags = np.arange(count)
    partials, order = to_partials(ar), ar.shape[-1]
    found = np.zeros((*ar.shape[:-1], count + 1))
    found[..., 0] = 1 / (1 - partials**2).prod(axis=-1)
    for lag in lags[1:]:
        weights = from_partials(partials[..., :lag]) if lag < order else ar
        found[..., lag] = np.vecdot(weights, found[..., lag - 1 :: -1][..., :order])
    return found[..., abs(lags - lags[:, None])]
