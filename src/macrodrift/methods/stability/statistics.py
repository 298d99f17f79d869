"""The L, MW, EW, QLR and POI statistics (Stock and Watson 1998, Section 2).

Every statistic is a ratio of quadratic forms in the residuals. For y = noise + λ·drift each form
is a quadratic in λ, so one pair of paths gives the statistics at any number of λ.
"""

from collections.abc import Sequence

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.compiled import kernel
from macrodrift.methods.numerics.least_squares import moments_of, residuals_on
from macrodrift.methods.stability.scan import functionals, score_sums, standardized, wald

POI_ALTERNATIVES = {"POI7": 7.0, "POI17": 17.0}
_FEW = 8


def _level_innovations(y: Floats, ratio: float) -> Floats:
    """Standardised, of a local level with this signal-to-noise ratio and a diffuse start.

    Their sum of squares is the GLS one under covariance I + ratio · min(i, j). The filtered level
    is a weighted mean, and its first t weights sum to sinh(θt), where 2 cosh θ = 2 + ratio.
    """
    totals = np.sinh(2 * np.arcsinh(np.sqrt(ratio) / 2) * np.arange(y.shape[-1] + 1))
    levels = (np.diff(totals) * y).cumsum(axis=-1) / totals[1:]
    return (y[..., 1:] - levels[..., :-1]) * np.sqrt(totals[1:-1] / totals[2:])


@kernel
def _swept(
    falls: Floats, ssr: Floats, lambdas: Floats, freedom: int, path: Floats, out: Floats
) -> None:
    """`functionals` of the Wald path at each λ. For a table of many λ it is four times as fast."""
    for r in range(len(falls)):
        for i in range(lambdas.size):
            lam, whole, total, largest, weights = lambdas[i], ssr[r, i], 0.0, 0.0, 0.0
            for d in range(path.size):
                fall = falls[r, 0, d] + lam * (falls[r, 1, d] + lam * falls[r, 2, d])
                path[d] = freedom * fall / max(whole - fall, 1e-16 * whole)
            for d in range(path.size):
                total, largest = total + path[d], max(largest, path[d])
            for d in range(path.size):
                # exp(256 x) to 13 digits. Unlike the library's exp, this vectorises.
                x = max(path[d] - largest, -80.0) / 512
                weight = 1 + x * (1 + x / 2 * (1 + x / 3 * (1 + x / 4 * (1 + x / 5 * (1 + x / 6)))))
                for _ in range(8):
                    weight *= weight
                weights += weight
            out[0, r, i], out[2, r, i] = total / path.size, largest
            out[1, r, i] = largest / 2 + np.log(weights / path.size)


@kernel
def _falls(basis: Floats, sums: Floats, shortest: int, work: Floats, falls: Floats) -> None:
    """The squared length of `standardized`, where each sample has a basis of its own."""
    k, p, count = basis.shape[1], sums.shape[1], basis.shape[2]
    for t in range(len(falls)):
        for i in range(p):
            for j in range(k):
                for b in range(count):
                    work[0, i, j, b] += basis[t, i, b] * basis[t, j, b]
        for i in range(p if t + 1 >= shortest else 0):
            for b in range(count):
                work[1, p, i, b] = sums[t, i, b]
            for j in range(i + 1):
                for b in range(count):
                    work[1, i, j, b] = work[0, i, j, b]
                for c in range(k):
                    for b in range(count):
                        work[1, i, j, b] -= work[0, i, c, b] * work[0, j, c, b]
        for c in range(p if t + 1 >= shortest else 0):
            for b in range(count):
                inverse = 1.0 / work[1, c, c, b] if work[1, c, c, b] > 1e-13 else 0.0
                work[1, c, c, b] = inverse
                falls[t, b] += work[1, p, c, b] ** 2 * inverse
            for j in range(c + 1, p):
                for i in range(j, p + 1):
                    for b in range(count):
                        work[1, i, j, b] -= work[1, i, c, b] * work[1, j, c, b] * work[1, c, c, b]


def _quadratic(paths: Floats) -> Floats:
    """The coefficients of 1, λ and λ² in (noise + λ·drift)², or the square of a lone path."""
    if paths.shape[1] == 1:
        return paths**2
    noise, drift = paths[:, 0], paths[:, 1]
    return np.stack([noise**2, 2 * noise * drift, drift**2], axis=1)


def statistics_along(
    basis: Floats,
    paths: Floats,
    lambdas: Floats,
    breaking: int,
    shortest: int,
    poi_ratios: Sequence[float],
) -> Floats:
    """By sample, statistic and λ. paths[r, 0] is sample r's noise and paths[r, 1], if any, its drift.

    The statistics are L, MW, EW, QLR, the residuals' standard deviation, and a POI for each ratio.
    There is one orthonormal basis, or one for each sample.
    """
    (k, n), (count, parts, _) = basis.shape[-2:], paths.shape

    def squares(values: Floats) -> Floats:
        moments = moments_of(values.reshape(count, parts, -1))
        mixes = np.vander(lambdas, parts, increasing=True)
        return np.vecdot(mixes @ moments, mixes)

    residuals, basis = residuals_on(basis, paths), basis[..., None, :, :]
    ssr, sums = squares(residuals), score_sums(basis, residuals, breaking)
    if basis.ndim > 3 and count > _FEW:
        # The samples go innermost, where the processor runs them side by side.
        lanes = [np.ascontiguousarray(part[:, 0].T) for part in (basis, sums)]
        falls, work = np.zeros((n - shortest, count)), np.zeros((2, k + 1, k + 1, count))
        _falls(lanes[0], lanes[1], shortest, work, falls)
        falls = falls[shortest - 1 :].T[:, None]
    else:
        falls = _quadratic(standardized(basis, sums, shortest)).sum(axis=2)
    if parts == 1:
        found = np.array(functionals(wald(falls, ssr[..., None], n - k - breaking)))
    else:
        found = np.empty((3, *ssr.shape))
        _swept(falls, ssr, lambdas, n - k - breaking, np.empty(falls.shape[-1]), found)
    optimal = [n * (1 - squares(_level_innovations(residuals, r)) / ssr) for r in poi_ratios]
    nyblom = squares(sums) * (n - k) / (n * ssr)
    return np.stack([nyblom, *found, np.sqrt(ssr / (n - k)), *optimal], axis=1)
