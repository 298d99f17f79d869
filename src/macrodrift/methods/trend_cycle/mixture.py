"""Fit Perron and Wada's model with mixtures of normals from many starts."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import minimize

from macrodrift.methods.inputs.options import between
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.optima import Searches, coarsened, tally
from macrodrift.methods.simulation.progress import tracked
from macrodrift.methods.simulation.streams import stream
from macrodrift.methods.trend_cycle.identification import chance_gain, doubt, undamped
from macrodrift.methods.trend_cycle.mixture_components import Likelihood, MixtureDecomposition
from macrodrift.methods.trend_cycle.mixture_filter import NAMES
from macrodrift.methods.trend_cycle.result import TrendCycle
from macrodrift.methods.trend_cycle.specification import Params, lags

# The paper's restrictions, by default in units of the standard deviation of Δy: slope shocks are nearly
# always tiny. The likelihood sees little more than the overall variance of these shocks.
CALM_SLOPE, CALM_SHARE = 0.01, 0.9
_RIDGE = ("sigma_slope1", "sigma_slope2", "share_slope")
# The search runs over partial autocorrelations, signed deviations, and the slope's in tenths.
_LARGEST_PARTIAL = 0.999
_LARGEST_JUMP = 3.0
_LOWEST_START = np.array([0.3, -0.8, 0.0, 0.0, 0.0, 0.1, CALM_SHARE, 0.05, 0.7, 0.1, 0.0])
_HIGHEST_START = np.array([0.98, 0.3, 0.8, 0.5, 0.1, 1.5, 0.99, 0.7, 2.0, 0.9, 0.0])


def _bounds(calm: float) -> list[Any]:
    partials, free = [(-_LARGEST_PARTIAL, _LARGEST_PARTIAL)] * 2, [(None, None)] * 2
    slope = [(0, 10 * calm), (10 * calm, 10 * _LARGEST_JUMP), (CALM_SHARE, 0.999)]
    return [*partials, *free, *slope, *free, (0.001, 0.999), (None, None)]


def _theta(x: Floats) -> Floats:
    theta = x.copy()
    theta[0], theta[4], theta[5] = x[0] * (1 - x[1]), x[4] / 10, x[5] / 10
    return theta


def _search(
    likelihood: Likelihood, start: Floats, fixed_slope: bool, bounds: list[Any]
) -> tuple[Floats, float, bool]:
    n, free = len(likelihood.steps), len(start) - fixed_slope

    def value_and_slope(x: Floats) -> tuple[float, Floats]:
        value = likelihood(_theta(x))
        slope = np.zeros(len(x))
        moved = x.copy()
        for i in range(free):
            moved[i] += 1e-7
            slope[i] = (likelihood(_theta(moved)) - value) / 1e-7
            moved[i] = x[i]
        return (-value / n, -slope / n) if np.isfinite(slope).all() else (1e6, np.zeros(len(x)))

    options = {"ftol": 1e-10, "gtol": 1e-6, "maxiter": 400, "maxcor": 25}
    found = minimize(
        value_and_slope, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options
    )
    return _theta(found.x), -found.fun * n, bool(found.success)


def _params(theta: Floats, units: Floats) -> Params:
    """With positive deviations, and the calm cycle regime first."""
    theta = np.where([name.startswith("sigma") for name in NAMES], np.abs(theta), theta)
    if theta[7] > theta[8]:
        theta[7:10] = theta[8], theta[7], 1 - theta[9]
    return dict(zip(NAMES, (theta * units).tolist(), strict=True))


def _optima(points: Floats, loglikes: Floats, converged: np.ndarray, units: Floats) -> pd.DataFrame:
    return tally(loglikes, converged, lambda start: _params(points[start], units))


def _doubt(likelihood: Likelihood, theta: Floats, fixed_slope: bool, bounds: list[Any]) -> str:
    cycle = [NAMES.index(name) for name in ("ar1", "ar2", "sigma_cycle1", "sigma_cycle2")]
    start = (_LOWEST_START + _HIGHEST_START) / 2
    start[cycle], start[-1] = 0.0, theta[-1]
    bounds = [(0, 0) if position in cycle else ends for position, ends in enumerate(bounds)]
    gain = likelihood(theta) - _search(likelihood, start, fixed_slope, bounds)[1]
    n = len(likelihood.seen)
    return doubt(theta[:2], n, gain, chance_gain(n, parameters=5, frequencies=1))


def _prepared(data: pd.Series, calm_limit: float | None) -> tuple[Likelihood, float]:
    """The likelihood that searches see, and the limit in its units."""
    likelihood = Likelihood(data.to_numpy())
    likelihood.steps = coarsened(likelihood.steps)
    if calm_limit is None:
        return likelihood, CALM_SLOPE
    return likelihood, between("calm_limit", calm_limit, 0, likelihood.spread) / likelihood.spread


def search_mixture(
    data: pd.Series, starts: range, seed: int, initial_slope: float | None, calm_limit: float | None
) -> Searches:
    likelihood, calm = _prepared(data, calm_limit)
    slope = likelihood.steps.mean() if initial_slope is None else initial_slope / likelihood.spread
    ends = np.empty((len(starts), len(NAMES) + 2))
    for row, start in enumerate(tracked(starts, "mixture starts")):
        shares = stream(seed, "starts", start).random(len(NAMES)) if start else 0.5
        x = _LOWEST_START + shares * (_HIGHEST_START - _LOWEST_START)
        x[-1] += coarsened(slope)
        ends[row] = np.hstack(_search(likelihood, x, initial_slope is not None, _bounds(calm)))
    return ends[:, :-2], ends[:, -2], ends[:, -1] > 0


def fit_mixture(
    data: pd.Series,
    starts: int,
    seed: int,
    initial_slope: float | None,
    calm_limit: float | None,
    searches: Searches | None = None,
) -> TrendCycle:
    """`searches` are those from every start, if they were made elsewhere."""
    y, (likelihood, calm) = data.to_numpy(), _prepared(data, calm_limit)
    points, loglikes, converged = searches or search_mixture(
        data, range(starts), seed, initial_slope, calm_limit
    )
    best = np.argmax(np.where(converged | ~converged.any(), loglikes, -np.inf))

    params, boundary = _params(points[best], likelihood.units), []
    if initial_slope is not None:
        params["initial_slope"] = float(initial_slope)
    peak = MixtureDecomposition(params, y).loglike()
    for name in ("sigma_trend", "sigma_noise", "sigma_slope1", "sigma_cycle1"):
        if MixtureDecomposition(params | {name: 0.0}, y).loglike() > peak - 1e-5:
            params[name] = 0.0
            boundary.append(name)
    limits = {"sigma_slope1": [calm], "sigma_slope2": [calm]}
    limits |= {"share_slope": [CALM_SHARE, 0.999], "share_cycle": [0.001, 0.999]}
    scaled = dict(zip(NAMES, np.array(list(params.values())) / likelihood.units, strict=True))
    boundary += [name for name, edges in limits.items() if np.isclose(scaled[name], edges).any()]
    if undamped(lags(params, "ar"), len(y)) or np.isclose(abs(params["ar2"]), _LARGEST_PARTIAL):
        boundary += ["ar1", "ar2"]
    fit = MixtureDecomposition(params, y)
    unidentified = [*_RIDGE, *["initial_slope"] * (initial_slope is not None)]
    if (
        np.isclose(params["sigma_cycle1"], params["sigma_cycle2"], rtol=0.05)
        or "share_cycle" in boundary
    ):
        unidentified += ["sigma_cycle1", "share_cycle"]
    return TrendCycle(
        model="mixture",
        params=pd.Series(params),
        loglike=fit.loglike(),
        at_boundary=tuple(boundary),
        break_dates=(),
        breaks_estimated=False,
        starts=starts,
        converged=int(converged.sum()),
        data=data,
        _fit=fit,
        _optima=partial(_optima, points, loglikes, converged, likelihood.units),
        _doubt=partial(_doubt, likelihood, points[best], initial_slope is not None, _bounds(calm)),
        _unidentified=tuple(unidentified),
    )
