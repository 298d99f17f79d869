"""Weights that even out the size of the shocks."""

import numpy as np

from macrodrift.methods.diagnosis.evidence import log_sum, waves
from macrodrift.methods.numerics.arrays import Floats

# How fast the size of the shocks may drift, as Stock and Watson's λ, and the prior of each speed.
_LAMBDAS, _PRIOR = np.array([0.0, 8.0, 16.0, 32.0, 64.0]), np.array([0.8, 0.05, 0.05, 0.05, 0.05])
_WAVES = 24
# The typical shock is taken to be within this factor of its average.
_REACH = 5.0


def volatility_weights(shocks: Floats) -> Floats:
    """One over the typical shock at each date, which follows a random walk of unknown speed.

    It is estimated from fourth roots of the squares, on which an outlier has little effect.
    """
    roots, n = np.sqrt(np.abs(shocks)) + 1e-150, len(shocks)
    roots = roots / roots.mean() - 1
    slow = waves(min(_WAVES, n // 4), n)
    loadings = slow @ roots / n
    variances = (_LAMBDAS[:, None] / (np.pi * np.arange(1, len(slow) + 1))) ** 2
    shares = variances / (1 + variances)
    left = np.maximum(np.mean(roots**2) - shares @ loadings**2, 1e-300)
    logs = np.log(_PRIOR) - (np.log1p(variances).sum(axis=1) + n * np.log(left)) / 2
    typical = 1 + (np.exp(logs - log_sum(logs)) @ shares * loadings) @ slow
    return np.clip(typical, _REACH**-0.5, _REACH**0.5) ** -2
