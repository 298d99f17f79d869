"""The distribution from which a stationary state starts."""

import numpy as np

from macrodrift.methods.numerics.arrays import Floats


def stationary_cov(transition: Floats, shocks: Floats) -> Floats:
    """The P for which P = T P T′ + Q. Leading axes run over models."""
    *batch, m, _ = transition.shape
    kronecker = transition[..., :, None, :, None] * transition[..., None, :, None, :]
    system = np.eye(m * m) - kronecker.reshape(*batch, m * m, m * m)
    return np.linalg.solve(system, shocks.reshape(*batch, m * m, 1)).reshape(transition.shape)
