"""The test of constant coefficients: the evidence for change, against a recursive wild bootstrap.

The bootstrap's autoregression is fitted with no change allowed. A sample whose wandering looks like
a break is then compared with more persistent ones, which keeps the false alarms down.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from macrodrift.methods.diagnosis.autoregression import autoregression, stationary
from macrodrift.methods.diagnosis.evidence import alternatives, evidence
from macrodrift.methods.numerics.arrays import Floats, Integers
from macrodrift.methods.numerics.compiled import kernel
from macrodrift.methods.numerics.least_squares import fit
from macrodrift.methods.numerics.projection import orthonormal_basis, residuals_on
from macrodrift.methods.simulation.streams import stream

_PILOT, _BATCH = 64, 50
# Besag and Clifford's (1991) rule: draw until this many exceed the sample, or until the level is
# settled. The p-value's standard error is then a seventh of itself or of the level.
_EXCEEDING = 50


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

    def evidence(self, order: int, first: int) -> tuple[float, float]:
        return evidence(
            self.regressors, self.breaking, self.y, order, first, *alternatives(len(self.y) - first)
        )

    @cached_property
    def order(self) -> int:
        """Of the errors' autoregression, by Schwarz's criterion with a change allowed."""
        n = len(self.y) - self.longest_lag
        fits = (self.evidence(order, self.longest_lag) for order in range(self.longest_lag + 1))
        criteria = [
            n * np.log(max(ssr, 1e-20)) - 2 * np.logaddexp(0, change) + order * np.log(n)
            for order, (change, ssr) in enumerate(fits)
        ]
        return int(np.argmin(criteria))

    @property
    def lags(self) -> int:
        """At least two: the criterion drops a needed lag just when the sample looks broken."""
        return max(self.order, 2)

    @property
    def is_predictable(self) -> bool:
        left = self.evidence(self.lags, self.lags)[1]
        return bool(left < 1e-16 * (self.residuals @ self.residuals))


@kernel
def _recursion(signs: np.ndarray, start: Floats, shocks: Floats, ar: Floats) -> Floats:
    errors = np.empty(signs.shape)
    order = ar.size
    for draw in range(signs.shape[0]):
        for t in range(order):
            errors[draw, t] = (2.0 * signs[draw, 0] - 1.0) * start[t]
        for t in range(order, signs.shape[1]):
            value = (2.0 * signs[draw, t] - 1.0) * shocks[t - order]
            for lag in range(order):
                value += ar[lag] * errors[draw, t - 1 - lag]
            errors[draw, t] = value
    return errors


@kernel
def _statistics(
    errors: Floats,
    regressors: Floats,
    breaking: int,
    order: int,
    lag_of_row: Integers,
    slopes: Floats,
    edges: Integers,
    priors: Floats,
    waves: Floats,
) -> Floats:
    """Regressors that are lags of y are made anew in each draw, with these `slopes`."""
    out = np.empty(errors.shape[0])
    rows = regressors.copy()
    dynamic = False
    for i in range(lag_of_row.size):
        dynamic |= lag_of_row[i] > 0
    for draw in range(out.size):
        y = errors[draw].copy()
        for t in range(y.size if dynamic else 0):
            for i in range(lag_of_row.size):
                if 0 < lag_of_row[i] <= t:
                    rows[i, t] = y[t - lag_of_row[i]]
                y[t] += slopes[i] * rows[i, t]
        out[draw] = evidence(rows, breaking, y, order, order, edges, priors, waves)[0]
    return out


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
        plain = cls(residuals[: sample.lags].copy(), shocks, stationary(ar))
        pilot = residuals_on(sample.basis, plain.draw(_PILOT, generator))
        bias = autoregression(pilot, sample.lags)[0].mean(axis=0) - plain.ar
        return replace(plain, ar=stationary(ar - bias))

    def draw(self, count: int, generator: np.random.Generator) -> Floats:
        n = len(self.start) + len(self.shocks)
        bits = np.unpackbits(np.frombuffer(generator.bytes(count * n // 8 + 1), np.uint8))
        return _recursion(bits[: count * n].reshape(count, n), self.start, self.shocks, self.ar)


@dataclass(frozen=True)
class Constancy:
    sample: Sample
    level: float
    seed: int

    @cached_property
    def statistic(self) -> float:
        return self.sample.evidence(self.sample.lags, self.sample.lags)[0]

    @cached_property
    def _dynamics(self) -> tuple[Integers, Floats]:
        """For each regressor, which lag of y it is, if any, and its coefficient."""
        sample = self.sample
        lag_of_row = np.zeros(len(sample.regressors), np.int64)
        if not sample.own_lags:
            return lag_of_row, np.zeros(len(lag_of_row))
        rows, lags = np.array(list(sample.own_lags.items())).T
        lag_of_row[rows] = lags
        slopes = fit(sample.y, sample.regressors.T).some_solution
        ar = np.zeros(lags.max())
        ar[lags - 1] = slopes[rows]
        slopes[rows] = stationary(ar)[lags - 1]
        return lag_of_row, slopes

    def statistics(self, errors: Floats) -> Floats:
        """Of samples with constant coefficients and these errors, one to a row."""
        sample = self.sample
        edges, priors, waves = alternatives(len(sample.y) - sample.lags)
        lag_of_row, slopes = self._dynamics
        model = sample.regressors, sample.breaking, sample.lags
        return _statistics(errors, *model, lag_of_row, slopes, edges, priors, waves)

    def _batches(self, draws: int) -> Iterator[Floats]:
        generator = stream(self.seed, "constancy")
        noise = Noise.fitted(self.sample, self.sample.residuals, generator)
        for done in range(0, draws, _BATCH):
            yield self.statistics(noise.draw(min(_BATCH, draws - done), generator))

    @property
    def most_draws(self) -> int:
        return max(round(_EXCEEDING / self.level), 1000)

    @cached_property
    def pvalue(self) -> float:
        draws = self.most_draws
        done = exceeding = 0
        for batch in self._batches(draws):
            # A tie, as when nothing could change, counts against rejecting.
            [larger] = np.nonzero(~(batch < self.statistic - 1e-9))
            if exceeding + len(larger) >= _EXCEEDING:
                return _EXCEEDING / float(done + larger[_EXCEEDING - exceeding - 1] + 1)
            done, exceeding = done + len(batch), exceeding + len(larger)
        return (exceeding + 1) / (draws + 1)
