"""Section 5.2's model for the slope: estimated by Appendix C's filter, smoothed on Appendix D's grid."""

import itertools
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd
from scipy.optimize import minimize

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.trend_cycle.grid_smoother import LEVELS, NAMES, GridModel
from macrodrift.methods.trend_cycle.mixture_components import Likelihood
from macrodrift.papers.pw05.designs import CALM_LIMIT, CALM_SHARE, GRID_POINTS

# The size and the chance of a jump at which searches start: from small and common to large and rare.
_JUMPS = ((0.05, 0.09), (0.3, 0.005), (1.5, 0.001))
_LARGEST_JUMP, _LEAST_CHANCE = 20.0, 1e-5


def _collapsed(trend: pd.Series, initial_slope: float) -> Callable[[Sequence[float]], float]:
    """The log-likelihood of NAMES. Equation 9 is Section 5's model without its cycle and its
    measurement error."""
    likelihood = Likelihood(trend.to_numpy())
    return lambda params: likelihood(
        np.array([0, 0, params[0], 0, *params[1:], 0, 0, 0.5, initial_slope]) / likelihood.units
    )


def collapsed_loglike(trend: pd.Series, params: pd.Series, initial_slope: float) -> float:
    return _collapsed(trend, initial_slope)(params[list(NAMES)].tolist())


def collapsed_fit(trend: pd.Series, initial_slope: float, share: float | None = None) -> pd.Series:
    """The highest peak under Section 5's restrictions. `share` holds α_1 at a value."""
    spread, loglike = trend.diff().std(), _collapsed(trend, initial_slope)

    def params(x: Floats) -> list[float]:
        return [spread * x[0], CALM_LIMIT * x[1], np.exp(x[2]), 1 - np.exp(x[3])]

    chances = np.log([_LEAST_CHANCE, 1 - CALM_SHARE] if share is None else [1 - share] * 2)
    bounds = [(0.01, 2), (0.01, 1), np.log([CALM_LIMIT, _LARGEST_JUMP]), chances]
    searches = (
        minimize(
            lambda x: -loglike(params(x)),
            [1, calm, np.log(size), np.clip(np.log(chance), *chances)],
            method="L-BFGS-B",
            bounds=bounds,
            options={"eps": 1e-6, "ftol": 1e-12},
        )
        for calm, (size, chance) in itertools.product((0.1, 0.9), _JUMPS)
    )
    return pd.Series(params(min(searches, key=lambda found: found.fun).x), NAMES)


def on_the_grid(trend: pd.Series, params: pd.Series) -> tuple[float, pd.DataFrame]:
    """The likelihood without collapsing, in logs, and the quantiles of the smoothed slope."""
    growth = trend.diff().iloc[1:]
    model = GridModel(growth.to_numpy(), np.linspace(growth.min(), growth.max(), GRID_POINTS))
    theta = params[list(NAMES)].to_numpy()
    return model.filter(theta)[0], pd.DataFrame(model.quantiles(theta), growth.index, LEVELS)
