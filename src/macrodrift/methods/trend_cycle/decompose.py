"""`trend_cycle`: check the input and hand it to the model's fitting routine."""

from typing import Any

import numpy as np
import pandas as pd

from macrodrift.errors import InputError
from macrodrift.methods.inputs.dates import count_through, label_of
from macrodrift.methods.inputs.options import between, one_of, require_observations, whole_number
from macrodrift.methods.inputs.regression import regression
from macrodrift.methods.inputs.sizes import refuse_above
from macrodrift.methods.numerics.arrays import Data
from macrodrift.methods.trend_cycle.gaussian import fit_gaussian
from macrodrift.methods.trend_cycle.result import TrendCycle
from macrodrift.methods.trend_cycle.specification import CODES, Specification

_MOST_MISSING = 200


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
) -> TrendCycle:
    """Split y, usually 100 times a log level, into a trend and an AR(ar) cycle.

    model:
        "uc0": a random walk with drift, whose shocks are uncorrelated with the cycle's.
        "ucur": the same with the correlation free.
        "bn": Beveridge and Nelson's trend from an ARIMA(ar, 1, ma).
        "random_slope": "uc0" with a drift that is itself a random walk.
        "level": a straight trend line.
        "mixture": the slope's and the cycle's shocks each come from one of two normals, and y has
            measurement noise (Perron and Wada 2005, Section 5).
    break_date: the last observation before the drift changes.
    starts: searches of the likelihood, all but one from random points; 100, or 20 for "mixture".
    initial_slope: for "mixture", hold the first slope at this value and do not estimate it.

    Missing observations are allowed.
    """
    one_of("model", model, (*CODES, "mixture"))
    ar = whole_number("ar", ar, least={"bn": 0, "ucur": 2}.get(model, 1))
    default = 20 if model == "mixture" else 100
    starts = whole_number("starts", default if starts is None else starts, least=1)
    seed, ma = whole_number("seed", seed), whole_number("ma", ma)
    sample = regression(y, allow_missing=True)
    data = pd.Series(sample.y, sample.index, copy=False)
    seen = sample.observed
    require_observations(seen.sum(), 3 * (ar + ma * (model == "bn")) + 12, f"model {model!r}")

    if model == "mixture":
        from macrodrift.methods.trend_cycle.mixture import fit_mixture

        if break_date is not None or ar != 2:
            raise InputError("The mixture model finds its own breaks, and its cycle is an AR(2).")
        if initial_slope is not None:
            between("initial_slope", initial_slope, -np.inf, np.inf)
        return fit_mixture(data, starts, seed, initial_slope)
    if initial_slope is not None:
        raise InputError('initial_slope applies to model="mixture" only.')

    before = None if break_date is None else count_through(data.index, break_date)
    if before is not None and min(seen[:before].sum(), seen[before:].sum()) < 3:
        raise InputError(f"break_date {break_date!r} leaves fewer than 3 observations on one side.")
    gaps = tuple(np.flatnonzero(~seen).tolist())
    refuse_above(len(gaps), _MOST_MISSING, "missing observations", "time grows with their square")
    specification = Specification(model, len(data), ar, ma, before, gaps)
    label = None if before is None else label_of(data.index, before)
    return fit_gaussian(data, specification, label, starts, seed)
