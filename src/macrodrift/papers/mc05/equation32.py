"""Evidence on equation 32: which of its two forms nests the local-level model."""

import numpy as np
import pandas as pd
from scipy.linalg import toeplitz

from macrodrift.methods.adaptive.estimator import adaptive_least_squares
from macrodrift.methods.numerics.arrays import Floats

# Any value above zero tells the forms apart.
NESTING_RHO = 0.1


def nesting_gaps(y: Floats) -> dict[str, float]:
    """How far each form's log-likelihood is from the exact one of the differences, an MA(1)."""
    changes = np.diff(y)
    root = np.linalg.cholesky(toeplitz(np.r_[2 + NESTING_RHO, -1, np.zeros(len(changes) - 2)]))
    exact = _loglike(np.linalg.solve(root, changes) * np.diag(root), np.diag(root) ** 2)

    fit = adaptive_least_squares(pd.Series(y), rho=NESTING_RHO)
    errors = y[1:] - fit.filtered.to_numpy()[:-1, 0]
    sizes = fit.effective_sizes.to_numpy()
    forms = {"derived gap": sizes[:-1], "printed gap": sizes[1:]}
    return {
        name: abs(_loglike(errors, 1 + (1 + NESTING_RHO * size) / sizes[:-1]) - exact)
        for name, size in forms.items()
    }


def _loglike(errors: Floats, variances: Floats) -> float:
    """The variances are known up to a common scale, which is estimated."""
    scale = np.mean(errors**2 / variances)
    return float(-0.5 * np.sum(np.log(2 * np.pi * scale * variances) + 1))
