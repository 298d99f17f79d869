"""`tvp_regression`: a regression whose coefficients are independent random walks."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from macrodrift.errors import InputError
from macrodrift.methods.inputs.formula import variables
from macrodrift.methods.inputs.future import Future
from macrodrift.methods.inputs.options import refuse_covariance_paths, require_observations
from macrodrift.methods.inputs.regression import chosen_columns, regression
from macrodrift.methods.inputs.standardized import Standardized
from macrodrift.methods.numerics.arrays import Data, Floats
from macrodrift.methods.numerics.search import hessian_errors
from macrodrift.methods.results.base import Result
from macrodrift.methods.results.independence import dependence_caveat
from macrodrift.methods.results.iterated import iterated_forecast
from macrodrift.methods.results.text import Part
from macrodrift.methods.statespace.bands import Posterior, no_drift_caveat
from macrodrift.methods.statespace.drifting import LARGEST_RATIO, DriftingRegression
from macrodrift.methods.statespace.peaks import highest_peak

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False)
class TvpRegression(Result):
    """A fitted regression with drifting coefficients.

    Attributes
    ----------
    params
        The deviation of each coefficient's step, as sigma_NAME, and sigma_error.
    std_errors
        From the Hessian.
    loglike
        At the maximum, with the first β integrated out.
    at_boundary
        Names the deviations that are estimated at zero, or as near it as the search goes. They have
        no standard error.
    filtered
        The coefficients given the data up to each date.
    filtered_se
        Their standard errors. Like all those below, they take `params` as known. `bands` does not.
    smoothed
        The coefficients given all the data.
    smoothed_se
        Their standard errors.
    disturbances
        The smoothed error, and each coefficient's smoothed step to the next date.
    disturbances_se
        Their standard errors.
    """

    params: pd.Series
    std_errors: pd.Series
    loglike: float
    at_boundary: tuple[str, ...]
    filtered: pd.DataFrame
    filtered_se: pd.DataFrame
    smoothed: pd.DataFrame
    smoothed_se: pd.DataFrame
    disturbances: pd.DataFrame
    disturbances_se: pd.DataFrame
    _posterior: Posterior
    _peak: Floats
    _future: Future
    _headline = ("loglike", "at_boundary")

    def _parts(self) -> tuple[Part, ...]:
        errors = self._posterior.model.filter(self._peak).forecast_errors()[0]
        return (
            f"Regression with drifting coefficients, {len(self.smoothed)} dates",
            pd.DataFrame({"estimate": self.params, "std. error": self.std_errors}),
            f"Log-likelihood {self.loglike:.4f}.",
            *no_drift_caveat([name for name in self.at_boundary if name != "sigma_error"]),
            *dependence_caveat(errors, "lags of y in X"),
        )

    def bands(self, level: float = 0.95, smoothed: bool = True) -> pd.DataFrame:
        """The coefficients at each date, with bands that allow for all that was estimated.

        They average over each coefficient's speed of drift, down to none, and the errors' variance.
        So they need not be centred on `smoothed`.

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
            The columns NAME, `NAME low` and `NAME high` for each coefficient.

        Examples
        --------
        >>> growth = 400 * np.log(md.datasets.load("us_gdp_2005")).diff().dropna()
        >>> list(md.tvp_regression(growth).bands(0.9))
        ['const', 'const low', 'const high']
        """
        return self._posterior.bands(list(self.smoothed.columns), level, smoothed)

    def forecast(self, steps: int = 1, X: Data = None, *, level: float = 0.95) -> pd.DataFrame:
        """Forecast y, given X. The mean and its `se` take `params` as known, and the interval does not.

        Parameters
        ----------
        steps
            How many periods ahead.
        X
            The regressors at each step, in the form that the fit was given: after a formula, a
            DataFrame with its variables. Dated rows are matched by date. Lags of y may be left
            out, or missing: each forecast then feeds into the next.
        level
            The coverage of the interval.

        Returns
        -------
        DataFrame
            A row for each later date, with the `mean`, its `se`, and the interval from `lower` to
            `upper`.
        """
        dates, later = self._future.ahead(steps, X, iterated=True)
        if np.isnan(later).any():
            models, lags = self._posterior.last_date(self._peak, steps), self._future.model.own_lags
            return iterated_forecast(models, dates, later, lags, level)
        return self._posterior.forecast(self._peak, dates, later, level)

    def plot(self, ax: Any = None) -> "Figure":
        """Draw each coefficient with its 95% band, and as filtered, in a panel of its own.

        Parameters
        ----------
        ax
            Matplotlib axes to draw on: one, or one for each panel. By default a new figure.

        Returns
        -------
        Figure
            The figure that holds the axes.
        """
        from macrodrift.methods.drawing.charts import coefficient_bands

        return coefficient_bands(self.bands(), self.bands(smoothed=False), ax)


def tvp_regression(
    y: Data,
    X: Data = None,
    *,
    drifting: Sequence[str] | None = None,
    constant: bool = True,
    data: pd.DataFrame | None = None,
) -> TvpRegression:
    """Fit a regression whose coefficients are independent random walks, by maximum likelihood.

    In y_t = x_t′β_t + ε_t, each element of β_t has steps of its own size, and the first β is
    exactly diffuse.

    Parameters
    ----------
    y
        The series, or a formula such as `"y ~ x + C(quarter)"`.
    X
        Regressors, with a row for each observation. By default only the mean is modelled.
    drifting
        The names of the coefficients that move, if not all.
    constant
        Whether to add a constant, named `const`.
    data
        The variables of a formula.

    Returns
    -------
    TvpRegression
        The steps' deviations, the `filtered` and `smoothed` coefficients, and their `bands`.

    Notes
    -----
    The errors are taken to be independent with one variance, and the summary warns if they look
    autocorrelated. Missing observations are allowed.

    References
    ----------
    Zivot (2001), lectures on structural change; de Jong (1991), Annals of Statistics 19.

    Examples
    --------
    >>> growth = 400 * np.log(md.datasets.load("us_gdp_2005")).diff().dropna()
    >>> fit = md.tvp_regression("y ~ lag(y)", data=growth.to_frame("y"), drifting=["lag(y)"])
    >>> list(fit.params.index)
    ['sigma_lag(y)', 'sigma_error']
    """
    given = variables(y, X, data, constant)
    sample = regression(given.y, given.X, given.constant, allow_missing=True)
    n, k = sample.X.shape
    moving = tuple(chosen_columns(sample, drifting, "drifting"))
    require_observations(sample.observed.sum(), 2 * k + 5, f"{k} drifting coefficient(s)")
    refuse_covariance_paths(n, k)
    if "error" in sample.names:
        raise InputError("Rename the regressor 'error': the results use that name for ε.")
    model = DriftingRegression(Standardized.of(sample), moving)
    peak = highest_peak(model)
    passed, lams = model.filter(peak), model.unpack(peak)[0]
    sigma = model.data.unit * np.sqrt(passed.scale())
    sigmas = sigma * np.append(lams * model.ratio_per_lambda, 1.0)
    on_edge = np.append(lams == 0, lams.max() > 0.99 * LARGEST_RATIO * n)
    errors = hessian_errors(partial(_loglikes, model), sigmas, ~on_edge, 1e-3 * sigmas)
    names = [*(f"sigma_{sample.names[i]}" for i in moving), "sigma_error"]
    filtered, smoothed = passed.filtered(model.view), passed.smoothed(model.view)
    # The state's last element is ε.
    steps, error = passed.smoothed_shocks(model.view), passed.smoothed(np.eye(1, k + 1, k))
    disturbances = sample.frame(steps.mean).assign(error=error.mean[:, 0])
    variances = sample.frame(steps.variance).assign(error=error.variance[:, 0])
    return TvpRegression(
        params=pd.Series(sigmas, names),
        std_errors=pd.Series(errors, names),
        loglike=model.loglike(peak),
        at_boundary=tuple(name for name, edge in zip(names, on_edge, strict=True) if edge),
        filtered=sample.frame(model.data.coefficients(*filtered)[0]),
        filtered_se=sample.frame(sigma * np.sqrt(filtered.variance)),
        smoothed=sample.frame(model.data.coefficients(*smoothed)[0]),
        smoothed_se=sample.frame(sigma * np.sqrt(smoothed.variance)),
        disturbances=model.data.unit * disturbances,
        disturbances_se=sigma * variances**0.5,
        _posterior=Posterior(model),
        _peak=peak,
        _future=Future.of(sample, given),
    )


def _loglikes(model: DriftingRegression, rows: Floats) -> Floats:
    """For each row of `params`, up to a constant."""
    values = []
    for group in model.groups(rows, model.states):
        steps, sigma, white = group[:, :-1], group[:, -1:], group[:, :0]
        passed = model.system(steps / sigma / model.ratio_per_lambda, white, white).filter(
            model.data.y
        )
        values.append(passed.loglike(scale=(sigma[:, 0] / model.data.unit) ** 2))
    return np.concatenate(values)
