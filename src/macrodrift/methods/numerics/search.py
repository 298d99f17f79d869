"""The search for a likelihood's peaks from many starts at once, and the curvature at a peak.

Every function here asks for a whole batch of values in one call, with a point in each row.
"""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from macrodrift.methods.numerics.arrays import Floats, Integers

# Searches that end within this of a peak's log-likelihood count as having reached it.
SAME_PEAK = 2e-3
_DIFFERENCE = 2e-7
# Slopes of the log-likelihood: at the first a search stops, and above the second it has failed.
_FLAT, _NEARLY_FLAT = 1e-4, 2e-2
_LEAST_GAIN, _NEAR_BOUND = 1e-10, 1e-4


class Searches(NamedTuple):
    """For each start: where it led, the log-likelihood there, and whether it converged."""

    points: Floats
    loglikes: Floats
    converged: np.ndarray

    @property
    def best(self) -> Floats:
        return self.points[self.loglikes.argmax()]


@np.errstate(all="ignore")
def maximize(
    loglike: Callable[[Floats, Integers], Floats],
    starts: Floats,
    bounds: Any = None,
    curvature: float | Floats = 100.0,
    rounds: int = 400,
) -> Searches:
    """Climb from each row of `starts` to its nearest peak, by BFGS with forward differences.

    `loglike(points, origins)` is also told the start that each point belongs to, so the starts
    may be those of different problems. It returns NaN or −∞ where it breaks down. `bounds` are a
    (low, high) pair for each parameter, or for each start and parameter; equal ends hold one fixed.
    `curvature` is a guess at minus the second derivatives, such as half the number of observations.
    """
    count, k = np.shape(starts)
    # The starts are the last axis of every array, along which NumPy is fast.
    limits = np.broadcast_to((-np.inf, np.inf) if bounds is None else bounds, (count, k, 2)).T
    origins, x = np.arange(count), np.clip(np.transpose(starts), *limits, order="C")
    value, slope = _with_slope(loglike, x, origins, limits[1])
    inverse = np.repeat((np.eye(k) / curvature)[:, :, None], count, axis=2)
    length, free = np.ones(count), np.ones((k, count), dtype=bool)
    ends = Searches(np.empty((count, k)), np.empty(count), np.empty(count, dtype=bool))
    moving = np.isfinite(value)
    for remaining in range(rounds, -1, -1):
        if bounds is None:
            uphill, direction = slope, (inverse * slope).sum(axis=1)
        else:
            # A parameter that presses against a bound moves on its own, and not with the others.
            room = np.where(slope > 0, limits[1] - x, x - limits[0])
            free, uphill = room > _NEAR_BOUND, slope * (room > 0)
            joint = (inverse * (slope * free)).sum(axis=1)
            direction = np.where(free, joint, inverse.diagonal().T * slope)
        steepest = np.abs(uphill).max(axis=0, initial=0.0)
        moving &= (steepest > _FLAT) & (remaining > 0)
        if not moving.all():
            # The moving rows are written too, and again when they stop.
            ends.points[origins] = x.T
            ends.loglikes[origins] = np.where(np.isfinite(value), value, -np.inf)
            ends.converged[origins] = steepest < _NEARLY_FLAT * max(1.0, np.max(curvature) / 100)
            state = (origins, x, value, slope, inverse, length, free, direction, limits)
            origins, x, value, slope, inverse, length, free, direction, limits = (
                part.compress(moving, axis=-1) for part in state
            )
        if not origins.size:
            break
        # A short step keeps a search near its start, and away from far corners.
        reach = 0.5 + 0.25 * np.sqrt((x * x).sum(axis=0))
        length = np.minimum(length, reach / np.sqrt((direction * direction).sum(axis=0)))
        trial = x + length * direction
        if bounds is not None:
            trial = trial.clip(*limits)
        new_value, new_slope = _with_slope(loglike, trial, origins, limits[1])
        move, gain = trial - x, new_value - value
        promised, rose = (move * slope).sum(axis=0), gain > 0
        inverse += _correction(inverse, move * free, (slope - new_slope) * free, rose)
        # Where the line is still nearly straight, a longer step may do better.
        length = np.where(rose, np.where(gain > 0.8 * promised, 3 * length, 1.0), 0.3 * length)
        x, slope = np.where(rose, trial, x), np.where(rose, new_slope, slope)
        value, moving = np.fmax(value, new_value), np.where(rose, gain, abs(promised)) > _LEAST_GAIN
    return ends


