"""The path of the mean or the coefficients: its band, its changes and its forecasts."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from macrodrift.methods.breaks.partitions import Partition
from macrodrift.methods.diagnosis.description import Description
from macrodrift.methods.diagnosis.posterior import EPISODE, Draws, posterior_draws
from macrodrift.methods.inputs.dates import periods_in_a_year
from macrodrift.methods.inputs.options import between
from macrodrift.methods.inputs.regression import Regression
from macrodrift.methods.numerics.arrays import Floats, Integers
from macrodrift.methods.numerics.autoregression import simulated
from macrodrift.methods.simulation.streams import stream

_DATES_AT_ONCE = 500
# An outlier that alone would move the average by this many standard deviations is a wrong entry.
_ABSURD = 0.5
_PERSISTENT = 0.8


def with_interval(draws: Floats, level: float) -> Floats:
    """The mean, the low end and the high end, over the last axis."""
    count = draws.shape[-1]
    rank = round((count - 1) * (1 - between("level", level, 0, 1)) / 2)
    ordered = np.sort(draws)
    return np.stack([draws.mean(axis=-1), ordered[..., rank], ordered[..., -1 - rank]], axis=-1)


@dataclass(frozen=True, eq=False)
class Path:
    """`model` is free of seasonal means, and `description` is of the rows that were kept."""

    model: Regression
    description: Description
    seed: int

    @cached_property
    def _longest_episode(self) -> int:
        """Two years of monthly data, if that is short beside the sample."""
        two_years = 2 * min(periods_in_a_year(self.model.index) or 0, 12)
        return max(EPISODE, int(min(two_years, len(self.seen) / 10)))

    def episodes(self, counts: Partition) -> list[tuple[int, int]]:
        """The short regimes of a mean that lie above both their neighbours, or below both."""
        moves = np.diff([regime.mean() for regime in np.split(self.description.y, counts)])
        return [
            (first, end)
            for (first, end), (into, out) in zip(pairwise(counts), pairwise(moves), strict=True)
            if end - first <= self._longest_episode
            and into * out < 0
            and len(self.model.names) == 1
        ]

    @cached_property
    def _ordinary(self) -> Description:
        """Of the rows outside any episode."""
        found, rows = self.description, self.description.rows_kept
        spells = self.episodes(found.best_partition)
        if not spells or found.log_odds_of_breaks < 0 or found.by_number.max() < found.unchanged:
            return found
        used = np.delete(np.arange(len(rows)), np.concatenate([range(*spell) for spell in spells]))
        return replace(found, y=found.y[used], X=found.X[used], rows_kept=rows[used])

    @cached_property
    def seen(self) -> Integers:
        return np.flatnonzero(self.model.observed)

    def _dates(self, rows: Integers) -> Integers:
        """The path is level before the first observation and after the last."""
        return np.clip(rows, self.seen[0], self.seen[-1]) - self.seen[0]

    @cached_property
    def _draws(self) -> Draws:
        rows, description = self._ordinary.rows_kept, self._ordinary
        span = int(np.ptp(self.seen)) + 1
        return posterior_draws(description, self._dates(rows), span, stream(self.seed, "path"))

    @cached_property
    def crises(self) -> Floats:
        """What each run of outliers, or episode, adds to the average of a mean."""
        rows, description = self._ordinary.rows_kept, self._ordinary
        aside = np.setdiff1d(self.seen, rows)
        if len(self.model.names) > 1 or not aside.size:
            return np.zeros(0)
        excess = (
            self.model.y[aside] - self._draws.mean(self._dates(aside)) - self._turbulence[aside]
        )
        runs = np.split(excess / len(self.seen), 1 + np.flatnonzero(np.diff(aside) > EPISODE))
        limit = _ABSURD * description.y.std()
        return np.array([run.sum() for run in runs if abs(run.sum()) < limit * len(run)])

    @cached_property
    def _rates(self) -> Floats:
        """For each draw, how often turbulence and each crisis recur. One case is all that tells."""
        shape = len(self._draws.amounts), 1 + len(self.crises)
        rates = stream(self.seed, "crises").exponential(size=shape)
        return rates / rates.mean(axis=0)

    @property
    def _drag(self) -> Floats:
        """Crises belong to the average."""
        return self._rates[:, 1:] @ self.crises

    @cached_property
    def _turbulence(self) -> Floats:
        """What the volatility weights took from the average of a mean, put back where it is least sure.

        Turbulent years are mostly bad ones, so to discount them would overstate average growth.
        """
        rows, description = self._ordinary.rows_kept, self._ordinary
        if len(self.model.names) > 1:
            return np.zeros(len(self.model.y))
        some = self._draws._replace(amounts=self._draws.amounts[::8])
        variances = some.of(0, self._dates(np.arange(len(self.model.y)))).var(axis=1) + 1e-300
        left = description.y - self._draws.mean(self._dates(rows))
        return variances * left.mean() / variances[rows].mean()

    def at(self, rows: Integers) -> Floats:
        """Draws by date and coefficient."""
        dates, k = self._dates(rows), len(self.model.names)
        extra = self._drag + np.outer(self._turbulence[rows], self._rates[:, 0])
        return np.stack([self._draws.of(j, dates) + extra for j in range(k)], axis=1)

    def mean(self) -> Floats:
        """Of the constant at every date, without the cost of a band."""
        dates = self._dates(np.arange(len(self.model.y)))
        return self._draws.mean(dates) + self.crises.sum() + self._turbulence

    def band(self, level: float) -> Floats:
        n = len(self.model.y)
        blocks = np.array_split(np.arange(n), 1 + n // _DATES_AT_ONCE)
        return np.vstack([with_interval(self.at(rows), level) for rows in blocks]).reshape(n, -1)

    def forecasts(self, X: Floats) -> tuple[Floats, Floats]:
        """Each draw's means and variances of y at these regressors, which follow the sample."""
        draws, ordinary = self._draws, self._ordinary
        n, end, kept = len(self.model.y), self.seen[-1:], ordinary.rows_kept[-ordinary.order :]
        # In a persistent series, even a shock that is large enough to be set aside tends to last.
        lasts = draws.ar.sum(axis=1).mean() > _PERSISTENT
        last = self.seen[-ordinary.order :] if lasts else kept
        fits = ((self.at(last) - self._drag) * self.model.X[last, :, None]).sum(axis=1)
        errors = (self.model.y[last, None] - fits).T
        ahead = np.zeros(n - 1 - last[-1] + len(X))
        means = simulated(ahead, draws.ar, errors)[:, -len(X) :]
        means += (X @ self.at(self.seen[-1:])[0]).T
        ahead[0] = 1.0
        shocks = (simulated(ahead, draws.ar) ** 2).cumsum(axis=1)[:, -len(X) :]
        periods = n - self.seen[-1] + np.arange(len(X))
        drift = draws.drift @ (draws.movers @ X.T) ** 2 * periods
        # Nobody knows yet whether an outlier at the very end will last, or be reversed.
        usual = self.model.X[end] @ self.at(end)[0].mean(axis=1)
        stray = self.model.y[end] - (self.model.y[self.seen[-2]] if lasts else usual)
        return means, draws.shock_variance[:, None] * shocks + drift + stray**2 * (end > kept[-1])
