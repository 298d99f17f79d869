"""Section 3: do the tests behave in a regression as Theorem 3 says, in samples of a usual size?"""

from collections import Counter

import numpy as np
import pandas as pd

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.least_squares import orthonormal_basis, residuals_on
from macrodrift.methods.numerics.long_run import var_covariance
from macrodrift.methods.reduced_rank.distributions import scores
from macrodrift.methods.reduced_rank.statistics import PAPER_ALTERNATIVE, evidence
from macrodrift.methods.simulation.streams import normal_blocks, normals
from macrodrift.papers.esw04.design import REGRESSION_DRIFTS, REGRESSION_NOBS, REGRESSORS
from macrodrift.papers.esw04.power import SIZE
from macrodrift.replication.counts import lookup


def rejections(nulls: pd.DataFrame, seed: int, replications: int) -> pd.DataFrame:
    """Of the sup test at Table 1's 5% value, when one slope drifts by g/T a period."""
    critical = lookup(nulls, "sup").distribution.quantile(1 - SIZE)[REGRESSORS - 1]
    rejected: Counter[tuple[str, int, int]] = Counter()
    for nobs in REGRESSION_NOBS:
        X = normals(seed, "esw04 regressors", range(1), nobs, REGRESSORS)[0]
        X[:, 0] = 1.0
        basis = orthonormal_basis(X)[0]
        for draws in normal_blocks(seed, "esw04 regression", range(replications), 2, nobs):
            # The last regressor, made orthogonal to the others and given a mean square of 1.
            drift = np.sqrt(nobs) * basis[-1] * draws[:, 1].cumsum(axis=1) / nobs
            for g in REGRESSION_DRIFTS:
                for covariance, values in sup_statistics(basis, draws[:, 0] + g * drift).items():
                    rejected[covariance, nobs, g] += int((values > critical).sum())
    rows = [(*key, count / replications) for key, count in rejected.items()]
    return pd.DataFrame(rows, columns=["covariance", "nobs", "g", "rate"])


def sup_statistics(basis: Floats, y: Floats) -> dict[str, Floats]:
    """For each row of y, with Theorem 3(a)'s covariance and with one from the scores, as in 3(b)."""
    k, nobs = basis.shape
    Z = scores(basis, y)
    variances = (residuals_on(basis, y) ** 2).sum(axis=1) / (nobs - k)
    covariances = {
        "classical": variances[:, None, None] * np.eye(k) / nobs,
        "robust": var_covariance(Z, 0),
    }
    return {
        name: np.linalg.eigvalsh(evidence(Z, covariance, PAPER_ALTERNATIVE)[0])[:, -1]
        for name, covariance in covariances.items()
    }
