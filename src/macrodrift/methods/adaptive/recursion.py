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

import math
from functools import partial

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.compiled import kernel

# What is left of a row in some direction is rounding error below this share of its size. Taken for
# data, it would swamp a direction whose information has faded, as a past dummy's does.
_NEGLIGIBLE = 1e-10
# Information stops fading here, short of underflow.
_FAINTEST = 1e-140


# A usual fit takes less time in plain Python than numba takes to start.
@partial(kernel, patience=100_000, work=lambda rows, rhos, *_: rows.size * len(rhos))
def sweep(
    rows: Floats,
    rhos: Floats,
    fixed_decays: Floats,
    garch: Floats,
    path: Floats,
    roots: Floats,
    row: Floats,
    sums: Floats,
) -> None:
    """Filter the outcomes in the last columns of `rows` on the first k. NaN marks a missing row.

    At ρ = rhos[b], sums[b] receives the last T_t, u_t and h_t, then (32)'s Σ log(h_t s²_t), and each
    outcome's Σ u²_t. Date t's root goes to roots[b, t], or to the last of them. A positive fixed
    decay replaces J_t. `garch` is (ω, α, β) or empty. The rows of `path` hold h_t on entry, or h_1
    alone under GARCH, and receive the last ρ's J_t, T_t and the first outcome's u_t.
    """
    _, depth, k, width = roots.shape
    for b in range(len(rhos)):
        mass = 0.0
        for t in range(len(rows)):
            if garch.size and t:
                surprise = 1.0 if math.isnan(path[3, t - 1]) else path[3, t - 1] * path[3, t - 1]
                path[0, t] = garch[0] + (garch[1] * surprise + garch[2]) * path[0, t - 1]
            variance, seen, size = path[0, t], not math.isnan(rows[t, k]), 0.0
            decay = fixed_decays[b] or 1.0 / (1.0 + rhos[b] * variance * mass)
            mass, weight = decay * mass + seen / variance, 1.0 / math.sqrt(variance)
            for j in range(width):
                row[j] = rows[t, j] * weight if seen else 0.0
            for i in range(k):
                size += abs(row[i])
            # Equations 26 and 27, by Givens rotations of the row into √J_t times the root. They
            # leave u_t in place of y_t, and 1/s_t is the product of their cosines.
            last, now, cosines = min(t, depth) - 1, min(t, depth - 1), 1.0
            for i in range(k):
                fading = math.sqrt(decay) if roots[b, last, i, i] > _FAINTEST else 1.0
                pivot, lead, cosine, sine = fading * roots[b, last, i, i], row[i], 1.0, 0.0
                if abs(lead) > _NEGLIGIBLE * size * cosines:
                    length = math.sqrt(pivot * pivot + lead * lead)
                    # A row that brings a new direction has no forecast.
                    cosine, sine, seen = pivot / length, lead / length, seen and pivot != 0.0
                for j in range(np.uint64(i), np.uint64(width)):
                    old, new = fading * roots[b, last, i, j], row[j]
                    roots[b, now, i, j] = cosine * old + sine * new
                    row[j] = cosine * new - sine * old
                cosines = max(cosines * cosine, _FAINTEST)
            path[1, t], path[2, t] = decay, variance * mass
            path[3, t] = row[k] if seen else math.nan
            if seen:
                sums[b, 3] += math.log(variance / (cosines * cosines))
                for j in range(np.uint64(width - k)):
                    sums[b, j + np.uint64(4)] += row[j + np.uint64(k)] * row[j + np.uint64(k)]
        sums[b, 0], sums[b, 1], sums[b, 2] = path[2, -1], path[3, -1], path[0, -1]
