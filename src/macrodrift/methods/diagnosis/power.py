"""The smallest mid-sample shift that the test of constancy would find four times in five."""

import numpy as np

from macrodrift.methods.diagnosis.constancy import Noise, Sample
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.least_squares import residuals_on
from macrodrift.methods.simulation.streams import stream

_POWER, _DRAWS, _ROUNDS = 0.8, 200, 12
# A log Bayes factor plus this is about half a Wald statistic, and grows with the shift's square.
_OFFSET = 4.0
# Beyond this many standard deviations of the noise, the regressors absorb any such shift.
_HOPELESS = 300.0


def detectable_shift(sample: Sample, residuals: Floats, level: float, seed: int) -> float:
    """In the units of `residuals`, which show the noise with any change taken out.

    A shift makes the bootstrap's errors more persistent, so each trial gets its own critical value.
    """
    n, generator = len(residuals), stream(seed, "detectable")
    step = (np.arange(n) >= n // 2) - 0.5
    noise = Noise.fitted(sample, residuals, generator)
    errors = noise.draw(_DRAWS, generator)
    null_draws = max(_DRAWS, round(10 / level))

    def shortfall(log_shift: float) -> float:
        shift, same = np.exp(log_shift) * step, stream(seed, "detectable", 1)
        null = Noise.fitted(sample, residuals_on(sample.basis, residuals + shift), same)
        critical = float(np.quantile(sample.statistics(null.draw(null_draws, same)), 1 - level))
        reached = float(np.quantile(sample.statistics(errors + shift), 1 - _POWER))
        return float(np.log(max(critical + _OFFSET, 1.0) / max(reached + _OFFSET, 1.0)))

    long_run = noise.shocks.std() / max(1 - noise.ar.sum(), 0.02)
    at = np.log(7.8 * long_run / np.sqrt(n) + 1e-12)
    gap, slope = shortfall(at), 1.6
    for _ in range(_ROUNDS):
        move = float(np.clip(gap / slope, -1.0, 1.0))
        if abs(move) < 0.08 and gap:
            return float(np.exp(at + move))
        at += move or 1.0
        if np.exp(at) > _HOPELESS * residuals.std():
            return np.inf
        before, gap = gap, shortfall(at)
        slope = float(np.clip((before - gap) / (move or 1.0), 0.2, 3.0))
    return float(np.exp(at))
