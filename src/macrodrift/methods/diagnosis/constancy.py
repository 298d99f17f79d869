"""The test of constant coefficients: the evidence for change, against a recursive wild bootstrap.

The bootstrap's autoregression is fitted with no change allowed. A sample whose wandering looks like
a break is then compared with more persistent ones, which keeps the false alarms down.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from macrodrift.methods.diagnosis.evidence import FEW_STEPS, Evidence
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.autoregression import autoregression, simulated, stationary
from macrodrift.methods.numerics.least_squares import fit, orthonormal_basis, residuals_on
from macrodrift.methods.simulation.streams import stream

_PILOT, _BATCH = 64, 250
# Draws are weighed together up to this many products of two regressors, which stay in the cache.
_PRODUCTS = 30_000
# Besag and Clifford's (1991) rule: draw until this many exceed the sample, or until the level is
# settled. The p-value's standard error is then a seventh of itself or of the level.
_EXCEEDING, _NEGLIGIBLE = 50, 0.05
_MANY_STEPS, _OBSERVATIONS_A_STEP = 30, 10


class Tested(NamedTuple):
    """The most steps fitted, the log Bayes factor for change, and the sum of squares with none."""

    most_steps: int
    statistic: float
    ssr: float


@dataclass(frozen=True)
class Sample:
    """Standardised observations with no gaps. `regressors` are rows, of which the first is the
    constant and the first `breaking` may change. `own_lags` maps a row that is a lag of y to its lag.
    """

    y: Floats
    regressors: Floats
    breaking: int
    longest_lag: int
    own_lags: dict[int, int] = field(default_factory=dict)

    @cached_property
    def basis(self) -> Floats:
        return orthonormal_basis(self.regressors.T)[0]

    @cached_property
    def residuals(self) -> Floats:
        return residuals_on(self.basis, self.y)

    def evidence(self, first: int, steps: int = FEW_STEPS) -> Evidence:
        return Evidence(self.regressors, self.breaking, self.y[None], first, steps)

    @cached_property
    def order(self) -> int:
        """Of the errors' autoregression, by Schwarz's criterion with a change allowed."""
        n, orders = len(self.y) - self.longest_lag, range(self.longest_lag + 1)
        change, ssr = np.hstack(list(map(self.evidence(self.longest_lag), orders)))
        fits = n * np.log(np.maximum(ssr, 1e-20)) - 2 * np.logaddexp(0, change)
        return int(np.argmin(fits + np.log(n) * orders))

    @property
    def lags(self) -> int:
        """At least two: the criterion drops a needed lag just when the sample looks broken."""
        return max(self.order, 2)

    @cached_property
    def tested(self) -> Tested:
        """Fitting many steps to every draw is slow, so it is done only where the sample has them."""
        most = min(_MANY_STEPS, len(self.y) // _OBSERVATIONS_A_STEP)
        few, many = (
            Tested(steps, *np.ravel(self.evidence(self.lags, steps)(self.lags)))
            for steps in (FEW_STEPS, most)
        )
        return many if many.statistic - few.statistic > np.log(len(self.y)) else few

    def statistics(self, errors: Floats) -> Floats:
        """Of samples with constant coefficients and these errors, one to a row."""
        samples, regressors = self._with_own_lags(errors) if self.own_lags else (errors, None)
        size, found = max(1, _PRODUCTS // self.regressors[: self.breaking].size), []
        for rows in (slice(first, first + size) for first in range(0, len(errors), size)):
            own = self.regressors if regressors is None else regressors[rows]
            weigh = Evidence(own, self.breaking, samples[rows], self.lags, self.tested.most_steps)
            found.append(weigh(self.lags)[0])
        return np.concatenate(found)

    def _with_own_lags(self, errors: Floats) -> tuple[Floats, Floats]:
        """The samples and their regressors, of which the lags of y are made anew in each."""
        rows, lags = np.array(list(self.own_lags.items())).T
        slopes, ar = fit(self.y, self.regressors.T).some_solution, np.zeros(lags.max())
        ar[lags - 1] = slopes[rows]
        ar = stationary(ar)
        slopes[rows] = ar[lags - 1]
        given = self.regressors.copy()
        given[rows] *= np.arange(len(self.y)) < lags[:, None]
        samples = simulated(errors + slopes @ given, ar)
        regressors = np.tile(given, (len(errors), 1, 1))
        for row, lag in self.own_lags.items():
            regressors[:, row, lag:] = samples[:, :-lag]
        return samples, regressors


@dataclass(frozen=True)
class Noise:
    """Autoregressive errors whose shocks keep their dates and sizes, and take random signs."""

    start: Floats
    shocks: Floats
    ar: Floats

    @classmethod
    def fitted(cls, sample: Sample, residuals: Floats, generator: np.random.Generator) -> "Noise":
        """A pilot run measures the bias of least squares at these regressors (Kilian 1998)."""
        ar, shocks = autoregression(residuals, sample.lags)
        plain = cls(residuals[: sample.lags], shocks, stationary(ar))
        pilot = residuals_on(sample.basis, plain.draw(_PILOT, generator))
        bias = autoregression(pilot, sample.lags)[0].mean(axis=0) - plain.ar
        return replace(plain, ar=stationary(ar - bias))

    def draw(self, count: int, generator: np.random.Generator) -> Floats:
        n = len(self.start) + len(self.shocks)
        bits = np.unpackbits(np.frombuffer(generator.bytes(count * n // 8 + 1), np.uint8))
        signs = 2.0 * bits[: count * n].reshape(count, n) - 1
        shocks = signs[:, len(self.start) :] * self.shocks
        return simulated(shocks, self.ar, signs[:, :1] * self.start)


def most_draws(level: float) -> int:
    return max(round(_EXCEEDING / level), 1000)


def _fitted_tail(draws: Floats, statistic: float) -> float:
    """The chance of a statistic beyond nearly all the draws.

    The chance that a Bayes factor exceeds b falls about as 1/b, so its log has an exponential
    tail. That is fitted to the largest tenth of the draws, and never taken to fall faster than 1/b.
    """
    edge, *tail = np.sort(draws)[-1 - len(draws) // 10 :]
    return float(0.1 * np.exp((edge - statistic) / max(np.mean(tail) - edge, 1.0)))


def constancy_pvalue(sample: Sample, level: float, seed: int) -> float:
    statistic, most = sample.tested.statistic, most_draws(level)
    generator, draws = stream(seed, "constancy"), np.zeros(0)
    noise = Noise.fitted(sample, sample.residuals, generator)
    while len(draws) < most:
        # Most stable samples are settled by the first few draws.
        count = min(_BATCH if len(draws) else 2 * _EXCEEDING, most - len(draws))
        draws = np.append(draws, sample.statistics(noise.draw(count, generator)))
        # A tie, as when nothing could change, counts against rejecting.
        larger = np.flatnonzero(~(draws < statistic - 1e-9))
        if len(larger) >= _EXCEEDING:
            return _EXCEEDING / float(larger[_EXCEEDING - 1] + 1)
        # So are plain changes: none of the remaining draws would come near.
        if not larger.size and _fitted_tail(draws, statistic) * most < _NEGLIGIBLE:
            break
    return (len(larger) + 1) / (most + 1)


def tail_pvalue(sample: Sample, level: float, seed: int) -> float:
    """From the same bootstrap, with a curve in place of the many draws that a tiny p-value needs."""
    statistic, generator, draws = sample.tested.statistic, stream(seed, "constancy"), np.zeros(0)
    noise = Noise.fitted(sample, sample.residuals, generator)
    for count in (100, 150, 250):
        draws = np.append(draws, sample.statistics(noise.draw(count, generator)))
        larger = int(np.sum(~(draws < statistic - 1e-9)))
        pvalue = (larger + 1) / (len(draws) + 1)
        if larger < 5:
            fitted = _fitted_tail(draws, statistic)
            pvalue = float(np.clip(fitted, larger / len(draws) + 1e-12, 0.1))
        # Further draws matter only near the levels at which a survey decides.
        if not level / 500 < pvalue < 3 * level:
            break
    return pvalue
