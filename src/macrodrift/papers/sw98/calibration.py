"""Beyond the paper: is the library's estimator median-unbiased, and do its intervals cover?"""

import numpy as np
import pandas as pd

from macrodrift.methods.median_unbiased.estimator import REPLICATIONS, paper_design
from macrodrift.methods.median_unbiased.inversion import LAMBDAS, Lookup
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.simulation.streams import normals, share
from macrodrift.methods.stability.design import Design, distributions
from macrodrift.replication.arma import arma

NOBS = 200
TRUE_LAMBDAS = (2, 4, 8, 14, 25, 40, 80, 150)
AR_COEFFICIENT = 0.5


def _regressors(seed: int, count: int) -> Floats:
    X = normals(seed, "calibration regressors", range(1), NOBS, count)[0]
    X[:, 0] = 1.0
    return X


def qlr_draws(
    seed: int, replications: int, regressors: int, ar: int, shards: int = 1, shard: int = 1
) -> pd.DataFrame:
    """The QLR statistic of fresh samples, with a column for each true λ."""
    X, own = _regressors(seed, regressors), share(replications, shard, shards)
    design = Design.of(X, ar)
    noise, drift = _paths(X, ar, normals(seed, "calibration", own, NOBS, 1 + regressors))
    found = design.along(np.stack([noise, drift], axis=1), np.array(TRUE_LAMBDAS, dtype=float))
    return pd.DataFrame(found[:, design.columns.index("QLR")], columns=list(map(str, TRUE_LAMBDAS)))


def study(
    seed: int, replications: int, regressors: int, ar: int, qlr: pd.DataFrame | None = None
) -> pd.DataFrame:
    """Estimates from `qlr_draws`, by both of the distributions that the library offers."""
    qlr = qlr_draws(seed, replications, regressors, ar) if qlr is None else qlr
    design = Design.of(_regressors(seed, regressors), ar)
    draws = min(REPLICATIONS, 5 * replications)
    lookups = {
        name: Lookup(np.array(LAMBDAS), distributions(reference, LAMBDAS, draws, seed)["QLR"])
        for name, reference in (
            ("sample", design),
            ("paper", paper_design(regressors)),
        )
    }
    rows = []
    for lam in TRUE_LAMBDAS:
        statistics = qlr[str(lam)].to_numpy(float)
        for name, lookup in lookups.items():
            low, high = lookup.interval(statistics, 0.90)
            below = lookup.estimate(statistics) < lam
            covered = (low <= lam) & (lam <= high)
            shares = below.mean(), covered.mean(), np.isinf(high).mean()
            rows.append((regressors, ar, name, lam, replications, *shares))
    names = ["regressors", "ar", "distribution", "lambda", "replications"]
    return pd.DataFrame(rows, columns=[*names, "below", "covered", "open"])


def _paths(X: Floats, ar: int, draws: Floats) -> tuple[Floats, Floats]:
    """The errors, and x_t′β_t for λ = 1 with the increments' covariance Γ⁻¹/N², that is D = I."""
    root = AR_COEFFICIENT if ar else 0.0
    noise = draws[:, :, 0].copy()
    noise[:, 0] /= np.sqrt(1 - root**2)
    filtered = X[1:] - root * X[:-1]
    factor = np.linalg.cholesky(np.linalg.inv(filtered.T @ filtered / len(filtered)))
    coefficients = draws[:, :, 1:].cumsum(axis=1) @ factor.T / (NOBS - ar)
    return arma(noise, [root]), (coefficients * X).sum(axis=2)
