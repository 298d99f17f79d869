"""`local_level`: a random-walk mean with ARMA errors, by maximum likelihood."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from macrodrift.methods.inputs.future import later_dates
from macrodrift.methods.inputs.options import between, one_of, require_observations, whole_number
from macrodrift.methods.inputs.regression import regression
from macrodrift.methods.numerics.arrays import Data, Floats
from macrodrift.methods.numerics.derivatives import jacobian, standard_errors
from macrodrift.methods.results.base import Result
from macrodrift.methods.results.forecast import forecast_table
from macrodrift.methods.results.independence import dependence_caveat
from macrodrift.methods.results.text import Part
from macrodrift.methods.statespace.level_search import LARGEST_RATIO, level_model, maximize, on_edge
from macrodrift.methods.statespace.model import Filtered, StateSpace

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_UNIT_ROOT = (
    "Caution: the errors' AR or MA part has a unit root. Their long-run variance may then be near "
    "zero or infinite, and lambda without meaning. Compare a smaller model."
)


@dataclass(frozen=True, repr=False)
class LocalLevel(Result):
    """A fitted drifting mean.

    Attributes
    ----------
    params
        sigma_drift, sigma_error, ar1…, ma1… and, if estimated, initial_level.
    std_errors
        From the outer product of the scores. sigma_drift has none, because its estimate is far from
        normal.
    loglike
        At the maximum.
    lam
        n · sigma_drift over the errors' long-run deviation.
    at_boundary
        Names a deviation that is estimated at zero, or as near it as the search goes, and the AR or
        MA coefficients if they have a unit root. These have no standard error.
    likelihood
        "marginal" or "profile".
    data
        The series.
    trend
        The mean at each date, given all the data.
    trend_se
        Its standard error.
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
    _passed: Filtered
    _headline = ("lam", "loglike")

    def _parts(self) -> tuple[Part, ...]:
        return (
            f"Local level by {self.likelihood} likelihood, {self.data.count()} observations",
            pd.DataFrame({"estimate": self.params, "std. error": self.std_errors}),
            f"Log-likelihood {self.loglike:.4f}; lambda {self.lam:.3g}.",
            *[_UNIT_ROOT] * any(name[:2] in ("ar", "ma") for name in self.at_boundary),
            *dependence_caveat(self._passed.forecast_errors()[0], "a larger ar"),
        )

    def forecast(self, steps: int = 1, *, level: float = 0.95) -> pd.DataFrame:
        """Forecast y. The interval takes the variances and the ARMA coefficients as known.

        Parameters
        ----------
        steps
            How many periods ahead.
        level
            The coverage of the interval.

        Returns
        -------
        DataFrame
            A row for each later date, with the `mean`, its `se`, and the interval from `lower` to
            `upper`.
        """
        dates = later_dates(self.data.index, steps)
        mean, variance = self._passed.forecast(np.tile(self._passed.loadings[-1], (steps, 1)))
        return forecast_table(dates, mean + np.nanmean(self.data), variance, level)

    def plot(self, ax: Any = None) -> "Figure":
        """Draw the data and the smoothed mean with two standard errors, in one panel.

        Parameters
        ----------
        ax
            Matplotlib axes to draw on: one, or one for each panel. By default a new figure.

        Returns
        -------
        Figure
            The figure that holds the axes.
        """
        from macrodrift.methods.drawing.style import band, canvas, data_line

        with canvas(ax=ax) as (figure, [panel]):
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
    """Fit a drifting mean with ARMA errors, by maximum likelihood.

    In y_t = β_t + u_t, β_t is a random walk and u_t is a stationary ARMA.

    Parameters
    ----------
    y
        The series. Missing observations are allowed.
    ar
        The errors' autoregressive order.
    ma
        Their moving-average order.
    likelihood
        "marginal" gives β_0 a diffuse prior; "profile" estimates it.
    sigma_drift
        Hold the standard deviation of Δβ_t at this value.

    Returns
    -------
    LocalLevel
        The parameters and the smoothed `trend`.

    Notes
    -----
    Shocks are taken to be normal with one variance. Slow drift is often estimated at exactly zero,
    which `median_unbiased` avoids.

    References
    ----------
    Stock and Watson (1998), Journal of the American Statistical Association 93, Table 5.

    Examples
    --------
    >>> growth = 400 * np.log(md.datasets.load("us_gdp_2005")).diff().dropna()
    >>> md.local_level(growth, ar=1).forecast(4)["mean"].round().tolist()
    [4.0, 3.0, 3.0, 3.0]
    """
    one_of("likelihood", likelihood, ("marginal", "profile"))
    p, q = whole_number("ar", ar), whole_number("ma", ma)
    if sigma_drift is not None:
        zero = np.ndim(sigma_drift) == 0 and sigma_drift == 0
        name = "sigma_drift, unless it is 0,"
        sigma_drift = 0.0 if zero else between(name, sigma_drift, 0, np.inf)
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
        _passed=fitted,
    )
