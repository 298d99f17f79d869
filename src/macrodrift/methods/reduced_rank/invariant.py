"""`reduced_rank_test`: is there drift in some few directions, whichever they are?"""

import numpy as np
import pandas as pd

from macrodrift.errors import InputError
from macrodrift.methods.inputs.formula import variables
from macrodrift.methods.inputs.options import whole_number
from macrodrift.methods.inputs.regression import regression
from macrodrift.methods.numerics.arrays import Data, Floats
from macrodrift.methods.numerics.least_squares import orthonormal_basis
from macrodrift.methods.reduced_rank.distributions import (
    Setting,
    checked_series,
    invariant_null,
    scores,
)
from macrodrift.methods.reduced_rank.statistics import (
    PAPER_ALTERNATIVE,
    TESTS,
    invariant_statistics,
)
from macrodrift.methods.results.hypothesis import HypothesisTests


def reduced_rank_test(
    Z: Data,
    rank: int = 1,
    lags: int = 4,
    *,
    X: Data = None,
    constant: bool = True,
    covariance: str = "var",
    alternative: float = PAPER_ALTERNATIVE,
    distribution: str = "sample",
    replications: int = 10_000,
    seed: int = 0,
    data: pd.DataFrame | None = None,
) -> HypothesisTests:
    """Test that the means of several series are constant, against a few common random walks.

    Parameters
    ----------
    Z
        The series, in columns. With X, one series; or a formula such as `"y ~ x"`.
    rank
        How many walks there are under the alternative.
    lags
        The order of the VAR or of the kernel.
    X
        Test the coefficients of a regression of Z on these.
    constant
        Whether that regression gets a constant.
    covariance
        The long-run covariance comes from a "var" or a Bartlett "kernel".
    alternative
        The tests are tuned to drift of γ = alternative/T.
    distribution
        "sample" simulates at this sample's size, estimating the covariance in each draw. "paper"
        uses the limit, as its Table 1 does.
    replications
        Draws for the p-values.
    seed
        Of the simulation.
    data
        The variables of a formula.

    Returns
    -------
    HypothesisTests
        The point-optimal "B", as its logarithm, "sup" and "trace".

    Notes
    -----
    Apart from the walks, the series must be stationary with one covariance.

    References
    ----------
    Eliasz, Stock and Watson (2004), Optimal tests for reduced rank time variation in regression
    coefficients and level variation in the multivariate local level model; Theorem 3 for
    regressions.

    Examples
    --------
    >>> gdp = md.datasets.load("europe")[["france_gdp", "germany_gdp", "italy_gdp"]]
    >>> growth = 100 * np.log(gdp).diff().dropna()
    >>> list(md.reduced_rank_test(growth, lags=1, replications=500))
    ['B', 'sup', 'trace']
    """
    Z, X, constant, _ = variables(Z, X, data, constant)
    basis: Floats = np.empty(0)
    if X is None:
        series = checked_series(Z).to_numpy()
    else:
        model = regression(Z, X, constant)
        basis = orthonormal_basis(model.X)[0]
        series = scores(basis, model.y)
    (n, k), options = series.shape, (alternative, distribution, replications, seed)
    setting = Setting(n, k, lags, covariance, *options, basis.tobytes())
    setting.check(series)
    if whole_number("rank", rank, least=1) > k:
        raise InputError(f"rank is {rank}, but there are only {k} series or coefficients.")
    [values] = invariant_statistics(setting.evidence(series[None])[0], rank)
    null = f"the {'means' if X is None else 'coefficients'} are constant"
    triples = zip(TESTS, values, invariant_null(setting, rank), strict=True)
    return HypothesisTests(
        {name: distribution.test(name, value, null) for name, value, distribution in triples}
    )
