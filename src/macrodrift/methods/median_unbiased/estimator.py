"""`median_unbiased`: the drift of a regression's coefficients, from a stability statistic."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from macrodrift.errors import InputError
from macrodrift.methods.inputs.formula import variables
from macrodrift.methods.inputs.options import between, one_of, refuse_above, whole_number
from macrodrift.methods.inputs.regression import Regression, as_columns, chosen_columns, regression
from macrodrift.methods.inputs.standardized import Standardized
from macrodrift.methods.median_unbiased.inversion import LAMBDAS
from macrodrift.methods.median_unbiased.likelihood_ratio import invert_likelihood_ratio
from macrodrift.methods.median_unbiased.profile import SharedDrift
from macrodrift.methods.median_unbiased.result import MedianUnbiased, invert_statistic
from macrodrift.methods.numerics.arrays import Data, Floats
from macrodrift.methods.numerics.autoregression import autoregression, filtered
from macrodrift.methods.numerics.least_squares import cholesky, fit, orthonormal_basis
from macrodrift.methods.stability.design import Design, design_for, distributions
from macrodrift.methods.stability.scan import GENERAL_TESTS
from macrodrift.methods.stability.statistics import POI_ALTERNATIVES
from macrodrift.methods.statespace.bands import Posterior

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
    drifting: Sequence[str] | None = None,
    drift_covariance: Data = None,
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
    drifting
        The names of the coefficients that drift, if not all. Γ is then that of their regressors.
    drift_covariance
        In place of Γ⁻¹, a covariance of the coefficients' steps, with the constant first. Only its
        proportions matter: it is scaled so that the nonzero eigenvalues of its product with Γ
        average one.

    Returns
    -------
    MedianUnbiased
        λ, the deviation of each period's step, their intervals, and the coefficients' `bands`.

    Notes
    -----
    The errors must be stationary with one variance. For "LR", give the lags of y as `ar`, not in X.

    Missing observations are allowed, and the coefficients drift on through them. "LR" and the bands
    treat them exactly. The other statistics are those of the remaining observations, closed up.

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
    sample = regression(y, X, constant, allow_missing=True)
    seen = sample.observed
    closed_up = Regression(sample.y[seen], sample.X[seen], sample.names, sample.index[seen])
    design = design_for(closed_up, ar, trim)
    if test in POI_ALTERNATIVES and test not in design.tests:
        raise InputError(f"{test} is defined only for a regression on a constant alone.")
    if test == "LR" and distribution == "paper":
        raise InputError('The paper has no table for LR. Leave distribution="sample".')
    spacing = (1, *np.diff(np.flatnonzero(seen)).tolist())
    if max(spacing) > 1 and distribution == "paper":
        raise InputError('The paper\'s table does not allow for gaps. Leave distribution="sample".')
    refuse_above(sample.X.size, 100_000, "observations times coefficients", "each is simulated")
    model = SharedDrift(
        Standardized.of(sample), ar=design.ar, shape=_shape(sample, drifting, drift_covariance)
    )
    if test == "LR":
        found = invert_likelihood_ratio(model, level, replications, seed)
    else:
        reference = design if distribution == "sample" else paper_design(len(sample.names), trim)
        if model.shape is not None:
            directions = model.directions(autoregression(model.data.y[seen], model.ar)[0])
            reference = replace(reference, directions=tuple(map(tuple, directions)))
        simulated = distributions(
            reference, LAMBDAS, replications, seed, spacing if max(spacing) > 1 else ()
        )
        units = _drift_units(model)
        found = invert_statistic(
            test,
            design.statistics(closed_up.y)[test],
            simulated[test],
            simulated["scale"] if distribution == "sample" else None,
            float(units[0]) if units.size == 1 else pd.Series(units, sample.names),
            level,
            design.nobs,
        )
    return replace(found, _posterior=Posterior(model))


def _shape(sample: Regression, drifting: Sequence[str] | None, covariance: Data) -> Floats | None:
    """A square root of the steps' covariance, with a zero column for each direction that it lacks."""
    k, X = len(sample.names), sample.X[sample.observed]
    if covariance is None:
        chosen, root = chosen_columns(sample, drifting, "drifting"), np.zeros((k, k))
        root[chosen, : len(chosen)] = np.linalg.inv(orthonormal_basis(X[:, chosen])[1])
        return None if len(chosen) == k else root
    if drifting is not None:
        raise InputError("Give drifting or drift_covariance, and not both.")
    if isinstance(covariance, pd.DataFrame):
        covariance = covariance.reindex(index=sample.names, columns=sample.names)
    given = as_columns(covariance, "drift_covariance").values
    if given.shape == (k, k) and np.isfinite(given).all():
        low, sizes = cholesky(given), np.sqrt(abs(given.diagonal()))
        if low.any() and (abs(low @ low.T - given) <= 1e-6 * np.outer(sizes, sizes)).all():
            return low
    raise InputError(
        f"drift_covariance must be a covariance matrix of {', '.join(sample.names)}, and not zero."
    )


def paper_design(k: int, trim: float = 0.15) -> Design:
    """500 observations on k regressors that take turns, so their moments grow evenly."""
    return Design.of(np.eye(k)[np.arange(PAPER_NOBS) % k], 0, trim)


def _drift_units(model: SharedDrift) -> Floats:
    """σ_Δβ for λ = 1: sqrt(diag(σ̂² Γ̂⁻¹))/N, which for a constant alone is σ̂/(â(1) N)."""
    data, seen = model.data, model.data.sample.observed
    ar, innovations = autoregression(data.y[seen], model.ar)
    squares = fit(innovations, filtered(data.basis[seen].T, ar).T).ssr
    sigma = data.unit * np.sqrt(squares / (model.nobs - len(data.triangle)))
    return sigma * model.steps_per_lambda(ar)
