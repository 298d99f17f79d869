"""`local_level`: a random-walk mean with ARMA errors, by maximum likelihood."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from macrodrift.methods.inputs.future import later_dates
from macrodrift.methods.inputs.options import between, one_of, require_observations, whole_number
from macrodrift.methods.inputs.regression import regression
from macrodrift.methods.inputs.standardized import Standardized
from macrodrift.methods.numerics.arrays import Data, Floats
from macrodrift.methods.numerics.search import standard_errors
from macrodrift.methods.results.base import Result
from macrodrift.methods.results.independence import dependence_caveat
from macrodrift.methods.results.text import Part
from macrodrift.methods.statespace.bands import Posterior, no_drift_caveat
from macrodrift.methods.statespace.drifting import (
    LARGEST_PARTIAL,
    LARGEST_RATIO,
    DriftingRegression,
)
from macrodrift.methods.statespace.peaks import highest_peak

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
        The mean at each date, given all the data and the fitted `params`.
    trend_se
        Its standard error, which takes `params` as known. `bands` does not.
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
    _posterior: Posterior
    _peak: Floats
    _headline = ("lam", "loglike")

    def _parts(self) -> tuple[Part, ...]:
        model = self._posterior.model
        collapsed = "sigma_drift" in self.at_boundary and model.held is None
        return (
            f"Local level by {self.likelihood} likelihood, {self.data.count()} observations",
            pd.DataFrame({"estimate": self.params, "std. error": self.std_errors}),
            f"Log-likelihood {self.loglike:.4f}; lambda {self.lam:.3g}.",
            *no_drift_caveat(["sigma_drift"] if collapsed else []),
            *([_UNIT_ROOT] if any(name[:2] in ("ar", "ma") for name in self.at_boundary) else []),
            *dependence_caveat(model.filter(self._peak).forecast_errors()[0], "a larger ar"),
        )

    def bands(self, level: float = 0.95, smoothed: bool = True) -> pd.DataFrame:
        """The mean at each date, with a band that allows for all that was estimated.

        It averages over the speed of drift, down to none, and the errors' variance and dynamics.
        So it need not be centred on `trend`. A `sigma_drift` that was given stays as it is.

        Parameters
        ----------
        level
            The band's coverage at each date.
        smoothed
            Whether each date has all the data, or only those up to it. The parameters always have
            all the data.

        Returns
        -------
        DataFrame
            The columns `trend`, `trend low` and `trend high`.

        Examples
        --------
        >>> growth = 400 * np.log(md.datasets.load("us_gdp_2005")).diff().dropna()
        >>> md.local_level(growth, ar=1).bands().iloc[-1].round().tolist()
        [3.0, 2.0, 5.0]
        """
        return self._posterior.bands(["trend"], level, smoothed)

    def forecast(self, steps: int = 1, *, level: float = 0.95) -> pd.DataFrame:
        """Forecast y. The mean and its `se` take `params` as known, and the interval does not.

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
        return self._posterior.forecast(self._peak, dates, np.ones((steps, 1)), level)

    def plot(self, ax: Any = None) -> "Figure":
        """Draw the data and the smoothed mean with its 95% band, in one panel.

        Parameters
        ----------
        ax
            Matplotlib axes to draw on: one, or one for each panel. By default a new figure.

        Returns
        -------
        Figure
            The figure that holds the axes.
        """
        from macrodrift.methods.drawing.style import canvas, data_line, named_band

        with canvas(ax=ax) as (figure, [panel]):
            data_line(panel, self.data, "Data")
            named_band(panel, self.bands(), "trend", "Trend and its 95% band")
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
        The parameters, the smoothed `trend`, and its `bands`.

    Notes
    -----
    Shocks are taken to be normal with one variance. Slow drift is often estimated at exactly zero,
    which the summary points out. `bands` and `median_unbiased` do not rest on that estimate.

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
    marginal, data = likelihood == "marginal", Standardized.of(sample)
    model = DriftingRegression(data, (0,), p, q, sigma_drift)
    peak = highest_peak(model, marginal)
    passed, ([lam], ar_part, ma_part) = model.filter(peak), model.unpack(peak)
    scale, ratio = model.scale(peak, passed, marginal), lam / len(sample.y)
    sigma = data.unit * np.sqrt(scale)
    names = [*(f"ar{lag + 1}" for lag in range(p)), *(f"ma{lag + 1}" for lag in range(q))]
    estimates = [sigma_drift or ratio * sigma, sigma, *ar_part, *ma_part]
    params = pd.Series(estimates, ["sigma_drift", "sigma_error", *names])
    if not marginal:
        params["initial_level"] = (
            data.least_squares + data.unit * model.view[0, 0] * passed.delta
        )[0]

    # A partial autocorrelation at its bound is a unit root of the whole AR or MA part.
    parts = {name[:2] for name in np.compress(abs(peak[1:]) > LARGEST_PARTIAL - 1e-6, names)}
    rooted = [name for name in names if name[:2] in parts]
    pure_walk = sigma_drift is None and ratio > 0.99 * LARGEST_RATIO
    edges = {"sigma_error": pure_walk, "sigma_drift": ratio == 0}
    at_boundary = (*(name for name, reached in edges.items() if reached), *rooted)
    errors = _score_errors(
        model, params, rooted if sigma_drift is None else ["sigma_drift", *rooted]
    )
    mean, variance = data.coefficients(*passed.smoothed(model.view))
    return LocalLevel(
        params=params,
        std_errors=errors.mask(errors.index.isin(["sigma_drift", *at_boundary])),
        loglike=model.loglike(peak, marginal),
        lam=np.inf if pure_walk else float(lam * (1 - ar_part.sum()) / (1 + ma_part.sum())),
        at_boundary=at_boundary,
        likelihood=likelihood,
        data=pd.Series(sample.y, sample.index),
        trend=pd.Series(mean[:, 0], sample.index),
        trend_se=pd.Series(np.sqrt(scale * variance[:, 0]), sample.index),
        _posterior=Posterior(model),
        _peak=peak,
    )


def _log_densities(model: DriftingRegression, rows: Floats) -> Floats:
    """Of each observation given the earlier ones, for each row of `params`, up to a constant."""
    data = model.data
    drift, sigma, ar, ma, level = np.hsplit(rows, np.cumsum([1, 1, model.ar, model.ma]))
    system = model.system(len(data.y) * drift / sigma, ar, ma)
    if level.size:
        y = data.y - (level - data.least_squares) / data.unit
        passed = system._replace(start=system.start[:, :0]).filter(y)
    else:
        passed = system.filter(data.y)
    errors, variances = passed.forecast_errors()
    return np.nan_to_num(
        -np.log(sigma) - (np.log(variances) + (errors * data.unit / sigma) ** 2) / 2
    )


def _score_errors(model: DriftingRegression, params: pd.Series, fixed: list[str]) -> pd.Series:
    """Standard errors from the outer product of the scores, with the `fixed` parameters known."""
    at, free = params.to_numpy(), ~params.index.isin(fixed)
    steps = 1e-5 * np.where(params.index.str.match("ar|ma"), 1.0, at[1])
    above, below = at + np.diag(steps), at - np.diag(steps)
    # The score is taken in the drift's variance: in its deviation it vanishes at zero.
    above[0, 0], below[0, 0] = np.hypot(at[0], steps[0]), at[0]
    rises = _log_densities(model, above[free]) - _log_densities(model, below[free])
    errors = (above - below).diagonal()[free] * standard_errors(rises @ rises.T)
    return pd.Series(errors, params.index[free]).reindex(params.index)
