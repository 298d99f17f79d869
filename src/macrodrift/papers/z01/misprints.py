"""Each misprinted formula beside the right one, on samples in which the answer is known."""

import numpy as np

from macrodrift.methods.breaks.intervals import argmax_tail
from macrodrift.methods.numerics.null_distributions import bisect, chi_square, f_ratio
from macrodrift.methods.simulation.streams import normals
from macrodrift.replication.arma import arma


def misprints(seed: int, replications: int) -> dict[str, dict[str, float]]:
    """For each formula, a number `as printed` and `corrected`, and its `target`."""
    n, first = 40, 20
    # How far a formula errs depends on the regressor, which must therefore not vary with the seed.
    X = np.column_stack([np.ones(n), np.sin(np.arange(n))])
    y = normals(seed, "z01 misprints", range(replications), n)

    def residuals(rows: slice) -> np.ndarray:
        return y[:, rows] - y[:, rows] @ X[rows] @ np.linalg.pinv(X[rows])

    def forecast_errors(end: int, ahead: slice) -> tuple[np.ndarray, np.ndarray]:
        hat = X[ahead] @ np.linalg.pinv(X[:end])
        return y[:, ahead] - y[:, :end] @ hat.T, np.eye(len(hat)) + hat @ hat.T

    ssr, early, late = (
        (residuals(r) ** 2).sum(axis=1) for r in (slice(n), slice(first), slice(first, n))
    )
    errors, middle = forecast_errors(first, slice(first, n))
    chow = [
        (errors @ m * errors).sum(axis=1) / (n - first) / (early / (first - 2))
        for m in (middle, np.linalg.inv(middle))
    ]
    error, [[variance]] = forecast_errors(3, slice(3, 4))
    printed_variance = 1 + X[3] @ np.linalg.solve(X[:4].T @ X[:4], X[3])
    sums = (residuals(slice(n))[:, :, None] * X).cumsum(axis=1)
    level = np.einsum("rti,ij,rtj->r", sums, np.linalg.inv(X.T @ X / n), sums) / (ssr / (n - 2))
    ratio = (ssr - early - late) / 2 / ((early + late) / (n - 4))
    results = {
        "chow_forecast": (
            *(np.mean(c > f_ratio(n - first, first - 2).isf(0.05)) for c in chow),
            0.05,
        ),
        "recursive_residual": (variance / printed_variance, error.var() / variance, 1.0),
        "nyblom_scale": (level.mean(), level.mean() / n**2, 2 / 6),
        "f_scale": (*(np.mean(k * ratio > chi_square(2).isf(0.05)) for k in (1, 2)), 0.05),
        "date_scale": (*_coverage(seed, replications), 0.90),
    }
    keys = ("as printed", "corrected", "target")
    return {
        name: dict(zip(keys, map(float, values), strict=True)) for name, values in results.items()
    }


def _coverage(seed: int, replications: int) -> list[float]:
    """Of a 90% interval for a shift of 1 with MA(1) errors whose a(1) is 1.8."""
    n, before = 600, np.arange(1, 600)
    y = arma(normals(seed, "z01 misprints date", range(replications), n), ma=[0.8]) + (
        np.arange(n) >= n // 2
    )
    sums = (y - y.mean(axis=1, keepdims=True)).cumsum(axis=1)[:, :-1]
    missed = np.abs((sums**2 / (before * (n - before))).argmax(axis=1) + 1 - n // 2)
    reach = bisect(lambda x: argmax_tail(x, 1.0) < 0.05)
    return [np.mean(missed <= reach * scale) for scale in (1.8, 1.8**2)]
