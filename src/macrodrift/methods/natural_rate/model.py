"""Holston, Laubach and Williams' (2017) model, in the one form that has their three stages in it.

With the gap x = y − y*, and a bar for the mean of lags 1 and 2:

    x_t = a1 x_{t−1} + a2 x_{t−2} + a0 + ar (r̄ − z̄) + ag1 g_{t−1} + ag2 g_{t−2} + e1
    π_t = bπ π_{t−1} + (1 − bπ) mean(π_{t−2}, π_{t−3}, π_{t−4}) + by x_{t−1} + e2
    y*_t = y*_{t−1} + g_{t−1} + drift + e3,    and g and z are random walks.

The state is y* at lags 0 to 2, and g and z at lags 1 and 2. The filter takes one observation at a
time, so the state has a second copy: y reads the first, it moves to the second, and π reads that.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.statespace.kalman import Filtered, StateSpace

LAGS, STATES = 4, 7
# Each has a value for every model in a batch. `linked` says whether g's shock moves y* at once.
Parameters = dict[str, Any]
_ZEROS = dict.fromkeys(("a0", "ar", "ag1", "ag2", "drift", "sigma_g", "sigma_z", "linked"), 0.0)
_MOVE = np.zeros((STATES, STATES))
_MOVE[[0, 0, 1, 2, 3, 4, 5, 6], [0, 3, 0, 1, 3, 3, 5, 5]] = 1.0
# r*, g, z and y*.
_VIEW = np.zeros((4, 2 * STATES))
_VIEW[[0, 0, 1, 2, 3], [3, 5, 3, 5, 0]] = 4, 1, 4, 1, 1


def shock_covariance(p: Parameters) -> Floats:
    p = _ZEROS | p
    cov = np.zeros((len(p["a1"]), STATES, STATES))
    cov[:, 0, 3] = cov[:, 3, 0] = p["linked"] * p["sigma_g"] ** 2
    cov[:, 0, 0] = p["sigma_potential"] ** 2 + cov[:, 0, 3]
    cov[:, 3, 3], cov[:, 5, 5] = p["sigma_g"] ** 2, p["sigma_z"] ** 2
    return cov


def a_period_later(cov: Floats, p: Parameters) -> Floats:
    return _MOVE @ cov @ _MOVE.T + shock_covariance(p)


@dataclass(frozen=True, eq=False)
class Economy:
    """The first LAGS rows of each series serve as lags only."""

    y: Floats
    inflation: Floats
    rate: Floats

    def lag(self, values: Floats, *lags: int) -> Floats:
        """The mean of these lags."""
        return np.mean([values[LAGS - lag : len(values) - lag] for lag in lags], axis=0)

    @cached_property
    def _first_state(self) -> Floats:
        """From a Hodrick–Prescott trend with smoothing 36,000."""
        from scipy.linalg import solveh_banded

        n, seen = len(self.y), ~np.isnan(self.y)
        bands = 36_000 * np.array(
            [
                np.convolve(np.ones(n - 2), own, "full")[:n]
                for own in ([1, 4, 1], [-2, -2, 0], [1, 0, 0])
            ]
        )
        bands[0] += seen
        trend = solveh_banded(bands, np.nan_to_num(self.y), lower=True)[LAGS - 1 :: -1]
        return np.array([*trend[:3], *-np.diff(trend[:3]), 0.0, 0.0])

    @cached_property
    def _unshocked(self) -> Floats:
        """The state at each date if nothing happens, without growth and then with it."""
        states = [self._first_state * np.array([[1, 1, 1, 0, 0, 0, 0], np.ones(STATES)])]
        for _ in self.y[LAGS:]:
            states.append(states[-1] @ _MOVE.T)
        return np.stack(states[1:], axis=1)

    def _expected(self, p: Parameters) -> Floats:
        if "drift" not in p:
            return self._unshocked[1:]
        time = np.arange(1, len(self.y) - LAGS + 1)[:, None] - np.arange(STATES)
        return self._unshocked[0] + p["drift"][:, None, None] * time * (np.arange(STATES) < 3)

    def filter(self, given: Parameters, first_cov: Floats) -> Filtered:
        """`first_cov` is that of the state in the last period before the sample."""
        count, lag = len(given["a1"]), self.lag
        p = {key: np.broadcast_to(value, count)[:, None] for key, value in (_ZEROS | given).items()}
        one, half = np.ones((count, 1)), -p["ar"] / 2
        loadings = np.zeros((count, 2, 2 * STATES))
        loadings[:, 0, :STATES] = np.hstack(
            [one, -p["a1"], -p["a2"], p["ag1"], p["ag2"], half, half]
        )
        loadings[:, 1, STATES + 1] = -p["by"][:, 0]
        output = lag(self.y, 0) - p["a1"] * lag(self.y, 1) - p["a2"] * lag(self.y, 2) - p["a0"]
        output -= p["ar"] * lag(self.rate, 1, 2) if "ar" in given else 0.0
        prices = (
            lag(self.inflation, 0) - p["b_pi"] * lag(self.inflation, 1) - p["by"] * lag(self.y, 1)
        )
        prices -= (1 - p["b_pi"]) * lag(self.inflation, 2, 3, 4)
        left = np.stack([output, prices], axis=-1) - np.tile(self._expected(given), 2) @ loadings.mT
        n, none = left.shape[1], np.zeros((STATES, STATES))
        shocks, start = np.zeros((2, count, 2 * STATES, 2 * STATES))
        shocks[:, :STATES, :STATES] = shock_covariance(given)
        start[:, :STATES, :STATES] = a_period_later(first_cov, given)
        return StateSpace(
            np.tile(loadings, (1, n, 1)),
            np.tile(np.hstack([p["sigma_gap"], p["sigma_inflation"]]) ** 2, n),
            np.block([[none, _MOVE], [np.eye(STATES), none]]),
            shocks,
            np.zeros((2 * STATES, 0)),
            start,
            volatility=np.arange(2 * n)[:, None] % 2.0,
        ).filter(left.reshape(count, -1))

    def states(self, p: Parameters, first_cov: Floats) -> Floats:
        """Given all the data, for one model."""
        found = self.filter(p, first_cov).smoothed(np.eye(STATES, 2 * STATES))
        return (found.mean[:, ::2] + self._expected(p))[0]

    def paths(self, p: Parameters, first_cov: Floats, smoothed: bool) -> tuple[Floats, Floats]:
        """Means and variances of r*, g, z and the gap, by model and date."""
        passed, view = self.filter(p, first_cov), np.roll(_VIEW, STATES, axis=1)
        found = passed.smoothed(view) if smoothed else passed.filtered(view)
        means = found.mean[:, 1::2] + self._expected(p) @ _VIEW[:, :STATES].T
        means[..., -1] = self.y[LAGS:] - means[..., -1]
        return means, found.variance[:, 1::2]


def as_frame(values: Floats, index: pd.Index) -> pd.DataFrame:
    return pd.DataFrame(values, index, ["rstar", "g", "z", "gap"])
