"""BFGS on the Gaussian likelihood, compiled with it: a call from Python costs more than a value."""

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.compiled import kernel
from macrodrift.methods.numerics.linalg import dot
from macrodrift.methods.trend_cycle.likelihood import deviance

_DIFFERENCE = 2e-7
# Slopes of the log-likelihood: at the first a search stops, and above the second it has failed.
_FLAT, _NEARLY_FLAT = 1e-4, 2e-2


@kernel
def maximize(
    ends: Floats, model: int, p: int, missing: int, samples: Floats, iterations: int
) -> None:
    """Move each start in ends[sample, :, :-2] to its nearest peak on that sample.

    The last two places receive the log-likelihood, and 1 if the search converged. This is one
    function because each that calls `deviance` compiles it anew.
    """
    (count, width), (n, c) = ends.shape[1:], samples.shape[1:]
    k = width - 2
    work, inverse, vectors = np.zeros((c, c)), np.zeros((k, k)), np.zeros((5, k))
    slope, change, move, bent, trial = vectors[0], vectors[1], vectors[2], vectors[3], vectors[4]
    for search in range(samples.shape[0] * count):
        end, columns = ends[search // count, search % count], samples[search // count]
        x = end[:k]
        for i in range(k):
            for j in range(k):
                inverse[i, j] = 2.0 / n if i == j else 0.0
            move[i] = slope[i] = 0.0
        value = deviance(x, model, p, missing, columns, work)
        steepest = np.inf
        length = 0.0
        for _ in range(iterations if value < np.inf else 0):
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
        end[k], end[k + 1] = -value, steepest < _NEARLY_FLAT * max(1.0, n / 200)
