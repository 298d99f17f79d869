"""`tvp_regression`: a regression whose coefficients are independent random walks."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from macrodrift.errors import InputError
from macrodrift.methods.inputs.formula import variables
from macrodrift.methods.inputs.future import Future, later_dates
from macrodrift.methods.inputs.options import require_observations
from macrodrift.methods.inputs.regression import chosen_columns, regression
from macrodrift.methods.inputs.sizes import refuse_covariance_paths
from macrodrift.methods.numerics.arrays import Data, Floats
from macrodrift.methods.numerics.derivatives import hessian_errors
from macrodrift.methods.numerics.descent import lowest_point
from macrodrift.methods.numerics.projection import orthonormal_basis
from macrodrift.methods.results.base import Result
from macrodrift.methods.results.forecast import forecast_table
from macrodrift.methods.results.independence import dependence_caveat
from macrodrift.methods.results.text import Part
from macrodrift.methods.statespace.model import Filtered, StateSpace

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_STARTING_LAMBDAS = (0.0, 5.0, 60.0)
_LARGEST_RATIO = 1e3
# With up to this many drifting coefficients, every subset of them is fitted first.
_ALL_SUBSETS_TO = 3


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
        Their standard errors.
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
    # The filter ran on the residuals from the `_least_squares` coefficients, with β = _back @ state.
    _passed: Filtered
    _least_squares: Floats
    _back: Floats
    _future: Future
    _headline = ("loglike", "at_boundary")

    def _parts(self) -> tuple[Part, ...]:
        return (
            f"Regression with drifting coefficients, {len(self.smoothed)} dates",
            pd.DataFrame({"estimate": self.params, "std. error": self.std_errors}),
            f"Log-likelihood {self.loglike:.4f}.",
            *dependence_caveat(self._passed.forecast_errors()[0], "lags of y in X"),
        )

    def forecast(self, steps: int = 1, X: Data = None, *, level: float = 0.95) -> pd.DataFrame:
        """Forecast y. The interval allows for further drift, and takes `params` and X as known.

        Parameters
        ----------
        steps
            How many periods ahead.
        X
            The regressors at each step, in the form that the fit was given: after a formula, a
            DataFrame with its variables. Dated rows are matched by date.
        level
            The coverage of the interval.

        Returns
        -------
        DataFrame
            A row for each later date, with the `mean`, its `se`, and the interval from `lower` to
            `upper`.
        """
        dates = later_dates(self.smoothed.index, steps)
        regressors = self._future.regressors(X, dates)
        mean, variance = self._passed.forecast(regressors @ self._back)
        return forecast_table(dates, mean + regressors @ self._least_squares, variance, level)

    def plot(self, ax: Any = None) -> "Figure":
        """Draw each coefficient, smoothed and filtered, in a panel of its own.

        Parameters
        ----------
        ax
            Matplotlib axes to draw on: one, or one for each panel. By default a new figure.

        Returns
        -------
        Figure
            The figure that holds the axes.
        """
        from macrodrift.methods.drawing.charts import coefficient_paths

        return coefficient_paths(self.smoothed, self.smoothed_se, self.filtered, ax=ax)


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
        The steps' deviations, and the `filtered` and `smoothed` coefficients.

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
    model = regression(given.y, given.X, given.constant, allow_missing=True)
    n, k = model.X.shape
    seen = model.observed
    moving = chosen_columns(model, drifting, "drifting")
    require_observations(seen.sum(), 2 * k + 5, f"{k} drifting coefficient(s)")
    refuse_covariance_paths(n, k)
    if "error" in model.names:
        raise InputError("Rename the regressor 'error': the results use that name for ε.")
    # The state is R β, the coefficients of orthonormal regressors, and the data are OLS residuals.
    # So no offset or unit can cost digits.
    basis, triangle = orthonormal_basis(model.X[seen])
    loadings = np.zeros((n, k))
    loadings[seen] = basis.T
    fitted = basis @ model.y[seen]
    residuals = np.where(seen, model.y - loadings @ fitted, np.nan)

    def step_cov(sigmas: Floats) -> Floats:
        variances = np.zeros(k)
        variances[moving] = sigmas[:-1] ** 2
        return np.diag(variances)

    def run(sigmas: Floats, values: Floats = residuals) -> Filtered:
        shocks = triangle @ step_cov(sigmas) @ triangle.T
        return StateSpace(loadings, sigmas[-1] ** 2, np.eye(k), shocks, np.eye(k), shocks).filter(
            values
        )

    sizes = np.sqrt(np.mean(model.X[seen][:, moving] ** 2, axis=0))
    ratios = _best_ratios(partial(run, values=residuals / np.nanstd(residuals)), n, sizes)
    sigmas = ratios * np.sqrt(run(ratios).scale(True))
    no_error = (sigmas[:-1] * sizes).max() > 0.99 * _LARGEST_RATIO * sigmas[-1]
    on_edge = np.append(sigmas[:-1] == 0, no_error)
    errors = hessian_errors(
        lambda at: run(at).loglike(marginal=True), sigmas, ~on_edge, 1e-3 * sigmas
    )
    passed = run(sigmas)
    names = [*(f"sigma_{model.names[i]}" for i in moving), "sigma_error"]
    back = np.linalg.inv(triangle)
    filtered, smoothed, state = passed.filtered(back), passed.smoothed(back), passed.smoothed()
    steps = passed.smoothed_shocks(step_cov(sigmas), triangle)
    error = np.where(seen, residuals - (loadings * state.mean).sum(axis=1), 0.0)
    error_variance = np.einsum("ti,tij,tj->t", loadings, state.cov, loadings)
    return TvpRegression(
        params=pd.Series(sigmas, names),
        std_errors=pd.Series(errors, names),
        # The flat prior is on β, not on the state.
        loglike=passed.loglike(marginal=True) - float(np.log(np.diag(triangle)).sum()),
        at_boundary=tuple(name for name, edge in zip(names, on_edge, strict=True) if edge),
        filtered=model.frame(filtered.mean + back @ fitted),
        filtered_se=model.frame(filtered.std),
        smoothed=model.frame(smoothed.mean + back @ fitted),
        smoothed_se=model.frame(smoothed.std),
        disturbances=model.frame(steps.mean).assign(error=error),
        disturbances_se=model.frame(steps.std).assign(
            error=np.where(seen, np.sqrt(error_variance), sigmas[-1])
        ),
        _passed=passed,
        _least_squares=back @ fitted,
        _back=back,
        _future=Future.of(model, given),
    )


def _best_ratios(run: Callable[[Floats], Filtered], n: int, sizes: Floats) -> Floats:
    """Each deviation over the error's. The search is over log(1 + λ²), with the scale concentrated out.

    Drift in one coefficient can pass for drift in another, which makes several peaks. So searches
    also start from the peaks at which fewer coefficients move.
    """
    k, largest = len(sizes), 2 * np.log(_LARGEST_RATIO * n)

    def relative(x: Floats) -> Floats:
        return np.append(np.sqrt(np.expm1(x)) / (n * sizes), 1.0)

    def objective(x: Floats) -> float:
        passed = run(relative(x))
        return -passed.loglike(True, passed.scale(True)) / n

    def climb(free: tuple[int, ...], starts: list[Floats]) -> Floats:
        bounds = [(0.0, largest * (position in free)) for position in range(k)]
        return lowest_point(objective, starts, bounds)

    @cache
    def peak(free: tuple[int, ...]) -> Floats:
        chosen = np.isin(range(k), free)
        starts = [chosen * np.log1p(lam**2) for lam in (*_STARTING_LAMBDAS, 3 * n)]
        fewer = [tuple(other for other in free if other != left) for left in free]
        if len(free) <= _ALL_SUBSETS_TO:
            return climb(free, starts + [peak(subset) for subset in fewer if subset])
        best = climb(free, starts + [peak((position,)) for position in free])
        without = [
            climb(s, [best * np.isin(range(k), s)]) for s in fewer if np.delete(best, s).any()
        ]
        return climb(free, [best, *without])

    return relative(peak(tuple(range(k))))
