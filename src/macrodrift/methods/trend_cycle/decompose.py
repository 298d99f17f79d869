"""`trend_cycle`: check the input and hand it to the model's fitting routine."""

from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.types import is_list_like

from macrodrift.errors import InputError
from macrodrift.methods.inputs.dates import count_through
from macrodrift.methods.inputs.options import (
    between,
    one_of,
    refuse_above,
    require_observations,
    whole_number,
)
from macrodrift.methods.inputs.regression import regression
from macrodrift.methods.numerics.arrays import Data
from macrodrift.methods.trend_cycle.break_dates import estimate_breaks
from macrodrift.methods.trend_cycle.gaussian import fit_gaussian
from macrodrift.methods.trend_cycle.likelihood import MODELS
from macrodrift.methods.trend_cycle.mixture import fit_mixture
from macrodrift.methods.trend_cycle.result import TrendCycle
from macrodrift.methods.trend_cycle.specification import Specification

_MOST_MISSING, _SHORTEST_REGIME = 200, 3


def trend_cycle(
    y: Data,
    model: str = "uc0",
    break_date: Any = None,
    *,
    ar: int = 2,
    ma: int = 2,
    starts: int | None = None,
    seed: int = 0,
    initial_slope: float | None = None,
    breaks: int | None = None,
    trim: float = 0.15,
    calm_limit: float | None = None,
) -> TrendCycle:
    """Split a series into a trend and an autoregressive cycle, by maximum likelihood.

    y_t = τ_t + c_t, where τ_t = τ_{t−1} + μ + η_t and φ(L) c_t = ε_t. The drift μ may break.

    Parameters
    ----------
    y
        Usually 100 times a log level. Missing observations are allowed.
    model
        One of these.

        - "uc0": a random walk with drift, whose shocks are uncorrelated with the cycle's.
        - "ucur": the same with the correlation free.
        - "bn": Beveridge and Nelson's trend from an ARIMA(ar, 1, ma).
        - "random_slope": "uc0" with a drift that is itself a random walk.
        - "level": a straight trend line.
        - "mixture": the slope's and the cycle's shocks each come from one of two normals, and y has
          measurement noise.
    break_date
        The last observation before the drift changes, or a list of such dates.
    ar
        The cycle's order.
    ma
        For "bn", the moving-average order.
    starts
        Searches of the likelihood, all but one from random points; 100, or 20 for "mixture". With
        more than one, a Gaussian model is also searched from the peaks of the models that it
        contains, and from the frequencies at which a cycle that hardly dies out fits best.
    seed
        Of the random starts.
    initial_slope
        For "mixture", hold the first slope at this value and do not estimate it.
    breaks
        Estimate this many dates by maximum likelihood, in place of `break_date`.
    trim
        The least share of the observations in each regime, when dates are estimated.
    calm_limit
        For "mixture", the largest standard deviation of the slope's calm shocks, in y's units. By
        default it is 1% of that of y's changes; the paper's is 0.01.

    Returns
    -------
    TrendCycle
        The parameters and components. Read its `identified` before using its cycle.

    Notes
    -----
    There are no seasons, and but for "mixture" shocks are normal with one variance. An episode like
    2020 can decide the fit: set it to missing.

    References
    ----------
    Perron and Wada (2005), Let's take a break: trends and cycles in US real GDP; Section 5 has the
    mixture, in equations 4 to 8. Morley, Nelson and Zivot (2003), Review of Economics and
    Statistics 85.

    Examples
    --------
    >>> level = 100 * np.log(md.datasets.load("us_gdp_2005"))
    >>> md.trend_cycle(level.loc[:"1998Q2"], "uc0", "1973Q1").at_boundary
    ('sigma_trend',)
    """
    one_of("model", model, (*MODELS, "mixture"))
    ar = whole_number("ar", ar, least={"bn": 0, "ucur": 2}.get(model, 1))
    default = 20 if model == "mixture" else 100
    starts = whole_number("starts", default if starts is None else starts, least=1)
    seed, ma = whole_number("seed", seed), whole_number("ma", ma)
    data = checked_series(y, model, ar, ma)
    dates = (
        [] if break_date is None else list(break_date) if is_list_like(break_date) else [break_date]
    )
    if breaks is not None:
        breaks = whole_number("breaks", breaks)
        if dates:
            raise InputError("Give the dates in break_date or their number in breaks, not both.")

    if model == "mixture":
        if dates or breaks or ar != 2:
            raise InputError("The mixture model finds its own breaks, and its cycle is an AR(2).")
        if initial_slope is not None:
            between("initial_slope", initial_slope, -np.inf, np.inf)
        return fit_mixture(data, starts, seed, initial_slope, calm_limit)
    for name, value in (("initial_slope", initial_slope), ("calm_limit", calm_limit)):
        if value is not None:
            raise InputError(f'{name} applies to model="mixture" only.')

    specification, shortest = specified(data, model, dates, ar, ma), 0
    if breaks:
        trim = between("trim", trim, 0, 0.5)
        shortest = max(_SHORTEST_REGIME, int(trim * data.count()))
        purpose = f"a trend with {breaks} break(s) and trim={trim:g}"
        require_observations(data.count(), (breaks + 1) * shortest, purpose)
        found = estimate_breaks(data.to_numpy(), specification, breaks, shortest, starts, seed)
        specification = replace(specification, breaks=found)
    return fit_gaussian(data, specification, starts, seed, shortest)


def checked_series(y: Data, model: str, ar: int = 2, ma: int = 2) -> pd.Series:
    sample = regression(y, allow_missing=True)
    need = 3 * (ar + ma * (model == "bn")) + 12
    require_observations(sample.observed.sum(), need, f"model {model!r}")
    return pd.Series(sample.y, sample.index, copy=False)


def specified(data: pd.Series, model: str, dates: list[Any], ar: int, ma: int) -> Specification:
    gaps = tuple(np.flatnonzero(np.isnan(data.to_numpy())).tolist())
    refuse_above(len(gaps), _MOST_MISSING, "missing observations", "time grows with their square")
    return Specification(model, len(data), ar, ma, _counts(data, dates), gaps)


def _counts(data: pd.Series, dates: list[Any]) -> tuple[int, ...]:
    """The dates' positions in order, checked to leave every regime enough data."""
    counts = sorted(count_through(data.index, date) for date in dates)
    for first, last in pairwise([0, *counts, len(data)] if counts else []):
        if data.iloc[first:last].count() < _SHORTEST_REGIME:
            named = ", ".join(map(repr, dates))
            raise InputError(
                f"break_date {named} leaves fewer than {_SHORTEST_REGIME} observations in a regime."
            )
    return tuple(counts)
