"""`diagnose`: has the mean of a series, or its relation to X, changed?"""

from collections.abc import Callable

import numpy as np
import pandas as pd

from macrodrift.errors import InputError
from macrodrift.methods.diagnosis.cleaning import clean
from macrodrift.methods.diagnosis.constancy import Sample, constancy_pvalue, most_draws
from macrodrift.methods.diagnosis.persistence import trend_pvalue
from macrodrift.methods.diagnosis.result import Diagnosis
from macrodrift.methods.inputs.dates import label_of
from macrodrift.methods.inputs.formula import Variables, variables
from macrodrift.methods.inputs.future import Future
from macrodrift.methods.inputs.options import (
    between,
    refuse_above,
    require_observations,
    whole_number,
)
from macrodrift.methods.inputs.regression import OWN_CONSTANT, regression
from macrodrift.methods.numerics.arrays import Data

_FEWEST, _FOR_EACH_REGRESSOR = 20, 6
_SMALLEST_LEVEL = 0.001


def diagnose(
    y: Data, X: Data = None, *, level: float = 0.05, seed: int = 0, data: pd.DataFrame | None = None
) -> Diagnosis:
    """Test whether the mean of y, or its regression on X and a constant, has changed, and say how.

    The other methods answer a question under its assumptions. This one first sets outliers aside
    and allows for seasonal means, autocorrelation and changing variance. It needs no tuning, and
    passes over missing values.

    Parameters
    ----------
    y
        The series, or a formula such as `"y ~ x + C(quarter)"`.
    X
        Regressors, all of whose coefficients may change. They may include lags of y.
    level
        The share of stable series in which a change is reported, at least 0.001 and below 0.5.
    seed
        Of the bootstrap.
    data
        The variables of a formula.

    Returns
    -------
    Diagnosis
        Its summary says what was found and what cannot be told.

    Notes
    -----
    The errors must be stationary. Where they may not be, the result has `near_unit_root`, and
    "stable" then means only that nothing can be said.

    References
    ----------
    The manual's page on `diagnose` has the method, and its measured false alarms and power.

    Examples
    --------
    >>> found = md.diagnose(400 * np.log(md.datasets.load("us_gdp")).diff())
    >>> found.kind, [str(date) for date in found.outliers]
    ('stable', ['2020Q2', '2020Q3'])
    """
    return diagnosed(variables(y, X, data), level, seed, constancy_pvalue)


def diagnosed(
    given: Variables, level: float, seed: int, test: Callable[[Sample, float, int], float]
) -> Diagnosis:
    """`test` gives the p-value. A survey has a quicker one, and a forecast needs none."""
    if not given.constant:
        raise InputError("diagnose always has a constant. Leave it in the formula.")
    if between("level", level, 0.0, 0.5) < _SMALLEST_LEVEL:
        raise InputError(f"level must be at least {_SMALLEST_LEVEL:g}, not {level!r}.")
    given = given._replace(X=without_constant(given.X))
    try:
        model = regression(given.y, given.X, allow_missing=True)
    except InputError as error:
        advice = "The constant is always there, so leave one of a full set of dummies out."
        raise InputError(str(error).replace(OWN_CONSTANT, advice)) from None
    n, k = model.X.shape
    need = _FEWEST + _FOR_EACH_REGRESSOR * (k - 1)
    require_observations(model.observed.sum(), need, f"a diagnosis of {k} coefficient(s)")
    refuse_above(n * k, 100_000, "observations times coefficients", "time grows with its square")
    cleaned, seed = clean(model), whole_number("seed", seed)
    sample, trend = cleaned.sample, trend_pvalue(cleaned.sample)
    if trend >= level and sample.tested.ssr < 1e-16 * (sample.residuals @ sample.residuals):
        raise InputError("y repeats itself exactly: there is no noise to test a change against.")
    pvalue = min(test(sample, level, seed), max(trend, 1 / (most_draws(level) + 1)))
    return Diagnosis(
        changed=bool(pvalue < level),
        pvalue=pvalue,
        level=level,
        outliers=[label_of(model.index, int(row) + 1) for row in np.flatnonzero(cleaned.outliers)],
        seasonal=cleaned.cycle is not None,
        _cleaned=cleaned,
        _future=Future.of(model, given),
        _seed=seed,
        _trending=trend < level,
        _test=test,
    )


def without_constant(X: Data) -> Data:
    """The constant is always added, so a column of ones, as from statsmodels, is not needed."""
    if isinstance(X, pd.DataFrame):
        X = X.loc[:, ~X.eq(1).all().to_numpy(dtype=bool)]
    elif isinstance(X, np.ndarray) and X.ndim == 2:
        X = X[:, ~np.asarray(X == 1).all(axis=0)]
    else:
        return None if isinstance(X, pd.Series | np.ndarray) and np.all(X == 1) else X
    return X if X.shape[1] else None
