"""`tvp_regression`: a regression whose coefficients are independent random walks."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy.optimize import minimize

from macrodrift.errors import InputError
from macrodrift.methods.inputs.options import require_observations
from macrodrift.methods.inputs.regression import chosen_columns, regression
from macrodrift.methods.inputs.sizes import refuse_covariance_paths
from macrodrift.methods.numerics.arrays import Data, Floats
from macrodrift.methods.numerics.derivatives import hessian_errors
from macrodrift.methods.numerics.least_squares import fit
from macrodrift.methods.results.text import summary_text
from macrodrift.methods.statespace.model import Filtered, StateSpace

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_STARTING_LAMBDAS = (0.0, 5.0, 60.0)
_LARGEST_RATIO = 1e3


@dataclass(frozen=True)
class TvpRegression:
    """`params` holds the deviation of each coefficient's step, as sigma_NAME, and sigma_error.

    `disturbances` are the smoothed error and each coefficient's smoothed step to the next date.
    `at_boundary` names the deviations that are estimated at zero, or as near it as the search
    goes. They have no standard error.
    """

    params: pd.Series
    std_errors: pd.Series
    loglike: float
    at_boundary: tuple[str, ...]
    filtered: pd.DataFrame = field(repr=False)
    filtered_se: pd.DataFrame = field(repr=False)
    smoothed: pd.DataFrame = field(repr=False)
    smoothed_se: pd.DataFrame = field(repr=False)
    disturbances: pd.DataFrame = field(repr=False)
    disturbances_se: pd.DataFrame = field(repr=False)

    def summary(self) -> str:
        return summary_text(
            f"Regression with drifting coefficients, {len(self.smoothed)} dates",
            pd.DataFrame({"estimate": self.params, "std. error": self.std_errors}),
            f"Log-likelihood {self.loglike:.4f}.",
        )

    def plot(self) -> "Figure":
        from macrodrift.methods.drawing.charts import coefficient_paths

        return coefficient_paths(self.smoothed, self.smoothed_se, self.filtered)


def tvp_regression(
    y: Data, X: Data = None, *, drifting: Sequence[str] | None = None, constant: bool = True
) -> TvpRegression:
    """Fit y_t = x_t′β_t + ε_t by maximum likelihood, with an exactly diffuse first β.

    drifting: the names of the coefficients that move, if not all.

    Missing observations are allowed.
    """
    model = regression(y, X, constant, allow_missing=True)
    n, k = model.X.shape
    seen = model.observed
    moving = chosen_columns(model, drifting, "drifting")
    require_observations(seen.sum(), 2 * k + 5, f"{k} drifting coefficient(s)")
    refuse_covariance_paths(n, k)
    if "error" in model.names:
        raise InputError("Rename the regressor 'error': the results use that name for ε.")
    ols = fit(model.y[seen], model.X[seen])
    loadings = np.where(seen[:, None], model.X, 0.0)
    residuals = np.where(seen, model.y - loadings @ ols.some_solution, np.nan)

    def run(sigmas: Floats) -> Filtered:
        steps = np.zeros(k)
        steps[moving] = sigmas[:-1] ** 2
        system = StateSpace(
            loadings, sigmas[-1] ** 2, np.eye(k), np.diag(steps), np.eye(k), np.diag(steps)
        )
        return system.filter(residuals)

    sizes = np.sqrt(np.mean(loadings[seen][:, moving] ** 2, axis=0))
    sigmas = _maximize(run, n, sizes)
    no_error = (sigmas[:-1] * sizes).max() > 0.99 * _LARGEST_RATIO * sigmas[-1]
    on_edge = np.append(sigmas[:-1] == 0, no_error)
    errors = hessian_errors(
        lambda at: run(at).loglike(marginal=True), sigmas, ~on_edge, 1e-3 * sigmas
    )
    passed = run(sigmas)
    names = [*(f"sigma_{model.names[i]}" for i in moving), "sigma_error"]
    filtered = passed.filtered()
    smoothed = passed.smoothed()
    steps = passed.smoothed_shocks()
    error = np.where(seen, residuals - (loadings * smoothed.mean).sum(axis=1), 0.0)
    error_variance = np.einsum("ti,tij,tj->t", loadings, smoothed.cov, loadings)
    return TvpRegression(
        params=pd.Series(sigmas, names),
        std_errors=pd.Series(errors, names),
        loglike=passed.loglike(marginal=True),
        at_boundary=tuple(name for name, edge in zip(names, on_edge, strict=True) if edge),
        filtered=model.frame(filtered.mean + ols.some_solution),
        filtered_se=model.frame(filtered.std),
        smoothed=model.frame(smoothed.mean + ols.some_solution),
        smoothed_se=model.frame(smoothed.std),
        disturbances=model.frame(steps.mean).assign(error=error),
        disturbances_se=model.frame(steps.std).assign(
            error=np.where(seen, np.sqrt(error_variance), sigmas[-1])
        ),
    )


def _maximize(run: Callable[[Floats], Filtered], n: int, sizes: Floats) -> Floats:
    """The search is over log(1 + λ²) for each coefficient, with the scale concentrated out."""

    def relative(x: Floats) -> Floats:
        return np.append(np.sqrt(np.expm1(x)) / (n * sizes), 1.0)

    def objective(x: Floats) -> float:
        passed = run(relative(x))
        return -passed.loglike(True, passed.scale(True)) / n

    bounds = [(0.0, 2 * np.log(_LARGEST_RATIO * n))] * len(sizes)
    options = {"ftol": 1e-14, "gtol": 1e-8, "eps": 1e-7}
    starts = (np.full(len(sizes), np.log1p(lam**2)) for lam in _STARTING_LAMBDAS)
    searches = (
        minimize(objective, x, method="L-BFGS-B", bounds=bounds, options=options) for x in starts
    )
    best = relative(min(searches, key=lambda search: search.fun).x)
    return best * np.sqrt(run(best).scale(True))
