"""Whether the data determine a cycle."""

import numpy as np
from scipy.special import chdtri

from macrodrift.methods.numerics.arrays import Floats

# A root within this many times 1/n of 1 has a half-life of about a quarter of the sample or more.
_NEAR_ONE = 3.0


def _roots(ar: Floats) -> np.ndarray:
    return np.roots(np.append(1.0, -ar))


def undamped(ar: Floats, nobs: int) -> bool:
    """On the edge of the stationary region: a swing keeps nine tenths of its size to the end."""
    return bool((np.abs(_roots(ar)) ** nobs > 0.9).any())


def chance_gain(choices: int, parameters: int, frequencies: int) -> float:
    """The rise in log-likelihood that a cycle fitted to a random walk exceeds about once in twenty.

    Beside the usual χ², each frequency that the model is free to choose picks the best of about
    `choices` bumps in the periodogram, whose height grows as the log of their number. The 20 is
    fitted to simulations.
    """
    chi_square = chdtri(max(parameters, 1), 0.05)
    return float(chi_square / 2 + frequencies * max(np.log(choices / 20), 0.0))


def doubt(ar: Floats, nobs: int, gain: float, chance: float) -> str:
    """Why the cycle is not identified, or "". `gain` is over the same trend without a cycle."""
    if gain < chance:
        return (
            f"it raises the log-likelihood by {max(gain, 0):.1f} over the trend alone, where noise "
            f"can give {chance:.1f}, so its size and period may be chance"
        )
    if (np.abs(1 - _roots(ar)) < _NEAR_ONE / nobs).any():
        return "it is so persistent that it cannot be told from the trend"
    return ""
