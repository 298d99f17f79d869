"""The search for a likelihood's peaks from many starts at once, and the curvature at a peak.

Every function here asks for a whole batch of values in one call, with a point in each row.
"""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from macrodrift.methods.numerics.arrays import Floats, Integers
from macrodrift.methods.numerics.compiled import kernel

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
def maximize(
    loglike: Loglike, starts: Floats, bounds: Any = None, rounds: int = 400, stiffness: float = 0.0
) -> Searches:
    """Climb from each row of `starts` to its nearest peak, by BFGS with forward differences.

    `loglike(points, origins)` is also told the start that each point belongs to, so the starts
    may be those of different problems. It returns NaN or −∞ where it breaks down. `bounds` are a
    (low, high) pair for each parameter, or for each start and parameter; equal ends hold one fixed.
    `stiffness` is the least curvature that a search expects at first. It keeps the early steps from
    crossing a valley.
    """
    count, k = np.shape(starts)
    limits = np.full((count, k, 2), (-np.inf, np.inf) if bounds is None else bounds, float)
    x, origins = np.clip(starts, limits[..., 0], limits[..., 1], order="C"), np.arange(count)
    # The first guess at the curvature is measured along each axis, and keeps the first step short.
    size = 1 + np.abs(x)
    steps = size * np.where(
        limits[..., 1] - x < np.minimum(_CHORD * size, x - limits[..., 0]), -1, 1
    )
    points = (
        x[:, None]
        + np.vstack([np.eye(k + 1, k, -1) * _DIFFERENCE, np.eye(k) * _CHORD]) * steps[:, None]
    )
    values: Floats = loglike(
        points.reshape(count * (2 * k + 1), k), origins.repeat(2 * k + 1)
    ).reshape(count, 2 * k + 1)
    near, far = (
        (values[:, 1 : k + 1] - values[:, :1]) / _DIFFERENCE,
        (values[:, k + 1 :] - values[:, :1]) / _CHORD,
    )
    guess = size**2 / np.fmax(
        2 / _CHORD * np.abs(far - near), 0.01 * size + 3 * np.abs(near) + stiffness * size**2
    )
    points, values = (
        points[:, : k + 1].reshape(count * (k + 1), k).copy(),
        values[:, : k + 1].flatten(),
    )
    origins, status = origins.repeat(k + 1), np.tile([-np.inf, 1 / 3, 0.0], (count, 1))
    state = limits, x, np.zeros_like(x), np.eye(k) * guess[:, None], status, np.zeros((5, k))
    for _ in range(rounds):
        if not (rows := _advance(values, points, origins, *state)):
            break
        values = loglike(points[:rows], origins[:rows])
    heights, _, steepest = status.T
    # Rounding error in a slope grows with the length of the sample, as the log-likelihood does.
    converged = np.isfinite(heights) & (steepest < _NEARLY_FLAT * np.fmax(1, np.abs(heights) / 300))
    return Searches(x, heights, converged)


@kernel
def _advance(
    values: Floats,
    points: Floats,
    origins: Integers,
    limits: Floats,
    x: Floats,
    slope: Floats,
    inverse: Floats,
    status: Floats,
    work: Floats,
) -> int:
    """Take in the `values`, write the next `points` and their `origins`, and count those.

    A search has k + 1 rows: its trial, and a small step along each axis. Its `status` is its
    height, the length of its step, and the steepest slope that the bounds allow. In NumPy this
    bookkeeping would cost several times as much as the likelihoods.
    """
    k, rows = x.shape[1], 0
    new, move, fall, bent, room = work[0], work[1], work[2], work[3], work[4]
    for row in range(0, len(values), k + 1):
        s = origins[row]
        gain, length, promised, bend = values[row] - status[s, 0], status[s, 1], 0.0, 0.0
        for i in range(k):
            new[i] = (values[row + 1 + i] - values[row]) / (points[row + 1 + i, i] - points[row, i])
            # A parameter that presses against a bound moves on its own, and not with the others.
            free = abs(limits[s, i, int(slope[s, i] > 0)] - x[s, i]) > _NEAR_BOUND
            move[i], fall[i] = free * (points[row, i] - x[s, i]), free * (slope[s, i] - new[i])
            promised += (points[row, i] - x[s, i]) * slope[s, i]
            gain, bend = gain + 0 * new[i], bend + move[i] * fall[i]
        if gain > 0 and bend > 0:
            # If the surface bent less than expected, the whole inverse is first enlarged.
            factor, weight = min(max(length * promised / bend, 1.0), 3.0), 1.0
            for i in range(k):
                bent[i] = 0.0
                for j in range(k):
                    bent[i] += factor * inverse[s, i, j] * fall[j]
                weight += fall[i] * bent[i] / bend
            for i in range(k):
                for j in range(k):
                    change = weight * move[i] * move[j] - move[i] * bent[j] - bent[i] * move[j]
                    inverse[s, i, j] = factor * inverse[s, i, j] + change / bend
        if gain > 0:
            # Where the line is still nearly straight, a longer step may do better.
            status[s, 0], length = values[row], 3 * length if gain > 0.8 * promised else 1.0
            for i in range(k):
                x[s, i], slope[s, i] = points[row, i], new[i]
        else:
            gain, length = abs(promised), 0.3 * length
        steepest = size = stride = 0.0
        for i in range(k):
            room[i] = abs(limits[s, i, int(slope[s, i] > 0)] - x[s, i])
            steepest, size = max(steepest, abs(slope[s, i]) * (room[i] > 0)), size + x[s, i] ** 2
        for i in range(k):
            together = 0.0
            for j in range(k):
                together += inverse[s, i, j] * slope[s, j] * (room[j] > _NEAR_BOUND)
            alone = min(max(inverse[s, i, i] * slope[s, i], -2 * room[i]), 2 * room[i])
            move[i] = together if room[i] > _NEAR_BOUND else alone
            stride += move[i] ** 2
        # A short step keeps a search near its start, and away from far corners.
        status[s, 1], status[s, 2] = (
            min(length, (0.5 + np.sqrt(size) / 4) / np.sqrt(stride)),
            steepest,
        )
        if gain > _LEAST_GAIN and steepest > _FLAT:
            for i in range(k):
                trial = min(max(x[s, i] + status[s, 1] * move[i], limits[s, i, 0]), limits[s, i, 1])
                step = _DIFFERENCE * (1 + abs(trial))
                step *= -1 if limits[s, i, 1] - trial < min(step, trial - limits[s, i, 0]) else 1
                for j in range(k + 1):
                    points[rows + j, i], origins[rows + j] = trial + step * (j == i + 1), s
            rows += k + 1
    return rows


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
