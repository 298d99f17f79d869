"""`hansen_tests`: the stability of each coefficient, of the variance, and of all together."""

import numpy as np
import pandas as pd

from macrodrift.errors import InputError
from macrodrift.methods.inputs.formula import variables
from macrodrift.methods.inputs.options import require_observations
from macrodrift.methods.inputs.regression import regression
from macrodrift.methods.numerics.arrays import Data, Floats
from macrodrift.methods.numerics.least_squares import orthonormal_basis, residuals_on
from macrodrift.methods.numerics.null_distributions import cramer_von_mises
from macrodrift.methods.results.hypothesis import HypothesisTest, HypothesisTests, with_caveats
from macrodrift.methods.stability.caveats import regression_caveat
from macrodrift.methods.stability.robust import nyblom


def hansen_statistics(y: Floats, X: Floats) -> tuple[Floats, Floats]:
    """One for each coefficient, the variance's and the joint one, and that one's dimension.

    y and X may be stacks. A score that is always zero, as an impulse dummy's is, gives NaN and
    adds no dimension.
    """
    n, basis = y.shape[-1], orthonormal_basis(X)[0]
    residuals = _unit_mean_square(residuals_on(basis, y[..., None, :]).mT)
    scores = np.concatenate([_unit_mean_square(X) * residuals, residuals**2 - 1], axis=-1)
    sizes = (scores**2).mean(axis=-2)
    sizes[sizes <= 1e-12] = np.nan
    individual = (scores.cumsum(axis=-2) ** 2).sum(axis=-2) / (n**2 * sizes)
    joint = np.concatenate([np.sqrt(n) * basis.mT * residuals, scores[..., -1:]], axis=-1)
    cov = joint.mT @ joint / n
    dimension = np.linalg.matrix_rank(cov, hermitian=True, rtol=1e-12)
    return np.concatenate([individual, nyblom(joint, cov)[..., None]], axis=-1), dimension


def _unit_mean_square(columns: Floats) -> Floats:
    return columns / np.sqrt((columns**2).mean(axis=-2, keepdims=True))


def hansen_tests(
    y: Data, X: Data = None, *, constant: bool = True, data: pd.DataFrame | None = None
) -> HypothesisTests:
    """Test the stability of each coefficient, of the variance, and of all together.

    Parameters
    ----------
    y
        The series, or a formula such as `"y ~ x + C(quarter)"`.
    X
        Regressors, with a row for each observation. By default only the mean is modelled.
    constant
        Whether to add a constant, named `const`.
    data
        The variables of a formula.

    Returns
    -------
    HypothesisTests
        By coefficient, then "variance" and "joint". A parameter whose change could not be seen,
        such as an impulse dummy's, has no test.

    Notes
    -----
    They allow heteroskedasticity, but not autocorrelated errors or regressors with a trend.

    References
    ----------
    Hansen (1992), Journal of Policy Modeling 14.

    Examples
    --------
    >>> growth = 400 * np.log(md.datasets.load("us_gdp_2005")).diff().dropna()
    >>> md.hansen_tests("y ~ lag(y)", data=growth.to_frame("y"))["variance"].pvalue < 0.01
    True
    """
    y, X, constant, _ = variables(y, X, data, constant)
    model = regression(y, X, constant)
    k = len(model.names)
    require_observations(len(model.y), 2 * k + 6, f"Hansen's tests of {k} coefficient(s)")
    if clash := {"variance", "joint"} & set(model.names):
        raise InputError(f"Rename the regressor {clash.pop()!r}: one of the tests has that name.")
    values, dimension = hansen_statistics(model.y, model.X)
    distributions = [cramer_von_mises(1)] * (k + 1) + [cramer_von_mises(int(dimension))]
    named = zip((*model.names, "variance", "joint"), values, distributions, strict=True)
    null = "the parameter is constant"
    tests = {
        n: HypothesisTest.from_distribution(n, v, distribution, null)
        for n, v, distribution in named
        if not np.isnan(v)
    }
    return HypothesisTests(with_caveats(tests, regression_caveat, model))