def _with_slope(
    loglike: Callable[[Floats, Integers], Floats], x: Floats, origins: Integers, high: Floats
) -> tuple[Floats, Floats]:
    """The value at each column of x, which is NaN unless it has a slope, and that slope."""
    k, count = x.shape
    steps = _DIFFERENCE * (1 + np.abs(x))
    steps[x + steps > high] *= -1
    points = x.repeat(k + 1, axis=1)
    for i in range(k):
        points[i, i + 1 :: k + 1] += steps[i]
    values = loglike(points.T, origins.repeat(k + 1)).reshape(count, k + 1).T.copy()
    slope = (values[1:] - values[0]) / steps
    return values[0] + 0 * slope.sum(axis=0), slope


def _correction(inverse: Floats, move: Floats, fall: Floats, wanted: np.ndarray) -> Floats:
    """BFGS's change to the inverse curvature, after a `move` over which the slope fell by `fall`."""
    bend = (move * fall).sum(axis=0)
    bent = (inverse * fall).sum(axis=1)
    half = (move * (0.5 + 0.5 * (fall * bent).sum(axis=0) / bend) - bent) / bend
    change = np.where(wanted & (bend > 0), half, 0.0) * move[:, None]
    return change + change.swapaxes(0, 1)


def tally(searches: Searches, describe: Callable[[Floats], Mapping[str, float]]) -> pd.DataFrame:
    """One row for each peak, best first. `describe` gives the parameters at a point."""
    points, loglikes, converged = searches
    rows: list[dict[str, float]] = []
    for start in sorted(np.flatnonzero(converged).tolist(), key=lambda start: -loglikes[start]):
        if not rows or rows[-1]["loglike"] - loglikes[start] > SAME_PEAK:
            rows.append({"loglike": loglikes[start], "starts": 0, **describe(points[start])})
        rows[-1]["starts"] += 1
    return pd.DataFrame(rows, columns=None if rows else ["loglike", "starts"])


def coarsened(standardized: Any) -> Any:
    """Data of about unit size, rounded to a millionth, for a search to run on.

    Where a likelihood is flat the last bits of the data decide where a search ends, and a change
    of units changes those bits. A millionth moves no peak by as much as a search can resolve.
    """
    return np.round(standardized * 2.0**20) / 2.0**20


def hessian(loglike: Callable[[Floats], Floats], at: Floats, shifts: Floats) -> Floats:
    """Second central differences along the rows of `shifts`, each taken as a step of one."""
    a, b = shifts[:, None], shifts[None]
    corners = at + np.array([a + b, a - b, b - a, -a - b])
    values = loglike(corners.reshape(-1, len(at))).reshape(corners.shape[:-1])
    return (values[0] - values[1] - values[2] + values[3]) / 4


def hessian_errors(
    loglike: Callable[[Floats], Floats], at: Floats, free: np.ndarray, steps: Floats
) -> Floats:
    """Standard errors of the `free` parameters with the others held fixed, and NaN for those."""
    errors = np.full(len(at), np.nan)
    if free.any():
        errors[free] = steps[free] * standard_errors(-hessian(loglike, at, np.diag(steps)[free]))
    return errors


def standard_errors(information: Floats) -> Floats:
    """From an information matrix; NaN when it is not positive definite."""
    sizes = np.sqrt(np.abs(np.diag(information)))
    with np.errstate(divide="ignore", invalid="ignore"):
        scaled = information / np.outer(sizes, sizes)
    if not scaled.size or not np.isfinite(scaled).all() or np.linalg.eigvalsh(scaled)[0] < 1e-9:
        return np.full(len(information), np.nan)
    return np.sqrt(np.diag(np.linalg.inv(scaled))) / sizes
