"""Checking the series and the options of the reduced-rank methods."""

import numpy as np
import pandas as pd

from macrodrift.errors import InputError
from macrodrift.methods.inputs.options import between, one_of, require_observations, whole_number
from macrodrift.methods.inputs.regression import as_columns, check_values
from macrodrift.methods.inputs.sizes import refuse_above
from macrodrift.methods.numerics.arrays import Data, Floats
from macrodrift.methods.numerics.long_run import ESTIMATORS
from macrodrift.methods.numerics.projection import first_dependent_column
from macrodrift.methods.reduced_rank.distributions import Setting


def checked_series(Z: Data) -> pd.DataFrame:
    columns = as_columns(Z, "Z")
    check_values(columns, "Z", allow_missing=False)
    frame = pd.DataFrame(*columns)
    n, k = frame.shape
    if not k:
        raise InputError("Z has no columns.")
    require_observations(n, k + 10, f"a test on {k} series")
    dependent = first_dependent_column(np.column_stack([np.ones(n), frame]))
    if dependent is not None:
        raise InputError(
            f"The series are collinear: {frame.columns[dependent - 1]!r} is constant or a linear "
            "combination of those before it."
        )
    return frame


def setting_for(
    Z: Floats,
    lags: int,
    covariance: str,
    alternative: float,
    distribution: str,
    replications: int,
    seed: int,
    basis: Floats | None = None,
) -> Setting:
    one_of("covariance", covariance, tuple(ESTIMATORS))
    one_of("distribution", distribution, ("sample", "paper"))
    (n, k), lags = Z.shape, whole_number("lags", lags)
    refuse_above(k, 100, "series", "each replication solves a system in all of them")
    order = lags * (covariance == "var")
    require_observations(
        n, (k + 1) * order + max(lags, k) + 10, f"a covariance of {k} series with {lags} lags"
    )
    windows = np.hstack(
        [np.ones((n - order, 1)), *(Z[lag : n - order + lag] for lag in range(order + 1))]
    )
    if first_dependent_column(windows) is not None:
        raise InputError(
            "The series and their lags are collinear, so the long-run covariance is singular."
        )
    return Setting(
        n,
        k,
        lags,
        covariance,
        between("alternative", alternative, 0, np.inf),
        distribution,
        whole_number("replications", replications, least=100),
        whole_number("seed", seed),
        basis,
        b"" if basis is None else basis.tobytes(),
    )
