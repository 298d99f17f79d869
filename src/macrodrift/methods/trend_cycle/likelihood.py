"""The exact likelihood of the Gaussian trend–cycle models, compiled.

Once differenced, each is a stationary w_t with φ(L)w_t a sum of moving averages. From w's
autocovariances the Chandrasekhar recursions give the innovations in O(r) a step, r = max(p, q + 1).
Regression effects and the scale are concentrated out, so a search sees only

    x = (p numbers for the AR partial autocorrelations, then what the model adds):
    UC0    a             σ_η = sin a, σ_ε = cos a
    UCUR   a, b          the same, with correlation sin b
    SLOPE  a, s          as UC0, with slope shocks of deviation s·SLOPE_UNIT
    BN     θ_1 … θ_q     unrestricted: inverting a root leaves the likelihood as it is
    LEVEL  nothing

Every boundary of the natural parameters is thus an interior point that a search can reach.
"""

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.compiled import kernel

UC0, UCUR, SLOPE, BN, LEVEL = range(5)
SLOPE_UNIT = 0.05
# Beyond this variance of the AR part, rounding error swamps a cancelling MA root.
_LARGEST_VARIANCE = 1e9


@kernel
def autoregression(x: Floats, p: int, lags: int) -> tuple[Floats, Floats]:
    """φ(L) as (1, −φ_1, …) and its autocovariances for unit shocks, by Levinson's recursion."""
    # Arrays of one rank share one allocation routine, which is slow to compile.
    both = np.zeros((2, lags + 1))
    phi, cov = both[0], both[1]
    phi[0] = cov[0] = 1.0
    for k in range(p):
        cov[0] *= 1.0 + x[k] ** 2
    for k in range(1, lags + 1):
        if k <= p:
            partial = x[k - 1] / np.sqrt(1.0 + x[k - 1] ** 2)
            for j in range(k // 2 + 1):
                low, high = phi[j], phi[k - j]
                phi[j], phi[k - j] = low - partial * high, high - partial * low
        for j in range(1, min(k, p) + 1):
            cov[k] -= phi[j] * cov[k - j]
    return phi, cov


@kernel
def _moving_averages(model: int, x: Floats, phi: Floats, p: int, q: int) -> Floats:
    """φ(L)w_t as one polynomial in each of three independent shocks."""
    polynomials = np.zeros((3, q + 1))
    if model >= BN:
        polynomials[0, 0] = 1.0
        for j in range(q):
            polynomials[0, j + 1] = x[p + j]
        return polynomials
    trend, cycle = np.sin(x[p]), np.cos(x[p])
    angle = x[p + 1] if model == UCUR else 0.0
    for j in range(p + 1):
        polynomials[0, j] = trend * phi[j]
    for j in range(2):
        polynomials[0, j] += (1 - 2 * j) * cycle * np.sin(angle)
        polynomials[1, j] = (1 - 2 * j) * cycle * np.cos(angle)
    if model == SLOPE:
        for j in range(q, 0, -1):
            for shock in range(2):
                polynomials[shock, j] -= polynomials[shock, j - 1]
        for j in range(p + 1):
            polynomials[2, j] = x[p + 1] * SLOPE_UNIT * phi[j]
    return polynomials


@kernel
def _innovations(phi: Floats, carried: Floats, columns: Floats, gram: Floats) -> float:
    """Add Σ v_t v_t′/F_t to the lower triangle of `gram`, and return Σ log F_t.

    The rows of `carried` hold each column's state, then the gain and its change. Its last column
    is room for the innovations, and beside the gain holds F_t.
    """
    r, (n, c) = carried.shape[1] - 1, columns.shape
    states, errors, gain, change = carried, carried[:, r], carried[c], carried[c + 1]
    variance, log_det, first = gain[r], 0.0, c - 1
    for j in range(c - 2, -1, -1):
        if gram[j, j] != 0.0:
            first = j
    for t in range(n):
        # Leading columns that have been zero so far, as the dummies of later gaps are, add nothing.
        for j in range(first):
            if columns[t, j] != 0.0:
                first = j
                break
        precision = 1.0 / variance
        for j in range(first, c):
            errors[j] = columns[t, j] - states[j, 0]
            weighted, ahead = errors[j] * precision, 0.0
            for i in range(first, j + 1):
                gram[j, i] += weighted * errors[i]
            for i in range(r):
                ahead -= phi[r - i] * states[j, i]
                states[j, i] = (states[j, i + 1] if i + 1 < r else ahead) + gain[i] * weighted
        log_det += np.log(variance)
        ratio, last = change[0] * precision, 0.0
        variance -= ratio * change[0]
        for i in range(r):
            last -= phi[r - i] * change[i]
            moved = change[i + 1] if i + 1 < r else last
            gain[i], change[i] = gain[i] - ratio * moved, moved - ratio * gain[i]
    return log_det


@kernel
def _innovations_in_registers(phi: Floats, carried: Floats, columns: Floats, gram: Floats) -> float:
    """`_innovations` from the first row on, written out for r = 3 and the last three columns.

    That is six times as fast. With fewer columns, one is done twice.
    """
    n, c = columns.shape
    first, middle, end = max(c - 3, 0), max(c - 2, 0), c - 1
    p1, p2, p3 = -phi[1], -phi[2], -phi[3]
    variance, k0, k1, k2 = carried[c, 3], carried[c, 0], carried[c, 1], carried[c, 2]
    l0, l1, l2 = k0, k1, k2
    a0 = a1 = a2 = b0 = b1 = b2 = c0 = c1 = c2 = aa = ba = bb = ca = cb = cc = log_det = 0.0
    product, precision, settled = 1.0, 1.0 / variance, False
    g0, g1, g2, steady_from = k0 * precision, k1 * precision, k2 * precision, n
    for t in range(n):
        a, b, d = columns[t, first] - a0, columns[t, middle] - b0, columns[t, end] - c0
        wb, wd = b * precision, d * precision
        aa, ba, bb = aa + a * a * precision, ba + a * wb, bb + b * wb
        ca, cb, cc = ca + a * wd, cb + b * wd, cc + d * wd
        a0, a1, a2 = a1 + g0 * a, a2 + g1 * a, p1 * a2 + p2 * a1 + p3 * a0 + g2 * a
        b0, b1, b2 = b1 + g0 * b, b2 + g1 * b, p1 * b2 + p2 * b1 + p3 * b0 + g2 * b
        c0, c1, c2 = c1 + g0 * d, c2 + g1 * d, p1 * c2 + p2 * c1 + p3 * c0 + g2 * d
        if settled:
            continue
        product *= variance
        if not 1e-200 < product < 1e200:
            log_det, product = log_det + np.log(product), 1.0
        ratio, last = l0 * precision, p1 * l2 + p2 * l1 + p3 * l0
        variance -= ratio * l0
        k0, l0 = k0 - ratio * l1, l1 - ratio * k0
        k1, l1 = k1 - ratio * l2, l2 - ratio * k1
        k2, l2 = k2 - ratio * last, last - ratio * k2
        precision = 1.0 / variance
        g0, g1, g2 = k0 * precision, k1 * precision, k2 * precision
        # Later changes in the gain are of the order of this squared, and so below rounding error.
        if abs(l0) + abs(l1) + abs(l2) < 1e-8 * variance:
            settled, steady_from = True, t + 1
    log_det += (n - steady_from) * np.log(variance)
    gram[first, first], gram[middle, first], gram[middle, middle] = aa, ba, bb
    gram[end, first], gram[end, middle], gram[end, end] = ca, cb, cc
    carried[first, 0], carried[first, 1], carried[first, 2] = a0, a1, a2
    carried[middle, 0], carried[middle, 1], carried[middle, 2] = b0, b1, b2
    carried[end, 0], carried[end, 1], carried[end, 2] = c0, c1, c2
    carried[c, 0], carried[c, 1], carried[c, 2], carried[c, 3] = k0, k1, k2, variance
    carried[c + 1, 0], carried[c + 1, 1], carried[c + 1, 2] = l0, l1, l2
    return log_det + np.log(product)


@kernel
def deviance(x: Floats, model: int, p: int, missing: int, columns: Floats, factor: Floats) -> float:
    """Minus the concentrated log-likelihood, or infinity where it cannot be computed.

    `columns` holds a dummy for each of `missing` observations, which is integrated out, then the
    regressors, then the data. `factor` receives the Cholesky factor of their GLS moments.
    """
    n, c = columns.shape
    q = x.size - p if model >= BN else max(p, 1) + (model == SLOPE)
    r = max(p, q + 1, 3)
    phi, ar_cov = autoregression(x, p, r + q)
    if not ar_cov[0] < _LARGEST_VARIANCE:
        return np.inf
    polynomials = _moving_averages(model, x, phi, p, q)
    carried = np.zeros((c + 2, r + 1))
    for i in range(q + 1):
        for j in range(q + 1):
            weight = 0.0
            for shock in range(3):
                weight += polynomials[shock, i] * polynomials[shock, j]
            for lag in range(r + 1):
                # The gain starts as the autocovariances from lag 1, and F as the variance.
                carried[c, lag - 1 if lag else r] += weight * ar_cov[abs(lag + i - j)]
    for i in range(r):
        carried[c + 1, i] = carried[c, i]
    for i in range(c):
        for j in range(i + 1):
            factor[i, j] = 0.0
    # Until a gap's dummy turns on, the last three columns are all that there is.
    simple = n if r == 3 else 0
    for j in range(c - 3):
        for t in range(simple):
            if columns[t, j] != 0.0:
                simple = t
                break
    log_det = _innovations_in_registers(phi, carried, columns[:simple], factor) if simple else 0.0
    if simple < n:
        log_det += _innovations(phi, carried, columns[simple:], factor)
    for i in range(c):
        for j in range(i + 1):
            value = factor[i, j]
            for k in range(j):
                value -= factor[i, k] * factor[j, k]
            factor[i, j] = np.sqrt(value) if i == j else value / factor[j, j]
        if i < missing:
            log_det += 2.0 * np.log(factor[i, i])
    terms = n - missing
    value = 0.5 * (
        log_det + terms * (1.0 + np.log(2.0 * np.pi * factor[c - 1, c - 1] ** 2 / terms))
    )
    return value if np.isfinite(value) else np.inf
