"""The L, MW, EW, QLR and POI statistics with feasible GLS (Stock and Watson 1998, Section 2).

Every statistic is a ratio of quadratic forms in the residuals. For y = noise + λ·drift each form
is a quadratic in λ, so one pair of paths gives the statistics at any number of λ.
"""

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.compiled import kernel
from macrodrift.methods.numerics.linalg import (
    dot,
    inverse_lower,
    least_squares,
    orthonormalize,
    project_out,
)
from macrodrift.methods.stability.scan import (
    break_factors,
    column_products,
    running_products,
    standardized_sums,
    wald_functionals,
    wald_statistic,
)

GENERAL_TESTS = ("L", "MW", "EW", "QLR")
POI_ALTERNATIVES = {"POI7": 7.0, "POI17": 17.0}
# Rows of the kernels' output. SCALE is the residual scale that turns λ into σ_Δβ.
SCALE, FIRST_POI = 4, 5


@kernel
def _quadratic(noise: Floats, drift: Floats) -> tuple[float, float, float]:
    return dot(noise, noise), 2.0 * dot(noise, drift), dot(drift, drift)


@kernel
def _level_innovations(noise: Floats, drift: Floats, ratio: float) -> tuple[Floats, Floats]:
    """Standardised innovations of a local level with signal-to-noise `ratio` and a diffuse start.

    Their sum of squares is the GLS one under covariance I + ratio · min(i, j).
    """
    first, second = np.zeros(noise.size), np.zeros(noise.size)
    noise_level, drift_level, variance = noise[0], drift[0], 1.0
    for t in range(1, noise.size):
        precision = 1.0 / (variance + ratio + 1.0)
        variance = 1.0 - precision
        noise_error, drift_error = noise[t] - noise_level, drift[t] - drift_level
        noise_level += variance * noise_error
        drift_level += variance * drift_error
        first[t] = noise_error * np.sqrt(precision)
        second[t] = drift_error * np.sqrt(precision)
    return first, second


@kernel
def statistics_along(
    basis: Floats,
    factors: Floats,
    noise: Floats,
    drift: Floats,
    lambdas: Floats,
    poi_ratios: Floats,
) -> Floats:
    """The statistics of noise + λ·drift, one column for each λ."""
    k, n = basis.shape
    dates = factors.shape[2]
    shortest = (n + 1 - dates) // 2
    noise = project_out(basis, noise)
    drift = project_out(basis, drift)
    noise_sums = running_products(basis, noise)
    drift_sums = running_products(basis, drift)
    ssr0, ssr1, ssr2 = _quadratic(noise, drift)
    sum0, sum1, sum2 = _quadratic(noise_sums.ravel(), drift_sums.ravel())
    a = standardized_sums(factors, noise_sums, shortest)
    b = standardized_sums(factors, drift_sums, shortest)
    fall0 = column_products(a, a)
    fall1 = column_products(a, b)
    fall2 = column_products(b, b)

    out = np.empty((FIRST_POI + poi_ratios.size, lambdas.size))
    wald = np.empty(dates)
    for i in range(lambdas.size):
        lam = lambdas[i]
        ssr = ssr0 + lam * (ssr1 + lam * ssr2)
        for d in range(dates):
            fall = fall0[d] + lam * (2.0 * fall1[d] + lam * fall2[d])
            wald[d] = wald_statistic(fall, ssr, n - 2 * k)
        out[0, i] = (sum0 + lam * (sum1 + lam * sum2)) * (n - k) / (n * ssr)
        out[1, i], out[2, i], out[3, i] = wald_functionals(wald)
        out[SCALE, i] = np.sqrt(ssr / (n - k))
    for j in range(poi_ratios.size):
        first, second = _level_innovations(noise, drift, poi_ratios[j])
        gls0, gls1, gls2 = _quadratic(first, second)
        for i in range(lambdas.size):
            lam = lambdas[i]
            ratio = (gls0 + lam * (gls1 + lam * gls2)) / (ssr0 + lam * (ssr1 + lam * ssr2))
            out[FIRST_POI + j, i] = n * (1.0 - ratio)
    return out


@kernel
def residual_autoregression(basis: Floats, y: Floats, order: int) -> Floats:
    """OLS autoregression of the regression's residuals, which need no constant of their own."""
    residuals = project_out(basis, y)
    lags = np.empty((order, y.size - order))
    for lag in range(1, order + 1):
        for t in range(y.size - order):
            lags[lag - 1, t] = residuals[order + t - lag]
    return least_squares(lags, residuals[order:])


@kernel
def ar_filter(rows: Floats, coefficients: Floats) -> Floats:
    """a(L) applied to each row. The first p observations are lost."""
    order = coefficients.size
    filtered = np.empty((rows.shape[0], rows.shape[1] - order))
    for i in range(rows.shape[0]):
        current = rows[i, order:]
        for t in range(current.size):
            filtered[i, t] = current[t]
        for lag in range(1, order + 1):
            lagged = rows[i, order - lag :]
            for t in range(current.size):
                filtered[i, t] -= coefficients[lag - 1] * lagged[t]
    return filtered


@kernel
def gls_statistics(
    basis: Floats, y: Floats, order: int, shortest: int, poi_ratios: Floats
) -> Floats:
    """The statistics after filtering y and the regressors with the residuals' AR(order) fit.

    The SCALE entry is σ̂ · sqrt(tr(Γ̂⁻¹Γ)/k), with Γ̂ the moments of the filtered regressors and
    Γ those of the raw ones. For a constant alone that is σ̂/â(1).
    """
    k, n = basis.shape
    coefficients = residual_autoregression(basis, y, order)
    filtered_basis, factor = orthonormalize(ar_filter(basis, coefficients))
    filtered = ar_filter(y.reshape(1, n), coefficients)[0]
    factors = break_factors(filtered_basis, k, shortest)
    out = statistics_along(filtered_basis, factors, filtered, filtered, np.zeros(1), poi_ratios)
    inverse = inverse_lower(factor).ravel()
    out[SCALE, 0] *= np.sqrt(dot(inverse, inverse) * (n - order) / (n * k))
    return out.ravel()


@kernel
def simulate_statistics(
    basis: Floats, draws: Floats, lambdas: Floats, order: int, shortest: int, poi_ratios: Floats
) -> Floats:
    """Statistics by replication, statistic and λ, when coefficients drift with D = I.

    draws[r, 0] is the noise of replication r and draws[r, 1:] are its coefficient increments.
    """
    k, n = basis.shape
    factors = break_factors(basis, k, shortest)
    out = np.empty((draws.shape[0], FIRST_POI + poi_ratios.size, lambdas.size))
    y = np.empty(n)
    for r in range(draws.shape[0]):
        noise = draws[r, 0]
        drift = np.zeros(n)
        for i in range(draws.shape[1] - 1):
            walk = 0.0
            for t in range(n):
                walk += draws[r, i + 1, t]
                drift[t] += basis[i, t] * walk * np.sqrt(n) / (n - order)
        if order == 0:
            values = statistics_along(basis, factors, noise, drift, lambdas, poi_ratios)
            for s in range(values.shape[0]):
                for j in range(lambdas.size):
                    out[r, s, j] = values[s, j]
            continue
        for j in range(lambdas.size):
            for t in range(n):
                y[t] = noise[t] + lambdas[j] * drift[t]
            single = gls_statistics(basis, y, order, shortest, poi_ratios)
            for s in range(single.size):
                out[r, s, j] = single[s]
    return out
