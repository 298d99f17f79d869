"""The models that `output_gap` averages over, and their prior.

    y_t = τ_t + c_t + s_t + noise,    τ_t = τ_{t−1} + g_{t−1} + η_t,    g_t a random walk.

c_t is an AR(2) cycle of unit variance. s_t is an AR(1) that only a crisis moves. A crisis also has
a shock to τ, so that the data decide how much of it lasts. A model is a row of standard normal
scores, and its scale is integrated out.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy.special import ndtr

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.posterior import Weighted, weighted_draws
from macrodrift.methods.results.bands import Mixture
from macrodrift.methods.statespace.kalman import Filtered, StateSpace

# The cycle's period in years is log-uniform, and the share of a swing that is left after a year uniform.
PERIODS, _KEPT = (4.0, 30.0), (0.2, 0.85)
# Log-normal, as a median and the log's standard deviation. In the cycle's standard deviations: a
# year's shocks to the level and to annual growth, and the noise.
_MEDIANS, _SPREADS = np.array([0.3, 0.08, 0.1]), np.array([0.5, 0.7, 1.0])
# A crisis' lasting shock is uniform up to this share of its passing one, or the reverse for a jump.
_LASTING = 0.5
_DIMENSIONS, _MODELS = 7, 128
# A change is a crisis beyond this many robust standard deviations of the changes so far.
_CRISIS, _FIRST = 5.0, 12
# The variance that stands for no knowledge of the first level and the first growth rate.
_VAGUE = 1e5
_VALUES_AT_ONCE = 40_000
# The weights that turn the state (τ, g, c, its lag, s) into τ, g and c + s.
_VIEW = np.array([[1.0, 0, 0, 0, 0], [0, 1, 0, 0, 0], [0, 0, 1, 0, 1]])


@dataclass(frozen=True, eq=False)
class Models:
    """`y` starts with an observation, and has this many periods `a_year`."""

    y: Floats
    a_year: float

    @cached_property
    def crises(self) -> Floats:
        """Each date's change in standard deviations of earlier ones, if it is a crisis."""
        seen = np.flatnonzero(~np.isnan(self.y))
        changes, spans = np.diff(self.y[seen]), np.diff(seen)
        past = pd.Series(changes / spans).expanding(_FIRST)
        # The first dates have too little before them, and share the first whole window.
        low, usual, high = (past.quantile(share).bfill().to_numpy() for share in (0.1, 0.5, 0.9))
        sizes = np.zeros(len(self.y))
        with np.errstate(divide="ignore", invalid="ignore"):
            sizes[seen[1:]] = (changes - usual * spans) / ((high - low) / 2.56 * np.sqrt(spans))
        return np.where(abs(sizes) > _CRISIS, sizes.clip(-1e3, 1e3), 0.0)

    @cached_property
    def _jumps(self) -> np.ndarray:
        """The crises that began with a rise. They mostly come from accounting, and last."""
        dates, jumps = np.flatnonzero(self.crises), np.zeros(len(self.y), bool)
        for run in np.split(dates, 1 + np.flatnonzero(np.diff(dates) > 2 * self.a_year)):
            jumps[run] = self.crises[run[:1]] > 0
        return jumps

    def _filter(self, scores: Floats) -> Filtered:
        period, kept, fading, lasting = ndtr(scores[:, :4].T)
        level, growth, noise = (_MEDIANS * np.exp(_SPREADS * scores[:, 4:])).T
        years = PERIODS[0] * (PERIODS[1] / PERIODS[0]) ** period
        modulus = (_KEPT[0] + np.ptp(_KEPT) * kept) ** (1 / self.a_year)
        first, second = 2 * modulus * np.cos(2 * np.pi / (years * self.a_year)), -(modulus**2)
        correlation = first / (1 - second)
        transition, shocks, start = np.zeros((3, len(scores), 5, 5))
        transition[:, [0, 0, 1, 3], [0, 1, 1, 2]] = 1.0
        transition[:, 2, 2], transition[:, 2, 3] = first, second
        transition[:, 4, 4] = (_KEPT[1] * fading) ** (1 / self.a_year)
        shocks[:, 0, 0], shocks[:, 1, 1] = level**2 / self.a_year, growth**2 / self.a_year**3
        shocks[:, 2, 2] = (1 - correlation**2) * (1 - second**2)
        shocks[:, 4, 4] = shocks[:, 0, 0] + 2 * (1 - correlation) + 2 * noise**2
        start[:, range(4), range(4)] = _VAGUE, _VAGUE / 100, 1.0, 1.0
        start[:, 2, 3] = start[:, 3, 2] = correlation
        volatility = np.ones((len(scores), len(self.y), 5))
        larger = np.tile(np.roll(self.crises, -1), (len(scores), 1))
        sizes = np.array([larger, _LASTING * lasting[:, None] * larger])
        volatility[..., 4], for_good = np.where(np.roll(self._jumps, -1), sizes[::-1], sizes)
        volatility[..., 0] = np.hypot(
            1, np.sqrt(shocks[:, 4, 4] / shocks[:, 0, 0])[:, None] * for_good
        )
        loadings, known = _VIEW[0] + _VIEW[2], np.zeros((5, 0))
        system = StateSpace(
            loadings, noise[:, None] ** 2, transition, shocks, known, start, 0.0, volatility
        )
        return system.filter(self.y - self._line)

    @cached_property
    def _line(self) -> Floats:
        """Through the first observations. Taking it out keeps the vague start from mattering."""
        slope = np.nanmedian(np.diff(self.y[~np.isnan(self.y)][: _FIRST + 1]))
        return self.y[0] + slope * np.arange(len(self.y))

    def _so_far(self, passed: Filtered) -> tuple[Floats, Floats]:
        """The log-likelihood and the scale from the data to each date. Two dates fix τ and g."""
        count = np.cumsum(~np.isnan(self.y))
        counted = ~np.isnan(self.y) & (count > 2)
        squares = np.cumsum(counted * passed.standardized[..., 0] ** 2, axis=1) + 1e-300
        determinants = np.cumsum(np.log(np.where(counted, passed.roots, 1.0)), axis=1)
        return determinants - (count - 2) / 2 * np.log(squares), squares / np.maximum(count - 4, 1)

    def _groups(self, scores: Floats) -> Iterator[Filtered]:
        return map(
            self._filter,
            np.array_split(
                scores, min(len(scores), 1 + len(scores) * len(self.y) // _VALUES_AT_ONCE)
            ),
        )

    @cached_property
    def _draws(self) -> Weighted:
        def loglike(scores: Floats) -> Floats:
            return np.concatenate(
                [self._so_far(passed)[0][:, -1] for passed in self._groups(scores)]
            )

        return weighted_draws(loglike, np.zeros((1, _DIMENSIONS)), _MODELS)

    @cached_property
    def smoothed(self) -> dict[str, Mixture]:
        groups = self._groups(self._draws.evenly(_MODELS))
        found = [(*passed.smoothed(_VIEW), self._so_far(passed)[1][:, -1:]) for passed in groups]
        return self._paths(*map(np.concatenate, zip(*found, strict=True)))

    @cached_property
    def filtered(self) -> dict[str, Mixture]:
        """The models are weighed anew at each date, by the data up to it."""
        groups = self._groups(self._draws.points)
        found = [(*passed.filtered(_VIEW), *self._so_far(passed)) for passed in groups]
        means, variances, loglikes, scales = map(np.concatenate, zip(*found, strict=True))
        logs = loglikes + self._draws.corrections[:, None]
        reached = np.exp(logs - np.logaddexp.reduce(logs)).cumsum(axis=0)[:-1]
        shares = (np.arange(_MODELS) + 0.5) / _MODELS
        chosen = np.transpose([np.searchsorted(column, shares) for column in reached.T])
        dates = np.arange(len(self.y))
        return self._paths(*(part[chosen, dates] for part in (means, variances, scales)))

    def _paths(self, means: Floats, variances: Floats, scales: Floats) -> dict[str, Mixture]:
        (trend, growth, cycle), seen = means.T.mT, ~np.isnan(self.y)
        spreads, slope = variances.T.mT * scales, self._line[1] - self._line[0]
        trend = trend + self._line
        return {
            "gap": Mixture.evenly(
                np.where(seen, self.y - trend, cycle), np.where(seen, spreads[0], spreads[2])
            ),
            "trend_growth": Mixture.evenly(
                self.a_year * (growth + slope), self.a_year**2 * spreads[1]
            ),
            "trend": Mixture.evenly(trend, spreads[0]),
        }
