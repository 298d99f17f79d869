"""Fit a Gaussian trend–cycle model from many starts."""

from functools import cache, partial

import numpy as np
import pandas as pd

from macrodrift.methods.inputs.dates import label_of
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.search import SAME_PEAK, Searches, tally
from macrodrift.methods.trend_cycle.components import Decomposition
from macrodrift.methods.trend_cycle.identification import chance_gain, doubt, undamped
from macrodrift.methods.trend_cycle.peaks import Surface, free_frequencies, guided_peak
from macrodrift.methods.trend_cycle.result import TrendCycle
from macrodrift.methods.trend_cycle.specification import Params, Specification, lags


@cache
def _index(*names: str) -> pd.Index:
    """Building an index of names takes a twentieth as long as a whole fit."""
    return pd.Index(names)


def _optima(surface: Surface, best: Floats, found: Searches) -> pd.DataFrame:
    found = found._replace(loglikes=found.loglikes + surface.jacobian)
    peaks = tally(found, lambda point: surface.settle(point)[0])
    params, loglike, _ = surface.settle(best)
    if (peaks["loglike"] > loglike - SAME_PEAK).any():
        return peaks
    return pd.DataFrame([{"loglike": loglike, "starts": 0, **params}, *peaks.to_dict("records")])


def _doubt(surface: Surface, params: Params, loglike: float) -> str:
    specification = surface.specification
    # Around a straight line the cycle is whatever is left, however little it persists.
    gain = np.inf if specification.model == "level" else loglike - surface.without_cycle()
    added = {"bn": specification.ma, "ucur": 2}.get(specification.model, 1)
    # An ARIMA can fit a dip in the periodogram as well as a bump.
    choices = specification.nobs * (2 if specification.model == "bn" else 1)
    chance = chance_gain(choices, specification.ar + added, free_frequencies(specification))
    return doubt(lags(params, "ar"), specification.nobs, gain, chance)


def fit_gaussian(
    data: pd.Series,
    specification: Specification,
    starts: int,
    seed: int,
    shortest: int = 0,
    searches: Searches | None = None,
) -> TrendCycle:
    """`searches` are those from every start, if they were made elsewhere. `shortest` is the least
    length of a regime, if the dates were estimated."""
    surface = Surface(specification, data.to_numpy())
    points = searches.best[None] if searches else specification.starts(starts, seed)
    if starts > 1:
        found, best = guided_peak(surface, points, starts, seed)
    else:
        best = (found := surface.search(points)).best
    found = searches or found
    params, loglike, boundary = surface.settle(best)
    if undamped(lags(params, "ar"), len(data)):
        boundary += tuple(f"ar{lag + 1}" for lag in range(specification.ar))
    # The result should not hold on to the filter's working memory.
    surface = Surface(specification, surface.y)
    return TrendCycle(
        model=specification.model,
        params=pd.Series(np.array(list(params.values())), _index(*params).copy(), copy=False),
        loglike=loglike,
        at_boundary=boundary,
        break_dates=tuple(label_of(data.index, count) for count in specification.breaks),
        breaks_estimated=bool(shortest),
        starts=starts,
        converged=int(found.converged.sum()),
        data=data,
        _fit=Decomposition(specification, params, surface.y),
        _optima=partial(_optima, surface, best, found),
        _doubt=partial(_doubt, surface, params, loglike),
        _shortest=shortest,
    )
