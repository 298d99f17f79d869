"""`local_level`: a random-walk mean with ARMA errors, by maximum likelihood."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy.optimize import minimize

from macrodrift.methods.inputs.options import between, one_of, require_observations, whole_number
from macrodrift.methods.inputs.regression import regression
from macrodrift.methods.numerics.arrays import Data, Floats
from macrodrift.methods.numerics.derivatives import jacobian, standard_errors
from macrodrift.methods.results.text import summary_text
from macrodrift.methods.statespace.arma import (
    arma_block,
    from_partial_correlations,
    stationary_cov,
)
from macrodrift.methods.statespace.model import StateSpace

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# The likelihood in λ often has one peak at zero and another inside, so searches start at several.
_STARTING_LAMBDAS = (0.0, 4.0, 20.0, 150.0)
_LARGEST_PARTIAL, _LARGEST_RATIO = 0.999, 1e3


@dataclass(frozen=True)
class LocalLevel:
    """`params` holds sigma_drift, sigma_error, ar1…, ma1… and, if estimated, initial_level.

    `std_errors` come from the outer product of the scores. sigma_drift has none, because its
    estimate is far from normal. `lam` is n · sigma_drift over the errors' long-run deviation.
    `at_boundary` names a deviation that is estimated at zero, or as near it as the search goes.
    """

    params: pd.Series
    std_errors: pd.Series
    loglike: float
    lam: float
    at_boundary: tuple[str, ...]
    likelihood: str
    data: pd.Series
    trend: pd.Series
    trend_se: pd.Series

    def summary(self) -> str:
        return summary_text(
            f"Local level by {self.likelihood} likelihood, {self.data.count()} observations",
            pd.DataFrame({"estimate": self.params, "std. error": self.std_errors}),
            f"Log-likelihood {self.loglike:.4f}; lambda {self.lam:.3g}.",
        )

    def plot(self) -> "Figure":
        from macrodrift.methods.drawing.style import band, canvas, data_line

        with canvas() as (figure, [panel]):
            data_line(panel, self.data, "Data")
            band(panel, self.trend, 2 * self.trend_se, "Smoothed level ± 2 standard errors")
        return figure


def level_model(sigma_drift: float, sigma_error: float, ar: Floats, ma: Floats) -> StateSpace:
    """The state is the level, then the errors' block. δ is the level in period 0."""
    block, impact = arma_block(ar, ma)
    m = 1 + len(block)
    transition = np.eye(m)
    shocks = np.zeros((m, m))
    start_cov = np.zeros((m, m))
    transition[1:, 1:] = block
    shocks[1:, 1:] = sigma_error**2 * np.outer(impact, impact)
    start_cov[1:, 1:] = stationary_cov(block, shocks[1:, 1:])
    shocks[0, 0] = start_cov[0, 0] = sigma_drift**2
    return StateSpace(np.eye(2, m).sum(axis=0), 0.0, transition, shocks, np.eye(m, 1), start_cov)


