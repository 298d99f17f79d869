"""Fit Perron and Wada's model with mixtures of normals from many starts."""

from functools import partial

import numpy as np
import pandas as pd

from macrodrift.methods.inputs.options import between
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.search import Searches, coarsened, maximize, tally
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


def _bounds(calm: float, fixed_slope: float | None) -> Floats:
    partials, free = [(-_LARGEST_PARTIAL, _LARGEST_PARTIAL)] * 2, (-np.inf, np.inf)
    slope = [(0, 10 * calm), (10 * calm, 10 * _LARGEST_JUMP), (CALM_SHARE, 0.999)]
    first = free if fixed_slope is None else (fixed_slope, fixed_slope)
    return np.array([*partials, free, free, *slope, free, free, (0.001, 0.999), first])


def _climb(likelihood: Likelihood, starts: Floats, bounds: Floats) -> Searches:
    def theta(x: Floats) -> Floats:
        return np.column_stack([x[:, 0] * (1 - x[:, 1]), x[:, 1:4], x[:, 4:6] / 10, x[:, 6:]])

    found = maximize(lambda x, _: np.array(list(map(likelihood, theta(x)))), starts, bounds)
    return found._replace(points=theta(found.points))


def _params(theta: Floats, units: Floats) -> Params:
    """With positive deviations, and the calm cycle regime first."""
    theta = np.where([name.startswith("sigma") for name in NAMES], np.abs(theta), theta)
    if theta[7] > theta[8]:
        theta[7:10] = theta[8], theta[7], 1 - theta[9]
    return dict(zip(NAMES, (theta * units).tolist(), strict=True))


def _doubt(likelihood: Likelihood, theta: Floats, bounds: Floats) -> str:
    cycle = np.isin(NAMES, ("ar1", "ar2", "sigma_cycle1", "sigma_cycle2"))[:, None]
    start = np.append((_LOWEST_START + _HIGHEST_START)[:-1] / 2, theta[-1])
    gain = (
        likelihood(theta) - _climb(likelihood, start[None], np.where(cycle, 0, bounds)).loglikes[0]
    )
    n = len(likelihood.seen)
    return doubt(theta[:2], n, gain, chance_gain(n, parameters=5, frequencies=1))


def _prepared(
    data: pd.Series, initial_slope: float | None, calm_limit: float | None
) -> tuple[Likelihood, Floats]:
    """The likelihood that searches see, and their bounds."""
    likelihood = Likelihood(data.to_numpy())
    likelihood.steps, spread = coarsened(likelihood.steps), likelihood.spread
    calm = (
        CALM_SLOPE if calm_limit is None else between("calm_limit", calm_limit, 0, spread) / spread
    )
    return likelihood, _bounds(calm, initial_slope and coarsened(initial_slope / spread))


def search_mixture(
    data: pd.Series, starts: range, seed: int, initial_slope: float | None, calm_limit: float | None
) -> Searches:
    likelihood, bounds = _prepared(data, initial_slope, calm_limit)
    shares = np.full((len(starts), len(NAMES)), 0.5)
    for row, start in enumerate(starts):
        shares[row] = stream(seed, "starts", start).random(len(NAMES)) if start else 0.5
    points = _LOWEST_START + shares * (_HIGHEST_START - _LOWEST_START)
    points[:, -1] = coarsened(likelihood.steps.mean())
    return _climb(likelihood, points, bounds)


def fit_mixture(
    data: pd.Series,
    starts: int,
    seed: int,
    initial_slope: float | None,
    calm_limit: float | None,
    searches: Searches | None = None,
) -> TrendCycle:
    """`searches` are those from every start, if they were made elsewhere."""
    y, (likelihood, bounds) = data.to_numpy(), _prepared(data, initial_slope, calm_limit)
    found = searches or search_mixture(data, range(starts), seed, initial_slope, calm_limit)
    (points, loglikes, converged), calm = found, bounds[4, 1] / 10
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
    unidentified = [*_RIDGE, *(["initial_slope"] if initial_slope is not None else [])]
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
        _optima=partial(tally, found, partial(_params, units=likelihood.units)),
        _doubt=partial(_doubt, likelihood, points[best], bounds),
        _unidentified=tuple(unidentified),
    )
