"""`local_level`: a random-walk mean with ARMA errors, by maximum likelihood."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from macrodrift.methods.inputs.options import between, one_of, require_observations, whole_number
from macrodrift.methods.inputs.regression import regression
from macrodrift.methods.numerics.arrays import Data, Floats
from macrodrift.methods.numerics.derivatives import jacobian, standard_errors
from macrodrift.methods.results.independence import dependence_caveat
from macrodrift.methods.results.text import summary_text
from macrodrift.methods.statespace.level_search import LARGEST_RATIO, level_model, maximize, on_edge
from macrodrift.methods.statespace.model import StateSpace

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_UNIT_ROOT = (
    "Caution: the errors' AR or MA part has a unit root. Their long-run variance may then be near "
    "zero or infinite, and lambda without meaning. Compare a smaller model."
)


@dataclass(frozen=True)
class LocalLevel:
    """`params` holds sigma_drift, sigma_error, ar1…, ma1… and, if estimated, initial_level.

    `std_errors` come from the outer product of the scores. sigma_drift has none, because its
    estimate is far from normal. `lam` is n · sigma_drift over the errors' long-run deviation.
    `at_boundary` names a deviation that is estimated at zero, or as near it as the search goes,
    and the AR or MA coefficients if they have a unit root. These have no standard error.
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
    _errors: Floats = field(repr=False)

    def summary(self) -> str:
        return summary_text(
            f"Local level by {self.likelihood} likelihood, {self.data.count()} observations",
            pd.DataFrame({"estimate": self.params, "std. error": self.std_errors}),
            f"Log-likelihood {self.loglike:.4f}; lambda {self.lam:.3g}.",
            *[_UNIT_ROOT] * any(name[:2] in ("ar", "ma") for name in self.at_boundary),
            *dependence_caveat(self._errors, "a larger ar"),
        )

    def plot(self) -> "Figure":
        from macrodrift.methods.drawing.style import band, canvas, data_line

        with canvas() as (figure, [panel]):
            data_line(panel, self.data, "Data")
            band(panel, self.trend, 2 * self.trend_se, "Smoothed level ± 2 standard errors")
        return figure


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
    # Differences of the likelihood would drown in the rounding error of a large mean.
    mean = np.nanmean(sample.y)
    centred = sample.y - mean
    theta = maximize(centred, p, q, marginal, sigma_drift)

    def build(at: Floats) -> StateSpace:
        return level_model(at[0], at[1], at[2 : 2 + p], at[2 + p : 2 + p + q])

    def terms(at: Floats) -> Floats:
        passed = build(at).filter(centred)
        return passed.terms_marginal() if marginal else passed.terms_given(at[-1:])

    fitted = build(theta).filter(centred)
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
    rooted = names[2 : 2 + p] * on_edge(theta[2 : 2 + p])
    rooted += names[2 + p : 2 + p + q] * on_edge(-theta[2 + p : 2 + p + q])
    free = ~np.isin(names, rooted + ["sigma_drift"] * (sigma_drift is not None))
    errors = np.full(len(names), np.nan)
    errors[free] = standard_errors(scores[:, free].T @ scores[:, free])
    pure_walk = sigma_drift is None and theta[0] > 0.99 * LARGEST_RATIO * theta[1]
    errors[: 1 + pure_walk] = np.nan

    smoothed = fitted.smoothed()
    if not marginal:
        theta[-1] += mean
    return LocalLevel(
        params=pd.Series(theta, names),
        std_errors=pd.Series(errors, names),
        loglike=fitted.loglike(marginal),
        lam=np.inf if pure_walk else float(len(sample.y) * theta[0] / long_run),
        at_boundary=("sigma_error",) * bool(pure_walk)
        + ("sigma_drift",) * bool(theta[0] == 0)
        + tuple(rooted),
        likelihood=likelihood,
        data=pd.Series(sample.y, sample.index),
        trend=pd.Series(smoothed.mean[:, 0] + mean, sample.index),
        trend_se=pd.Series(smoothed.std[:, 0], sample.index),
        _errors=fitted.forecast_errors()[0],
    )
