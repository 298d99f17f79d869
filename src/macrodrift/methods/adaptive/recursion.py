"""McCulloch's (2005) information filter, kept as a square root.

    J_t = 1/(1 + ρ T_{t−1})                         the decay, as in (11)
    T_t = J_t T_{t−1} + 1                           (8)
    z_t = J_t z_{t−1} + x_t′y_t                     (26)
    W_t = J_t W_{t−1} + x_t′x_t                     (27)
    b_t = W_t⁻¹ z_t,    z_0 = 0,    W_0 = 0         (25), (31)
    s²_t = x_t W_{t−1}⁻¹ x_t′/J_t + 1               (32), which prints T_t for T_{t−1}
    u_t = (y_t − x_t b_{t−1})/s_t                   (33)

The filter keeps a `root` (R, r), with R triangular, R′R = W and R′r = z.

Beyond the paper, the error's variance may be h_t times a constant. Each row is then divided by
√h_t, and the mass M_t = J_t M_{t−1} + 1/h_t gives T_t = h_t M_t and J_t = 1/(1 + ρ h_t M_{t−1}).
"""

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.compiled import kernel
from macrodrift.methods.numerics.inlined import inlined

# What is left of a row in some direction is rounding error below this share of its size. Taken for
# data, it would swamp a direction whose information has faded, as a past dummy's does.
_NEGLIGIBLE = 1e-10
# Information stops fading here, short of underflow.
_FAINTEST = 1e-140


@inlined
def _add_row(root: Floats, row: Floats, decay: float) -> float:
    """Equations 26 and 27, by Givens rotations of the row (x_t, y_t) into √J_t times the root.

    Leaves u_t in place of y_t and returns 1/s_t, the product of the cosines. A row that brings a
    new direction has no forecast, and returns 0.
    """
    k, width = root.shape
    shrink, size = np.sqrt(decay), 0.0
    for j in range(k):
        size += abs(row[j])
    cosines, new_direction = 1.0, False
    for i in range(k):
        fading = shrink if root[i, i] > _FAINTEST else 1.0
        pivot, cosine, sine = fading * root[i, i], 1.0, 0.0
        if abs(row[i]) > _NEGLIGIBLE * size * cosines:
            inverse = 1.0 / np.sqrt(pivot * pivot + row[i] * row[i])
            cosine, sine = pivot * inverse, row[i] * inverse
            new_direction |= pivot == 0.0
        kept, new = root[i, i:], row[i:]
        for j in range(width - i):
            old = fading * kept[j]
            kept[j], new[j] = cosine * old + sine * new[j], cosine * new[j] - sine * old
        cosines = max(cosines * cosine, _FAINTEST)
    return 0.0 if new_direction else cosines


@kernel
def sweep(
    rows: Floats, k: int, rho: float, fixed_decay: float, garch: Floats, path: Floats, roots: Floats
) -> tuple[Floats, float, int]:
    """Filter the outcomes in rows[:, k:] on the regressors in rows[:, :k]. NaN marks a missing row.

    Returns the parts of (32)'s likelihood: each outcome's Σ u²_t, Σ log(h_t s²_t), and the number
    of terms. `fixed_decay`, if positive, replaces J_t. `garch` is (ω, α, β) or empty.
    The rows of `path` hold h_t on entry, or h_1 alone under GARCH, and receive J_t, T_t and the
    first outcome's u_t. `roots`, unless empty, receives each date's root.
    """
    n, width = rows.shape
    variances, decays, sizes, errors = path[0], path[1], path[2], path[3]
    root, row = np.zeros((k, width)), np.empty(width)
    squares = np.zeros(width - k)
    mass, log_det, terms = 0.0, 0.0, 0
    for t in range(n):
        if garch.size and t:
            omega, alpha, beta = garch[0], garch[1], garch[2]
            surprise = 1.0 if np.isnan(errors[t - 1]) else errors[t - 1] ** 2
            variances[t] = omega + (alpha * surprise + beta) * variances[t - 1]
        variance, seen = variances[t], not np.isnan(rows[t, k])
        decay = fixed_decay if fixed_decay > 0 else 1.0 / (1.0 + rho * variance * mass)
        mass = decay * mass + seen / variance
        weight = 1.0 / np.sqrt(variance)
        for j in range(width):
            row[j] = rows[t, j] * weight if seen else 0.0
        inverse_spread = _add_row(root, row, decay)
        decays[t], sizes[t], errors[t] = decay, variance * mass, np.nan
        if seen and inverse_spread != 0.0:
            errors[t], terms = row[k], terms + 1
            log_det += np.log(variance / inverse_spread**2)
            for j in range(width - k):
                squares[j] += row[k + j] ** 2
        if roots.size:
            for i in range(k):
                for j in range(width):
                    roots[t, i, j] = root[i, j]
    return squares, log_det, terms
