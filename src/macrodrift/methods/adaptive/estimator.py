"""`adaptive_least_squares`: a regression whose coefficients drift, with one parameter for how fast."""

from dataclasses import replace

import numpy as np
import pandas as pd

from macrodrift.errors import InputError
from macrodrift.methods.adaptive.bands import Average
from macrodrift.methods.adaptive.likelihood import LARGEST_RHO, NO_GARCH, Model
from macrodrift.methods.adaptive.paths import Paths
from macrodrift.methods.adaptive.result import AdaptiveLeastSquares
from macrodrift.methods.inputs.formula import variables
from macrodrift.methods.inputs.future import Future
from macrodrift.methods.inputs.options import between, refuse_covariance_paths, require_observations
from macrodrift.methods.inputs.regression import regression
from macrodrift.methods.inputs.standardized import Standardized
from macrodrift.methods.numerics.arrays import Data, Floats
from macrodrift.methods.numerics.search import hessian_errors


def adaptive_least_squares(
    y: Data,
    X: Data = None,
    *,
    rho: float | None = None,
    constant: bool = True,
    constant_gain: bool = False,
    garch: bool = False,
    data: pd.DataFrame | None = None,
) -> AdaptiveLeastSquares:
    """Fit a regression whose coefficients drift, with one parameter for how fast.

    In y_t = x_t′β_t + ε_t, β_t is a random walk. The covariance of its step is ρ times the
    effective sample size times that of last period's estimate. So ρ = 0 is recursive least squares,
    and an intercept alone is the local-level model.

    Parameters
    ----------
    y
        The series, or a formula such as `"y ~ x + C(quarter)"`.
    X
        Regressors, with a row for each observation. By default only the mean is modelled.
    rho
        Hold the signal-to-noise ratio at this value and do not estimate it.
    constant
        Whether to add a constant, named `const`.
    constant_gain
        Use the limiting gain from the first observation on, as Ljung and Sargent do.
    garch
        Let the variance of both ε_t and Δβ_t follow a GARCH(1,1) in the forecast errors.
    data
        The variables of a formula.

    Returns
    -------
    AdaptiveLeastSquares
        ρ, the likelihood ratio against no drift, and the coefficients' paths.

    Notes
    -----
    The errors are taken to be independent and normal: see the result's `diagnostics()`. In a period
    with a missing value time passes and nothing is learned.

    References
    ----------
    McCulloch (2005), The Kalman foundations of adaptive least squares, equations 25 to 33.

    Examples
    --------
    >>> rate = md.datasets.load("us_macro").loc[:"2019"]
    >>> fit = md.adaptive_least_squares("unemployment ~ lag(unemployment)", data=rate)
    >>> str(fit.forecast().index[0])
    '2020Q1'
    """
    given = variables(y, X, data, constant)
    sample = regression(given.y, given.X, given.constant, allow_missing=True)
    (n, k), seen = sample.X.shape, sample.observed
    require_observations(seen.sum(), k + (20 if garch else 3), f"{k} drifting coefficient(s)")
    refuse_covariance_paths(n, k)
    if rho is not None and rho != 0:
        rho = between("rho, unless it is 0,", rho, 0.0, 10 * LARGEST_RHO)
    if garch and constant_gain:
        raise InputError("Choose garch or constant_gain: a GARCH variance makes the gain vary.")

    scaled = Standardized.of(sample)
    model = Model(np.column_stack([scaled.basis, scaled.y]), k, constant_gain, np.ones(n))
    estimate = model.best_rho() if rho is None else rho
    terms = null_terms = NO_GARCH
    if garch:
        # The variance starts at its average without GARCH.
        change = np.sqrt(model.run(estimate).scales.item())
        model.rows[:, k] /= change
        scaled = scaled._replace(y=scaled.y / change, unit=scaled.unit * change)
        estimate, terms = model.best_garch(estimate, free_rho=rho is None)
        null_terms = model.best_garch(0.0, free_rho=False)[1]
        if rho is None and model.loglike(0.0, null_terms) > model.loglike(estimate, terms):
            estimate, terms = 0.0, null_terms
    paths, null, unit = (
        Paths(scaled, model, estimate, terms),
        model.run(0.0, null_terms),
        scaled.unit,
    )
    loglike, scale = paths.run.loglikes.item(), paths.run.scales.item()
    return AdaptiveLeastSquares(
        rho=float(estimate),
        rho_se=_rho_error(model, estimate, terms) if rho is None and estimate else np.nan,
        loglike=float(loglike - (seen.sum() - k) * np.log(unit)),
        lr=float(2 * (loglike - null.loglikes.item())),
        garch=pd.Series(terms * [unit**2, 1, 1], ["omega", "alpha", "beta"]) if garch else None,
        filtered=sample.frame(paths.filtered[0]),
        smoothed=sample.frame(paths.smoothed[0]),
        filtered_cov=paths.filtered[1],
        smoothed_cov=paths.smoothed[1],
        errors=pd.Series(paths.run.errors / np.sqrt(scale), sample.index),
        sigmas=pd.Series(unit * np.sqrt(scale * paths.run.variances), sample.index),
        effective_sizes=pd.Series(paths.run.sizes, sample.index),
        _null=replace(model, variances=null.variances),
        _average=Average(paths, held=rho is not None),
        _future=Future.of(sample, given),
    )


def _rho_error(model: Model, rho: float, garch: Floats) -> float:
    """From the Hessian in ρ and whichever GARCH parameters are not zero."""
    at = np.append(rho, garch)

    def loglikes(points: Floats) -> Floats:
        return np.array([model.loglike(x[0], x[1:]) for x in points])

    return float(hessian_errors(loglikes, at, at != 0, 1e-3 * at)[0])