def local_level(
    y: Data,
    ar: int = 0,
    ma: int = 0,
    *,
    likelihood: str = "marginal",
    sigma_drift: float | None = None,
) -> LocalLevel:
    """Fit y_t = β_t + u_t, where β_t is a random walk and u_t is a stationary ARMA(ar, ma).

    likelihood: "marginal" gives β_0 a diffuse prior; "profile" estimates it.
    sigma_drift: hold the standard deviation of Δβ_t at this value.

    Missing observations are allowed.
    """
    one_of("likelihood", likelihood, ("marginal", "profile"))
    p, q = whole_number("ar", ar), whole_number("ma", ma)
    if sigma_drift is not None and sigma_drift != 0:
        between("sigma_drift, unless it is 0,", sigma_drift, 0, np.inf)
    sample = regression(y, allow_missing=True)
    require_observations(sample.observed.sum(), 2 * (p + q) + 5, f"ARMA({p}, {q}) errors")
    marginal = likelihood == "marginal"
    theta = _maximize(sample.y, p, q, marginal, sigma_drift)

    def build(at: Floats) -> StateSpace:
        return level_model(at[0], at[1], at[2 : 2 + p], at[2 + p : 2 + p + q])

    def terms(at: Floats) -> Floats:
        passed = build(at).filter(sample.y)
        return passed.terms_marginal() if marginal else passed.terms_given(at[-1:])

    fitted = build(theta).filter(sample.y)
    names = ["sigma_drift", "sigma_error"]
    names += [f"ar{lag + 1}" for lag in range(p)] + [f"ma{lag + 1}" for lag in range(q)]
    long_run = theta[1] * (1 + theta[2 + p :].sum()) / (1 - theta[2 : 2 + p].sum())
    if not marginal:
        theta = np.append(theta, fitted.delta)
        names = [*names, "initial_level"]

    # The score is taken in the drift's variance: in its deviation it vanishes at zero.
    units = np.array([theta[1] if name[:2] not in ("ar", "ma") else 1.0 for name in names])
    scores = jacobian(terms, theta, 1e-5 * units)
    nudged = np.append(np.hypot(theta[0], 1e-5 * theta[1]), theta[1:])
    scores[:, 0] = terms(nudged) - terms(theta)
    free = slice(0 if sigma_drift is None else 1, None)
    errors = np.full(len(names), np.nan)
    errors[free] = standard_errors(scores[:, free].T @ scores[:, free])
    pure_walk = sigma_drift is None and theta[0] > 0.99 * _LARGEST_RATIO * theta[1]
    errors[: 1 + pure_walk] = np.nan

    smoothed = fitted.smoothed()
    return LocalLevel(
        params=pd.Series(theta, names),
        std_errors=pd.Series(errors, names),
        loglike=fitted.loglike(marginal),
        lam=np.inf if pure_walk else float(len(sample.y) * theta[0] / long_run),
        at_boundary=("sigma_error",) * bool(pure_walk) + ("sigma_drift",) * bool(theta[0] == 0),
        likelihood=likelihood,
        data=pd.Series(sample.y, sample.index),
        trend=pd.Series(smoothed.mean[:, 0], sample.index),
        trend_se=pd.Series(smoothed.std[:, 0], sample.index),
    )


def _maximize(y: Floats, p: int, q: int, marginal: bool, sigma_drift: float | None) -> Floats:
    """(sigma_drift, sigma_error, ar…, ma…) at the highest peak found."""
    n, spread = len(y), np.nanstd(y)
    z = (y - np.nanmean(y)) / spread

    def unpack(x: Floats) -> tuple[float, float, Floats, Floats]:
        # With a free drift x[0] = log(1 + λ²), whose slope at zero is informative, and the
        # scale is concentrated out. With a fixed one x[0] is the errors' log deviation.
        if sigma_drift is None:
            drift, error = np.sqrt(np.expm1(x[0])) / n, 1.0
        else:
            drift, error = sigma_drift / spread, np.exp(x[0])
        ar = from_partial_correlations(x[1 : 1 + p])
        ma = -from_partial_correlations(x[1 + p :])
        return drift, error, ar, ma

    def evaluate(x: Floats) -> tuple[float, float]:
        passed = level_model(*unpack(x)).filter(z)
        scale = passed.scale(marginal) if sigma_drift is None else 1.0
        # Per observation, or the search's first step leaps to a corner of the bounds.
        return -passed.loglike(marginal, scale) / n, scale

    first = np.log1p(np.square(_STARTING_LAMBDAS)) if sigma_drift is None else np.zeros(1)
    bounds = [(0.0, 2 * np.log(_LARGEST_RATIO * n)) if sigma_drift is None else (-12.0, 5.0)]
    bounds += [(-_LARGEST_PARTIAL, _LARGEST_PARTIAL)] * (p + q)
    searches = (
        minimize(
            lambda x: evaluate(x)[0],
            np.append(start, np.zeros(p + q)),
            method="L-BFGS-B",
            bounds=bounds,
            options={"ftol": 1e-14, "gtol": 1e-8, "eps": 1e-7},
        )
        for start in first
    )
    best = min(searches, key=lambda search: search.fun).x
    drift, error, ar, ma = unpack(best)
    unit = spread * np.sqrt(evaluate(best)[1])
    return np.concatenate([[drift * unit, error * unit], ar, ma])
