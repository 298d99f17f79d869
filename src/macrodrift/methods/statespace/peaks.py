"""The search for the highest peak of a drifting regression's likelihood.

There is often one peak with no drift and another with some. Drift in one coefficient can also pass
for drift in another, or for persistent errors. So searches start at several speeds, and from the
peaks of the models with one parameter fewer. A larger model then never fits worse.
"""

from dataclasses import replace
from functools import cache

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.search import Searches, maximize
from macrodrift.methods.statespace.drifting import (
    LARGEST_PARTIAL,
    LARGEST_RATIO,
    DriftingRegression,
)

_STARTING_LAMBDAS = (0.0, 4.0, 20.0, 150.0)
_PERSISTENT = 0.9
# With up to this many drifting coefficients, every subset of them is fitted first.
_ALL_SUBSETS_TO = 3


def climb(
    model: DriftingRegression,
    starts: Floats,
    fixed: np.ndarray | bool = False,
    marginal: bool = True,
) -> Searches:
    """From each start, with the elements that are marked as `fixed` left as they are."""
    n, counts = len(model.data.y), [len(model.moving), model.ar + model.ma]
    speeds = (0.0, 2 * np.log(LARGEST_RATIO * n)) if model.held is None else (-12.0, 12.0)
    bounds = np.repeat([speeds, (-LARGEST_PARTIAL, LARGEST_PARTIAL)], counts, axis=0)
    return maximize(
        lambda points, _: model.loglikes(points, marginal),
        starts,
        np.where(np.expand_dims(fixed, -1), starts[..., None], bounds),
    )


def _starts(model: DriftingRegression) -> list[Floats]:
    """White-noise errors at each speed, and errors that could stand in for drift or cancel."""
    n = len(model.data.y)
    lams = (*_STARTING_LAMBDAS, 3 * n, LARGEST_RATIO * n) if model.held is None else (0.0,)
    speeds = np.log1p(np.square(lams))
    shapes = [(speed, 0.0, 0.0) for speed in speeds]
    if model.ar == 1 and model.ma <= 1:
        roots = (-_PERSISTENT, _PERSISTENT)
        shapes += [(speed, root, 0.9 * root) for speed in speeds[::3] for root in roots]
    first_ar, first_ma = np.eye(1, model.ar)[0], np.eye(1, model.ma)[0]
    return [
        np.concatenate([[speed] * len(model.moving), ar * first_ar, ma * first_ma])
        for speed, ar, ma in shapes
    ]


def highest_peak(largest: DriftingRegression, marginal: bool = True) -> Floats:
    @cache
    def peak(moving: tuple[int, ...], p: int, q: int) -> Floats:
        model, count = replace(largest, moving=moving, ar=p, ma=q), len(moving)
        starts = _starts(model)
        if p:
            starts.append(np.insert(peak(moving, p - 1, q), count + p - 1, 0.0))
        if q:
            starts.append(np.append(peak(moving, p, q - 1), 0.0))
        if count > _ALL_SUBSETS_TO:
            # Each coefficient alone, and then the best so far with each left out.
            starts.extend(np.diag([peak((alone,), p, q)[0] for alone in moving]))
            best, left_out = climb(model, np.array(starts)).best, np.eye(count, dtype=bool)
            starts = [best, *climb(model, (best * ~left_out)[best > 0], left_out[best > 0]).points]
        elif count > 1:
            fewer = [moving[:at] + moving[at + 1 :] for at in range(count)]
            starts += [np.insert(peak(others, p, q), at, 0.0) for at, others in enumerate(fewer)]
        return climb(model, np.array(starts), marginal=marginal).best

    return peak(largest.moving, largest.ar, largest.ma)
