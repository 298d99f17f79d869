"""`chow_tests`: is there a break at a date that is known in advance?"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from macrodrift.errors import InputError
from macrodrift.methods.inputs.dates import count_through
from macrodrift.methods.inputs.formula import variables
from macrodrift.methods.inputs.regression import breaking_first, regression
from macrodrift.methods.numerics.arrays import Data
from macrodrift.methods.numerics.least_squares import fit, split_regressors, well_scaled
from macrodrift.methods.numerics.null_distributions import f_ratio
from macrodrift.methods.results.hypothesis import HypothesisTest, HypothesisTests, with_caveats
from macrodrift.methods.results.independence import dependence_caveat


def chow_tests(
    y: Data,
    X: Data = None,
    *,
    break_date: Any,
    breaking: Sequence[str] | None = None,
    constant: bool = True,
    data: pd.DataFrame | None = None,
) -> HypothesisTests:
    """Test for a change after a date that is known in advance.

    Parameters
    ----------
    y
        The series, or a formula such as `"y ~ x + C(quarter)"`.
    X
        Regressors, with a row for each observation. By default only the mean is modelled.
    break_date
        The last observation of the old regime: a label, or a count from 1 for an array.
    breaking
        The names of the coefficients that may change, if not all.
    constant
        Whether to add a constant, named `const`.
    data
        The variables of a formula.

    Returns
    -------
    HypothesisTests
        Two F tests. "breakpoint" lets the coefficients differ afterwards. "forecast" asks whether
        the first regime predicts the rest, however short that is.

    Notes
    -----
    They are exact for independent normal errors with one variance. A date chosen by looking at the
    data makes them reject too often.

    References
    ----------
    Chow (1960), Econometrica 28.

    Examples
    --------
    >>> growth = 400 * np.log(md.datasets.load("us_gdp_2005")).diff().dropna()
    >>> round(md.chow_tests(growth, break_date="1973Q1")["breakpoint"].pvalue, 1)
    0.1
    """
    y, X, constant, _ = variables(y, X, data, constant)
    model, q = breaking_first(regression(y, X, constant), breaking)
    n, k = model.X.shape
    m = count_through(model.index, break_date)
    if not k < m < n:
        raise InputError(
            f"break_date {break_date!r} must leave over {k} observations before it, and one after."
        )
    rows = well_scaled(model.y, model.X)
    total = fit(rows[:, -1], rows[:, :-1]).ssr
    alternatives = {
        "breakpoint": (fit(rows[:, -1], split_regressors(rows[:, :-1], q, [m])), n),
        "forecast": (fit(rows[:m, -1], rows[:m, :-1]), m),
    }
    tests = {}
    for name, (free, used) in alternatives.items():
        left = used - free.rank
        restrictions = n - k - left
        ratio = (total - free.ssr) / max(restrictions, 1) / np.maximum(free.ssr / left, 1e-300)
        distribution = f_ratio(max(restrictions, 1), left)
        tests[name] = HypothesisTest.from_distribution(
            name, max(ratio, 0.0), distribution, f"no change after {break_date}"
        )
    residuals = alternatives["breakpoint"][0].residuals
    return HypothesisTests(with_caveats(tests, dependence_caveat, residuals, "lags of y in X"))
