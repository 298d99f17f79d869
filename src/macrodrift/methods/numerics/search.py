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
# Relative steps, for a slope and for a curvature.
_DIFFERENCE, _CHORD = 2e-7, 1e-4
# Slopes of the log-likelihood: at the first a search stops, and above the second it has failed.
_FLAT, _NEARLY_FLAT = 1e-4, 2e-2
_LEAST_GAIN, _NEAR_BOUND = 1e-8, 1e-4
Loglike = Callable[[Floats, Integers], Floats]


class Searches(NamedTuple):
    """For each start: where it led, the log-likelihood there, and whether it converged."""

    points: Floats
    loglikes: Floats
    converged: np.ndarray

    @property
    def best(self) -> Floats:
        return self.points[self.loglikes.argmax()]


@np.errstate(all="ignore")
def maximize(loglike: Loglike, starts: Floats, bounds: Any = None, rounds: int = 400) -> Searches:
    """Climb from each row of `starts` to its nearest peak, by BFGS with forward differences.

    `loglike(points, origins)` is also told the start that each point belongs to, so the starts
    may be those of different problems. It returns NaN or −∞ where it breaks down. `bounds` are a
    (low, high) pair for each parameter, or for each start and parameter; equal ends hold one fixed.
    """
    count, k = np.shape(starts)
    # The starts are the last axis of every array, along which NumPy is fast.
    limits = np.broadcast_to((-np.inf, np.inf) if bounds is None else bounds, (count, k, 2)).T
    origins, x = np.arange(count), np.clip(np.transpose(starts), *limits, order="C")

    def measured(x: Floats, step: float = _DIFFERENCE) -> Floats:
        """Rows for the points, the slopes, the steepest that bounds allow, and the value."""
        steps = step * (1 + np.abs(x))
        if bounds is not None:
            x = x.clip(*limits[..., origins])
            steps[x + steps > limits[1][:, origins]] *= -1
        points = x.repeat(k + 1, axis=1)
        for i in range(k):
            points[i, i + 1 :: k + 1] += steps[i]
        values = loglike(points.T, origins.repeat(k + 1)).reshape(-1, k + 1).T.copy()
        slope = (values[1:] - values[0]) / steps
        usable = slope if bounds is None else slope * (room(x, slope) > 0)
        steepest = np.abs(usable).max(axis=0, initial=0.0, keepdims=True)
        return np.concatenate([x, slope, steepest, values[:1] + 0 * steepest])

    def room(x: Floats, slope: Floats) -> Floats:
        return np.abs(np.where(slope > 0, *limits[::-1, :, origins]) - x)

    here = measured(x)
    # The first guess at the curvature is measured along each axis, and keeps the first step short.
    bend = 2 / _CHORD * np.abs(measured(x, _CHORD) - here)[k:-2]
    guess = (1 + np.abs(x)) / np.fmax(bend, 0.01 + 3 * np.abs(here[k:-2]))
    inverse, length, gained = np.eye(k)[:, :, None] * guess, np.ones(count), here[-1] + np.inf
    ends = here.copy()
    for _ in range(rounds):
        moving = np.flatnonzero((gained > _LEAST_GAIN) & (here[-2] > _FLAT))
        if not moving.size:
            break
        if moving.size < origins.size:
            ends[:, origins] = here
            state = origins, here, inverse, length
            origins, here, inverse, length = (part.take(moving, axis=-1) for part in state)
        x, slope = here[:k], here[k:-2]
        if bounds is None:
            direction = _dot(inverse, slope[:, None])
        else:
            # A parameter that presses against a bound moves on its own, and not with the others.
            free = (space := room(x, slope)) > _NEAR_BOUND
            alone = (inverse.diagonal().T * slope).clip(-2 * space, 2 * space)
            direction = np.where(free, _dot(inverse, (slope * free)[:, None]), alone)
        # A short step keeps a search near its start, and away from far corners.
        reach = 0.5 + 0.25 * np.sqrt(_dot(x, x))
        length = np.minimum(length, reach / np.sqrt(_dot(direction, direction)))
        there = measured(x + length * direction)
        change = there - here
        gain, promised, rose = change[-1], _dot(change[:k], slope), change[-1] > 0
        if bounds is not None:
            change[:-2] *= np.tile(free, (2, 1))
        _update(inverse, change[:k], -change[k:-2], length * promised, rose)
        # Where the line is still nearly straight, a longer step may do better.
        length = np.where(rose, np.where(gain > 0.8 * promised, 3 * length, 1.0), 0.3 * length)
        here, gained = np.where(rose, there, here), np.where(rose, gain, np.abs(promised))
    ends[:, origins] = here
    # Rounding error in a slope grows with the length of the sample, as the log-likelihood does.
    converged = ends[-2] < _NEARLY_FLAT * np.maximum(1, np.abs(ends[-1]) / 300)
    return Searches(ends[:k].T, np.where(np.isfinite(ends[-1]), ends[-1], -np.inf), converged)


def _dot(a: Floats, b: Floats) -> Floats:
    """Over the first axis. NumPy would sum a lone column in another order, and round otherwise."""
    terms = a * b
    return np.add.reduce(terms) if terms.shape[-1] > 1 else terms.cumsum(axis=0)[-1]


def _update(inverse: Floats, move: Floats, fall: Floats, expected: Floats, rose: Any) -> None:
    """BFGS's change to the inverse curvature, after a `move` over which the slope fell by `fall`.

    If the surface bent less than `expected`, the whole inverse is first enlarged.
    """
    bend = _dot(move, fall)
    learned = rose & (bend > 0)
    inverse *= np.minimum(np.fmax(expected * learned / bend, 1.0), 3.0)
    bent = _dot(inverse, fall[:, None])
    half = (move * (0.5 + 0.5 * _dot(fall, bent) / bend) - bent) / bend
    change = np.where(learned, half, 0.0) * move[:, None]
    inverse += change + change.swapaxes(0, 1)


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
