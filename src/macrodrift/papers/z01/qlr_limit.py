"""Section 4.2's limit of QLR, over all break fractions and without simulation."""

import numpy as np
from scipy.linalg import eigh_tridiagonal
from scipy.special import chdtr, gammaln

from macrodrift.methods.numerics.null_distributions import Distribution

_CELLS = 200


def qlr_limit(k: int, trim: float) -> Distribution:
    """Of sup B′B/(λ(1 − λ)) for a k-dimensional bridge.

    In the time log(λ/(1 − λ)) the ratio's root is the length of a stationary Ornstein–Uhlenbeck
    process. The chance that it stays below a bound is found by finite volumes.
    """
    duration = 2 * np.log((1 - trim) / trim)

    def sf(statistic: float) -> float:
        edges = np.linspace(0, np.sqrt(statistic), _CELLS + 1)
        masses, outer = np.diff(chdtr(k, edges**2)), edges[1:]
        density = outer ** (k - 1) * np.exp((1 - k / 2) * np.log(2) - outer**2 / 2 - gammaln(k / 2))
        flows = np.append(0, density / (2 * outer[0]))
        # The bound is only half a cell from the last centre.
        flows[-1] *= 2
        rates, modes = eigh_tridiagonal(
            (flows[:-1] + flows[1:]) / masses, -flows[1:-1] / np.sqrt(masses[:-1] * masses[1:])
        )
        return float(1 - (np.sqrt(masses) @ modes) ** 2 @ np.exp(-rates * duration))

    return Distribution(sf)
