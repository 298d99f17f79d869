"""The marginal likelihood of drifting coefficients with autoregressive errors.

    y_t = x_t′β_t + u_t,   a(L)u_t = ε_t,   var(ε_t) = σ²,   var(Δβ_t) = ratio² σ² Γ⁻¹,

where Γ holds the moments of a(L)x_t, β_0 is diffuse and u_t is stationary. a(L) is given by its
partial autocorrelations. The Kalman gains depend on no outcome, so one pass of the covariances
serves thousands of simulated series, which lie side by side in columns.
"""

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.compiled import kernel
from macrodrift.methods.numerics.linalg import inverse_lower, orthonormalize
from macrodrift.methods.stability.statistics import ar_filter

# So many columns stay in the processor's cache.
_COLUMNS = 64
NUDGE = 1e-6


@kernel
def _predictors(partials: Floats) -> tuple[Floats, Floats]:
    """Durbin–Levinson: row j predicts u_t from j lags, and errs with the j-th variance."""
    p = partials.size
    weights, variances = np.zeros((p + 1, max(p, 1))), np.ones(p + 1)
    for j in range(p):
        for i in range(j):
            weights[j + 1, i] = weights[j, i] - partials[j] * weights[j, j - 1 - i]
        weights[j + 1, j] = partials[j]
        variances[p - 1 - j] = variances[p - j] / (1.0 - partials[p - 1 - j] ** 2)
    return weights, variances


@kernel
def drift_root(basis: Floats, partials: Floats) -> Floats:
    """R with R′R = Γ⁻¹/N."""
    p = partials.size
    coefficients = _predictors(partials)[0][p, :p].copy()
    return inverse_lower(orthonormalize(ar_filter(basis, coefficients))[1])


@kernel
def _gains(basis: Floats, partials: Floats, ratio: float) -> tuple[Floats, Floats]:
    """Kalman gains and innovation variances for the state (β_t, u_t, …, u_{t−p+1})."""
    (k, n), p = basis.shape, partials.size
    weights, variances = _predictors(partials)
    root, m = drift_root(basis, partials), k + max(p, 1)
    steps = np.zeros((m, m))
    for i in range(k):
        for j in range(k):
            for r in range(k):
                steps[i, j] += ratio**2 * (n - p) * root[r, i] * root[r, j]
    cov, ahead, row = np.zeros((m, m)), np.zeros((m, m)), np.zeros(m)
    gains, spreads = np.empty((n, m)), np.empty(n)
    for t in range(n):
        lags = min(t, p)
        for j in range(m):
            row[j] = 0.0
            for i in range(lags):
                row[j] += weights[lags, i] * cov[k + i, j]
        for i in range(m):
            for j in range(m):
                ahead[i, j] = cov[i - (i > k), j - (j > k)] + steps[i, j]
        for j in range(m):
            ahead[k, j] = ahead[j, k] = row[j - (j > k)]
        ahead[k, k] = variances[lags]
        for i in range(lags):
            ahead[k, k] += weights[lags, i] * row[k + i]
        for j in range(m):
            row[j] = ahead[k, j]
            for i in range(k):
                row[j] += basis[i, t] * ahead[i, j]
        spreads[t] = row[k]
        for i in range(k):
            spreads[t] += basis[i, t] * row[i]
        for i in range(m):
            gains[t, i] = row[i] / spreads[t]
            for j in range(m):
                cov[i, j] = ahead[i, j] - gains[t, i] * row[j]
    return gains, spreads


@kernel
def _innovations(
    basis: Floats, weights: Floats, gains: Floats, spreads: Floats, series: Floats, out: Floats
) -> None:
    """The standardised innovations of each column of `series`, given β_0 = 0."""
    (k, n), (p, q), width = basis.shape, (len(weights) - 1, weights.shape[1]), series.shape[1]
    # The errors' lags go round a ring, so that none has to be moved.
    betas, ring = np.zeros((k, width)), np.zeros((q, width))
    predicted, error = np.zeros(width), np.zeros(width)
    for t in range(n):
        for c in range(width):
            error[c] = series[t, c] - predicted[c]
        for i in range(k):
            loading = basis[i, t]
            for c in range(width):
                error[c] -= loading * betas[i, c]
        for i in range(k):
            gain = gains[t, i]
            for c in range(width):
                betas[i, c] += gain * error[c]
        slot, gain, weight = t % q, gains[t, k], weights[min(t + 1, p), 0]
        scale = 1.0 / np.sqrt(spreads[t])
        for c in range(width):
            current = predicted[c] + gain * error[c]
            ring[slot, c] = current
            predicted[c] = weight * current
            out[t, c] = scale * error[c]
        for i in range(1, q):
            slot, gain, weight = (t + q - i) % q, gains[t, k + i], weights[min(t + 1, p), i]
            for c in range(width):
                ring[slot, c] += gain * error[c]
                predicted[c] += weight * ring[slot, c]


