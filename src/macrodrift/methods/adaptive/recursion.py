"""McCulloch's information filter (equations 25–32), kept as a square root.

    W_t = J_t W_{t−1} + x_t′x_t/h_t,    M_t = J_t M_{t−1} + 1/h_t,    J_t = 1/(1 + ρ h_t M_{t−1})

h_t is the error variance up to scale, and h_t M_t the effective sample size T_t. With h_t = 1 this
is the paper's filter. Givens rotations update W's triangular root, which starts at zero: a row that
adds a new direction is absorbed, and any other leaves its standardised forecast error behind.
"""

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.compiled import kernel

# What is left of a row in some direction is rounding error below this share of its size. Taken for
# data, it would swamp a direction whose information has faded, as a past dummy's does.
_NEGLIGIBLE = 1e-10
# Information stops fading here, short of underflow.
_FAINTEST = 1e-140


@kernel
def sweep(
    rows: Floats, k: int, rho: float, fixed_decay: float, garch: Floats, path: Floats, roots: Floats
) -> tuple[Floats, float, int]:
    """Filter the outcomes in rows[:, k:] on the regressors in rows[:, :k]. NaN marks a missing row.

    Returns each outcome's sum of squared errors, the sum of their log variances, and their number.
    `fixed_decay`, if positive, replaces J_t. `garch` is (ω, α, β) or empty.
    path[t] holds h_t on entry, or h_1 alone under GARCH, and receives J_t, T_t and the first
    outcome's error. `roots`, unless empty, receives each date's root of W beside its outcomes.
    """
    n, width = rows.shape
    root = np.zeros((k, width))
    row = np.empty(width)
    squares = np.zeros(width - k)
    mass, log_det, terms = 0.0, 0.0, 0
    for t in range(n):
        if garch.size and t:
            surprise = 1.0 if np.isnan(path[t - 1, 3]) else path[t - 1, 3] ** 2
            path[t, 0] = garch[0] + (garch[1] * surprise + garch[2]) * path[t - 1, 0]
        variance, seen = path[t, 0], not np.isnan(rows[t, k])
        decay = fixed_decay if fixed_decay > 0 else 1.0 / (1.0 + rho * variance * mass)
        mass = decay * mass + seen / variance
        shrink = np.sqrt(decay)
        weight = 1.0 / np.sqrt(variance)
        size = 0.0
        for j in range(width):
            row[j] = rows[t, j] * weight if seen else 0.0
        for j in range(k):
            size += abs(row[j])
        cosines, absorbed = 1.0, False
        for i in range(k):
            fading = shrink if root[i, i] > _FAINTEST else 1.0
            pivot, cosine, sine = fading * root[i, i], 1.0, 0.0
            if abs(row[i]) > _NEGLIGIBLE * size * cosines:
                inverse = 1.0 / np.sqrt(pivot * pivot + row[i] * row[i])
                cosine, sine, absorbed = pivot * inverse, row[i] * inverse, absorbed or pivot == 0.0
            kept, new = root[i, i:], row[i:]
            for j in range(width - i):
                old = fading * kept[j]
                kept[j], new[j] = cosine * old + sine * new[j], cosine * new[j] - sine * old
            cosines = max(cosines * cosine, _FAINTEST)
        path[t, 1], path[t, 2], path[t, 3] = decay, variance * mass, np.nan
        if seen and not absorbed:
            path[t, 3], terms = row[k], terms + 1
            log_det += np.log(variance / cosines**2)
            for j in range(width - k):
                squares[j] += row[k + j] ** 2
        if roots.size:
            for i in range(k):
                for j in range(width):
                    roots[t, i, j] = root[i, j]
    return squares, log_det, terms
