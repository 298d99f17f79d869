"""Fit a Gaussian trend–cycle model from many starts."""

from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd

from macrodrift.errors import InputError
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.optima import tally
from macrodrift.methods.trend_cycle.components import Decomposition
from macrodrift.methods.trend_cycle.result import TrendCycle
from macrodrift.methods.trend_cycle.specification import Params, Specification


@cache
def _index(*names: str) -> pd.Index:
    """Building an index of names takes a tenth as long as a fit from one start."""
    return pd.Index(names)


def _settled(
    specification: Specification, x: Floats, columns: Floats, removed: Floats
) -> tuple[Params, float, tuple[str, ...]]:
    params, loglike, boundary = specification.settle(x, columns)
    for name, value in zip(specification.trend_terms, removed, strict=True):
        params[name] += value
    return params, loglike, boundary


def _optima(
    specification: Specification, columns: Floats, removed: Floats, *searches: Any
) -> pd.DataFrame:
    points, loglikes, converged = searches
    return tally(
        loglikes, converged, lambda s: _settled(specification, points[s], columns, removed)[0]
    )


def fit_gaussian(
    data: pd.Series, specification: Specification, break_date: Any, starts: int, seed: int
) -> TrendCycle:
    y = data.to_numpy()
    positions = np.arange(len(y))
    seen = ~np.isnan(y)
    columns = specification.columns(np.interp(positions, positions[seen], y[seen])[None])[0]
    # Taking the OLS trend out first keeps the GLS moments well conditioned.
    terms = columns[:, len(specification.gaps) : -1]
    size = np.abs(y[seen]).max()
    removed = np.linalg.lstsq(terms, columns[:, -1])[0]
    columns[:, -1] -= terms @ removed
    if np.abs(columns[:, -1]).max() <= 1e-12 * size:
        raise InputError("y lies exactly on its trend line, so there is no cycle to estimate.")

    found = specification.search(columns[None], specification.starts(starts, seed))
    points, loglikes, converged = (part[0] for part in found)
    best = np.argmax(np.where(converged | ~converged.any(), loglikes, -np.inf))
    params, loglike, boundary = _settled(specification, points[best], columns, removed)
    return TrendCycle(
        model=specification.model,
        params=pd.Series(np.array(list(params.values())), _index(*params).copy(), copy=False),
        loglike=loglike,
        at_boundary=boundary,
        break_date=break_date,
        starts=starts,
        converged=int(converged.sum()),
        data=data,
        _fit=Decomposition(specification, params, y),
        _optima=partial(_optima, specification, columns, removed, points, loglikes, converged),
    )
