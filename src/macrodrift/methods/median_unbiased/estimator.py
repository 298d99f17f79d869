"""`median_unbiased`: the drift of a regression's coefficients, from a stability statistic."""

from functools import partial

import numpy as np
import pandas as pd

from macrodrift.errors import InputError
from macrodrift.methods.inputs.formula import variables
from macrodrift.methods.inputs.options import between, one_of, whole_number
from macrodrift.methods.inputs.regression import regression
from macrodrift.methods.inputs.sizes import refuse_above
from macrodrift.methods.median_unbiased.advice import advice
from macrodrift.methods.median_unbiased.dynamics import Sample
from macrodrift.methods.median_unbiased.likelihood_ratio import (
    draws_for,
    invert_likelihood_ratio,
)
from macrodrift.methods.median_unbiased.result import (
    LAMBDAS,
    MedianUnbiased,
    advised,
    invert_statistic,
)
from macrodrift.methods.numerics.arrays import Data, Floats
from macrodrift.methods.numerics.projection import orthonormal_basis, residuals_on
from macrodrift.methods.stability.design import Design, design_for, distributions
from macrodrift.methods.stability.statistics import (
    GENERAL_TESTS,
    POI_ALTERNATIVES,
    ar_filter,
    residual_autoregression,
)

PAPER_NOBS = 500
REPLICATIONS = 10_000


def median_unbiased(
    y: Data,
    X: Data = None,
    ar: int = 0,
    test: str = "QLR",
    level: float = 0.90,
    *,
    trim: float = 0.15,
    constant: bool = True,
    distribution: str = "sample",
    replications: int = REPLICATIONS,
    seed: int = 0,
    data: pd.DataFrame | None = None,
) -> MedianUnbiased:
    """Estimate how fast the coefficients of a regression drift, without bias towards none.

    In y_t = x_t′β_t + u_t, β_t is a random walk whose steps have covariance (λ/N)² σ² Γ⁻¹. N is the
    number of observations less `ar`, and σ² and Γ are the error variance and the regressors'
    moments after the AR filter. The estimate is the λ at which a stability statistic equals its
    median.

    Parameters
    ----------
    y
        The series, or a formula such as `"y ~ x + C(quarter)"`.
    X
        Regressors, with a row for each observation. By default only the mean is modelled.
    ar
        The order of the errors' autoregression.
    test
        "L", "MW", "EW" or "QLR", and with a constant alone "POI7" or "POI17", are the paper's
        statistics. Their AR filter is fitted under no drift, and so absorbs fast drift. "LR"
        inverts the likelihood ratio and fits the autoregression under each λ: prefer it if `ar` is
        above 0.
    level
        The coverage of the intervals.
    trim
        The share of the sample at each end in which MW, EW and QLR try no break.
    constant
        Whether to add a constant, named `const`.
    distribution
        "sample" inverts the statistic's own distribution at these regressors, with the variance and
        the AR filter estimated. "paper" inverts its distribution at 500 observations with no
        filter, as the paper does.
    replications
        Draws at each λ. "LR" refits every draw, so it takes a tenth as many, and fewer for a large
        model. The result has the number.
    seed
        Of the simulation.
    data
        The variables of a formula.

    Returns
    -------
    MedianUnbiased
        λ, the deviation of each period's step, and their intervals.

    Notes
    -----
    The errors must be stationary with one variance. For "LR", give the lags of y as `ar`, not in X.

    References
    ----------
    Stock and Watson (1998), Journal of the American Statistical Association 93, Section 2 and Table
    3.

    Examples
    --------
    >>> growth = 400 * np.log(md.datasets.load("us_gdp_2005")).diff().dropna()
    >>> md.median_unbiased(growth, replications=1000).lam_interval[0]
    0.0
    """
    y, X, constant, _ = variables(y, X, data, constant)
    one_of("test", test, (*GENERAL_TESTS, *POI_ALTERNATIVES, "LR"))
    one_of("distribution", distribution, ("sample", "paper"))
    between("level", level, 0.0, 1.0)
    replications = whole_number("replications", replications, least=100)
    seed = whole_number("seed", seed)
    model = regression(y, X, constant)
    design = design_for(model, ar, trim)
    if test in POI_ALTERNATIVES and test not in design.tests:
        raise InputError(f"{test} is defined only for a regression on a constant alone.")
    if test == "LR" and distribution == "paper":
        raise InputError('The paper has no table for LR. Leave distribution="sample".')
    refuse_above(model.X.size, 100_000, "observations times coefficients", "each is simulated")
    sample = Sample.of(model.y, model.X, design.ar)
    if test == "LR":
        draws = draws_for(sample, replications, level)
        found = invert_likelihood_ratio(sample, model.names, level, draws, seed)
    else:
        reference = design if distribution == "sample" else paper_design(model.X.shape[1], trim)
        simulated = distributions(reference, LAMBDAS, replications, seed)
        units = drift_units(model.y, model.X, design)
        found = invert_statistic(
            test,
            design.statistics(model.y)[test],
            simulated[test],
            simulated["scale"] if distribution == "sample" else None,
            float(units[0]) if units.size == 1 else pd.Series(units, model.names),
            level,
            design.nobs,
        )
    return advised(found, partial(advice, sample))


def paper_design(k: int, trim: float = 0.15) -> Design:
    """500 observations on k regressors that take turns, so their moments grow evenly."""
    return Design.of(np.eye(k)[np.arange(PAPER_NOBS) % k], 0, trim)


def drift_units(y: Floats, X: Floats, design: Design) -> Floats:
    """σ_Δβ for λ = 1: sqrt(diag(σ̂² Γ̂⁻¹))/N, which for a constant alone is σ̂/(â(1) N)."""
    coefficients = residual_autoregression(design.basis, y, design.ar)
    filtered = ar_filter(np.ascontiguousarray(np.vstack([y, X.T])), coefficients)
    basis, triangle = orthonormal_basis(filtered[1:].T)
    residuals = residuals_on(basis, filtered[0])
    variance = residuals @ residuals / (design.nobs - len(basis))
    return np.sqrt(variance / design.nobs) * np.linalg.norm(np.linalg.inv(triangle), axis=1)