@kernel
def whitener(
    basis: Floats, partials: Floats, ratio: float
) -> tuple[Floats, Floats, Floats, Floats, float]:
    """All of the filter that needs no outcome.

    That is the predictors, gains and variances; a basis of the regressors' innovations; and the
    factor that folds the likelihood's determinants into the sum of squares.
    """
    k, n = basis.shape
    weights = _predictors(partials)[0]
    gains, spreads = _gains(basis, partials, ratio)
    whitened = np.empty((n, k))
    _innovations(basis, weights, gains, spreads, basis.T.copy(), whitened)
    directions, factor = orthonormalize(whitened.T.copy())
    determinants = 0.0
    for t in range(n):
        determinants += np.log(spreads[t])
    for i in range(k):
        determinants += 2.0 * np.log(factor[i, i])
    return weights, gains, spreads, directions, np.exp(determinants / (2 * (n - k)))


@kernel
def whiten(
    basis: Floats, parts: tuple[Floats, Floats, Floats, Floats, float], series: Floats, out: Floats
) -> None:
    """Residuals with sum of squares S, where the log-likelihood is a constant − (n − k)/2 log S."""
    weights, gains, spreads, directions, factor = parts
    _innovations(basis, weights, gains, spreads, series, out)
    (k, n), width = basis.shape, series.shape[1]
    along = np.zeros((k, width))
    for t in range(n):
        for i in range(k):
            direction = directions[i, t]
            for c in range(width):
                along[i, c] += direction * out[t, c]
    for t in range(n):
        for i in range(k):
            direction, scale = directions[i, t], factor if i == k - 1 else 1.0
            for c in range(width):
                out[t, c] = scale * (out[t, c] - direction * along[i, c])


@kernel
def _unexplained(residuals: Floats) -> Floats:
    """In each column, the sum of squares of residuals[-1] after regressing it on the others."""
    size, n, width = residuals.shape
    moments = np.zeros((size, size, width))
    for t in range(n):
        for i in range(size - 1):
            for c in range(width):
                residuals[i, t, c] -= residuals[size - 1, t, c]
        for i in range(size):
            for j in range(i + 1):
                for c in range(width):
                    moments[i, j, c] += residuals[i, t, c] * residuals[j, t, c]
    for pivot in range(size - 1):
        for i in range(pivot + 1, size):
            for j in range(pivot + 1, i + 1):
                for c in range(width):
                    if moments[pivot, pivot, c] > 0.0:
                        share = moments[i, pivot, c] / moments[pivot, pivot, c]
                        moments[i, j, c] -= share * moments[j, pivot, c]
    return moments[size - 1, size - 1]


def refitted_squares(basis: Floats, partials: Floats, ratio: float, blocks: list[Floats]) -> Floats:
    """Each simulated series' S after one Gauss–Newton step in a(L) from `partials`.

    The residuals are nearly linear in a(L), so that step does almost all that a search would.
    """
    points = [*(partials + NUDGE * np.eye(partials.size)), partials]
    filters = [whitener(basis, point, ratio) for point in points]
    squares = []
    for block in blocks:
        residuals = np.empty((len(points), *block.shape))
        for parts, out in zip(filters, residuals, strict=True):
            whiten(basis, parts, block, out)
        squares.append(_unexplained(residuals))
    return np.concatenate(squares)


@kernel
def _series(basis: Floats, partials: Floats, ratio: float, draws: Floats) -> Floats:
    (k, n), p = basis.shape, partials.size
    weights, variances = _predictors(partials)
    root = drift_root(basis, partials)
    loadings = np.zeros((k, n))
    for i in range(k):
        for j in range(k):
            for t in range(n):
                loadings[i, t] += ratio * np.sqrt(n - p) * root[i, j] * basis[j, t]
    out, errors = np.empty((n, len(draws))), np.empty(n)
    for c in range(len(draws)):
        for t in range(n):
            lags = min(t, p)
            errors[t] = np.sqrt(variances[lags]) * draws[c, 0, t]
            for i in range(lags):
                errors[t] += weights[lags, i] * errors[t - 1 - i]
            out[t, c] = errors[t]
        for i in range(k):
            walk = 0.0
            for t in range(n):
                walk += draws[c, i + 1, t]
                out[t, c] += loadings[i, t] * walk
    return out


def simulated_series(basis: Floats, partials: Floats, ratio: float, draws: Floats) -> list[Floats]:
    """Blocks of columns. draws[r, 0] are series r's shocks, and draws[r, 1:] its coefficients'."""
    starts = range(0, len(draws), _COLUMNS)
    return [_series(basis, partials, ratio, draws[at : at + _COLUMNS]) for at in starts]
