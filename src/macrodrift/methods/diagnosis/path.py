"""The path of the mean or the coefficients: its band, its changes and its forecasts."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from macrodrift.methods.breaks.partitions import Partition
from macrodrift.methods.diagnosis.description import Description
from macrodrift.methods.diagnosis.posterior import EPISODE, Draws, posterior_draws
from macrodrift.methods.inputs.options import between
from macrodrift.methods.inputs.regression import Regression
from macrodrift.methods.numerics.arrays import Floats, Integers
from macrodrift.methods.numerics.autoregression import simulated
from macrodrift.methods.simulation.streams import stream

_DATES_AT_ONCE = 500
# An outlier that alone would move the average by this many standard deviations is a wrong entry.
_ABSURD = 0.5


def episodes_in(description: Description, counts: Partition) -> list[tuple[int, int]]:
    """The short regimes of a mean that lie above both their neighbours, or below both."""
    if description.X.shape[1] > 1:
        return []
    moves = np.diff([regime.mean() for regime in np.split(description.y, counts)])
    return [
        (first, end)
        for (first, end), (into, out) in zip(pairwise(counts), pairwise(moves), strict=True)
        if end - first <= EPISODE and into * out < 0
    ]


def with_interval(draws: Floats, level: float) -> Floats:
    """The mean, the low end and the high end, over the last axis."""
    count = draws.shape[-1]
    rank = round((count - 1) * (1 - between("level", level, 0, 1)) / 2)
    ordered = np.sort(draws)
    return np.stack([draws.mean(axis=-1), ordered[..., rank], ordered[..., -1 - rank]], axis=-1)


@dataclass(frozen=True, eq=False)
class Path:
    """`model` is free of seasonal means, and `description` is of its `kept` rows."""

    model: Regression
    kept: np.ndarray
    description: Description
    seed: int

    @cached_property
    def _ordinary(self) -> tuple[Integers, Description]:
        """The rows outside any episode, and their description."""
        found, rows = self.description, np.flatnonzero(self.kept)
        spells = episodes_in(found, found.best_partition)
        if not spells or found.log_odds_of_breaks < 0 or found.by_number.max() < found.unchanged:
            return rows, found
        used = np.delete(np.arange(len(rows)), np.concatenate([range(*spell) for spell in spells]))
        return rows[used], replace(found, y=found.y[used], X=found.X[used])

    @cached_property
    def seen(self) -> Integers:
        return np.flatnonzero(self.model.observed)

    def _dates(self, rows: Integers) -> Integers:
        """The path is level before the first observation and after the last."""
        return np.clip(rows, self.seen[0], self.seen[-1]) - self.seen[0]

    @cached_property
    def _draws(self) -> Draws:
        rows, description = self._ordinary
        span = int(np.ptp(self.seen)) + 1
        return posterior_draws(description, self._dates(rows), span, stream(self.seed, "path"))

    @cached_property
    def crises(self) -> Floats:
        """What each run of outliers, or episode, adds to the average of a mean."""
        rows, description = self._ordinary
        aside = np.setdiff1d(self.seen, rows)
        if len(self.model.names) > 1 or not aside.size:
            return np.zeros(0)
        excess = self.model.y[aside] - self._draws.of(0, self._dates(aside)).mean(axis=1)
        runs = np.split(excess / len(self.seen), 1 + np.flatnonzero(np.diff(aside) > EPISODE))
        limit = _ABSURD * description.y.std()
        return np.array([run.sum() for run in runs if abs(run.sum()) < limit * len(run)])

    @cached_property
    def _drag(self) -> Floats:
        """Crises belong to the average. How often each kind recurs is known from one case alone."""
        generator = stream(self.seed, "crises")
        rates = generator.exponential(size=(len(self._draws.amounts), len(self.crises)))
        return rates / rates.mean(axis=0) @ self.crises

    def at(self, rows: Integers) -> Floats:
        """Draws by date and coefficient."""
        dates, k = self._dates(rows), len(self.model.names)
        return np.stack([self._draws.of(j, dates) + self._drag for j in range(k)], axis=1)

    def band(self, level: float) -> Floats:
        n = len(self.kept)
        blocks = np.array_split(np.arange(n), 1 + n // _DATES_AT_ONCE)
        return np.vstack([with_interval(self.at(rows), level) for rows in blocks]).reshape(n, -1)

    def forecasts(self, X: Floats) -> tuple[Floats, Floats]:
        """Each draw's means and variances of y at these regressors, which follow the sample."""
        draws, (rows, description) = self._draws, self._ordinary
        last, n = rows[-description.order :], len(self.kept)
        fits = ((self.at(last) - self._drag) * self.model.X[last, :, None]).sum(axis=1)
        errors = (self.model.y[last, None] - fits).T
        ahead = np.zeros(n - 1 - last[-1] + len(X))
        means = simulated(ahead, draws.ar, errors)[:, -len(X) :]
        means += (X @ self.at(self.seen[-1:])[0]).T
        ahead[0] = 1.0
        shocks = (simulated(ahead, draws.ar) ** 2).cumsum(axis=1)[:, -len(X) :]
        periods = n - self.seen[-1] + np.arange(len(X))
        drift = draws.drift @ (draws.movers @ X.T) ** 2 * periods
        return means, draws.shock_variance[:, None] * shocks + drift
