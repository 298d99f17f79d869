"""BFGS on the Gaussian likelihood, compiled with it: a call from Python costs more than a value."""

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.compiled import kernel
from macrodrift.methods.numerics.linalg import dot
from macrodrift.methods.trend_cycle.likelihood import deviance

_ITERATIONS = 200
_DIFFERENCE = 2e-7
# Slopes of the log-likelihood: at the first a search stops, and above the second it has failed.
_FLAT, _NEARLY_FLAT = 1e-4, 2e-2


@kernel
def _minimize(x: Floats, model: int, p: int, missing: int, columns: Floats) -> tuple[float, bool]:
    """Move x to the nearest peak. Returns the log-likelihood and whether the search converged."""
    k, (n, c) = x.size, columns.shape
    work, inverse = np.zeros((c, c)), np.zeros((k, k))
    slope = np.zeros(k)
    change = np.zeros(k)
    move = np.zeros(k)
    bent = np.zeros(k)
    trial = x.copy()
    value = deviance(x, model, p, missing, columns, work)
    steepest = np.inf
    length = 0.0
    for i in range(k):
        inverse[i, i] = 2.0 / n
    for _ in range(_ITERATIONS if value < np.inf else 0):
        steepest = 0.0
        for i in range(k):
            kept, step = x[i], _DIFFERENCE * (1.0 + abs(x[i]))
            x[i] += step
            new = (deviance(x, model, p, missing, columns, work) - value) / step
            x[i] = kept
            change[i] = new - slope[i]
            slope[i] = new
            steepest = max(steepest, abs(new))
        if not _FLAT < steepest < np.inf:
            break
        curvature = length * dot(move, change)
        if curvature > 0.0:
            for i in range(k):
                bent[i] = dot(inverse[i], change)
            weight = length * (1.0 + dot(change, bent) / curvature)
            for i in range(k):
                for j in range(k):
                    cross = weight * move[i] * move[j] - move[i] * bent[j] - bent[i] * move[j]
                    inverse[i, j] += length * cross / curvature
        for i in range(k):
            move[i] = -dot(inverse[i], slope)
        descent, length, best = dot(move, slope), 0.0, value
        attempt = min(1.0, (0.5 + 0.25 * np.sqrt(dot(x, x))) / np.sqrt(dot(move, move)))
        for _ in range(20):
            for i in range(k):
                trial[i] = x[i] + attempt * move[i]
            reached = deviance(trial, model, p, missing, columns, work)
            if reached < min(best, value + 1e-4 * attempt * descent):
                best, length = reached, attempt
                # The line is still nearly straight here, so a longer step may do better.
                if reached > value + 0.8 * attempt * descent or attempt > 30.0:
                    break
                attempt *= 3.0
            elif length > 0.0:
                break
            else:
                attempt *= 0.3
        if length == 0.0:
            break
        for i in range(k):
            x[i] += length * move[i]
        gain, value = value - best, best
        if gain < 1e-10:
            break
    return -value, steepest < _NEARLY_FLAT * max(1.0, n / 200)


@kernel
def maximize(starts: Floats, model: int, p: int, missing: int, samples: Floats) -> Floats:
    """From every start on every sample: x at the end, its log-likelihood, and 1 if converged."""
    count, k = starts.shape
    out = np.empty((samples.shape[0], count, k + 2))
    for sample in range(samples.shape[0]):
        for start in range(count):
            x = starts[start].copy()
            loglike, converged = _minimize(x, model, p, missing, samples[sample])
            for i in range(k):
                out[sample, start, i] = x[i]
            out[sample, start, k], out[sample, start, k + 1] = loglike, converged
    return out


@kernel
def scan(points: Floats, model: int, p: int, missing: int, columns: Floats) -> Floats:
    """The log-likelihood at each row of `points`."""
    work, out = np.zeros((columns.shape[1], columns.shape[1])), np.empty(len(points))
    for row in range(len(points)):
        out[row] = -deviance(points[row], model, p, missing, columns, work)
    return out
