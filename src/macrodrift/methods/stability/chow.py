"""`chow_tests`: is there a break at a date that is known in advance?"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from macrodrift.errors import InputError
from macrodrift.methods.inputs.dates import count_through
from macrodrift.methods.inputs.regression import breaking_first, regression
from macrodrift.methods.numerics.arrays import Data
from macrodrift.methods.numerics.laws import f_ratio
from macrodrift.methods.numerics.least_squares import fit, split_regressors, well_scaled
from macrodrift.methods.results.hypothesis import HypothesisTest, HypothesisTests, with_caveats
from macrodrift.methods.results.independence import dependence_caveat


def chow_tests(
    y: Data,
    X: Data = None,
    *,
    break_date: Any,
    breaking: Sequence[str] | None = None,
    constant: bool = True,
) -> HypothesisTests:
    """Chow's (1960) F tests for a change after `break_date`.

    "breakpoint" lets the coefficients named in `breaking`, or all, differ afterwards. "forecast"
    asks whether the first regime predicts the rest, however short that is.
    """
    model, q = breaking_first(regression(y, X, constant), breaking)
    n, k = model.X.shape
    m = count_through(model.index, break_date)
    if not k < m < n:
        raise InputError(
            f"break_date {break_date!r} must leave over {k} observations before it, and one after."
        )
    rows = well_scaled(model)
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
        law = f_ratio(max(restrictions, 1), left)
        tests[name] = HypothesisTest.from_distribution(
            name, max(ratio, 0.0), law, f"no change after {break_date}"
        )
    residuals = alternatives["breakpoint"][0].residuals
    return HypothesisTests(with_caveats(tests, dependence_caveat, residuals, "lags of y in X"))
