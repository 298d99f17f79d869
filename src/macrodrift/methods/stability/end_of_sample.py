"""`end_of_sample_test`: are the latest observations out of line with the earlier ones?"""

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from macrodrift.errors import InputError
from macrodrift.methods.inputs.formula import variables
from macrodrift.methods.inputs.options import refuse_above, require_observations, whole_number
from macrodrift.methods.inputs.regression import regression
from macrodrift.methods.numerics.arrays import Data, Floats
from macrodrift.methods.numerics.least_squares import orthonormal_basis, residuals_on
from macrodrift.methods.results.hypothesis import SIZES, HypothesisTest

# With fewer earlier windows than this, no sample could reject at 5%.
_FEWEST_WINDOWS = 20


def end_of_sample_test(
    y: Data,
    X: Data = None,
    *,
    last: int = 4,
    constant: bool = True,
    data: pd.DataFrame | None = None,
) -> HypothesisTest:
    """Test that the last few observations follow the same regression as the rest.

    Parameters
    ----------
    y
        The series, or a formula such as `"y ~ x + C(quarter)"`.
    X
        Regressors, with a row for each observation. By default only the mean is modelled.
    last
        How many observations are in doubt. Choose it before looking at them.
    constant
        Whether to add a constant, named `const`.
    data
        The variables of a formula.

    Returns
    -------
    HypothesisTest
        Andrews' S. Its p-value cannot fall below one over the number of earlier windows.

    Notes
    -----
    It compares them with every earlier window of their length, so it needs neither normal nor
    independent errors, only that these are stationary. Missing observations are passed over.

    References
    ----------
    Andrews (2003), Econometrica 71.

    Examples
    --------
    >>> growth = np.log(md.datasets.load("us_gdp")).diff()
    >>> md.end_of_sample_test(growth.loc[:"2020Q2"], last=2).pvalue < 0.01
    True
    """
    y, X, constant, _ = variables(y, X, data, constant)
    model = regression(y, X, constant, allow_missing=True)
    last = whole_number("last", last, least=1)
    seen = model.observed
    n, k = model.X[seen].shape
    need = 2 * last + max(_FEWEST_WINDOWS, 3 * k, 3 * last)
    require_observations(n, need, f"a test of the last {last}")
    refuse_above(n * k * (last + k), 5e7, "values in all windows", "each is held at once")
    basis = orthonormal_basis(model.X[seen])[0]
    statistic, earlier = window_statistics(residuals_on(basis, model.y[seen]), basis.T, last)
    return HypothesisTest(
        "S",
        statistic,
        float((1 + (earlier >= statistic).sum()) / (1 + len(earlier))),
        {size: float(np.quantile(earlier, 1 - size, method="inverted_cdf")) for size in SIZES},
        f"the last {last} observation(s) follow the same regression as the earlier ones",
    )


def window_statistics(residuals: Floats, X: Floats, m: int) -> tuple[float, Floats]:
    """S of the last m rows, and of each window before them.

    S is the squared length of Σ^(−1/2)·u projected on Σ^(−1/2)·X, where Σ is the covariance of m
    residuals in a row. An earlier window's u comes from a fit without the last m rows and without
    the window's first half, which makes it vary as much as the last one's does.
    """
    windows = sliding_window_view(residuals, m)
    values, vectors = np.linalg.eigh(windows.T @ windows / len(windows))
    if values[0] <= 1e-12 * values[-1]:
        raise InputError(f"The residuals repeat themselves exactly within {m} observations.")
    whitening = (vectors / np.sqrt(values)).T

    def statistics(errors: Floats, regressors: Floats) -> Floats:
        directions, sizes, _ = np.linalg.svd(whitening @ regressors, full_matrices=False)
        effects = (directions.mT @ whitening @ errors[..., None])[..., 0]
        return (effects**2 * (sizes > 1e-9 * sizes[..., :1])).sum(axis=-1)

    old_errors, old_X, half = residuals[:-m], X[:-m], (m + 1) // 2
    errors = sliding_window_view(old_errors, m)
    regressors = sliding_window_view(old_X, m, axis=0).mT
    left_out = regressors[:, :half]
    moments = old_X.T @ old_X - left_out.mT @ left_out
    scores = (old_X.T @ old_errors)[:, None] - left_out.mT @ errors[:, :half, None]
    refits = np.linalg.pinv(moments, 1e-10, hermitian=True) @ scores
    earlier = statistics(errors - (regressors @ refits)[..., 0], regressors)
    return float(statistics(residuals[-m:], X[-m:])), earlier
