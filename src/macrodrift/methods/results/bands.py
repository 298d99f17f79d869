"""Bands and forecast intervals that average over models, each of which gives a normal path."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from macrodrift.errors import InputError
from macrodrift.methods.inputs.options import between
from macrodrift.methods.numerics.arrays import Floats

_TOLERANCE, _MOST_STEPS = 1e-7, 80


class Mixture(NamedTuple):
    """Normal distributions, with a row for each model and a column for each date.

    There is a weight for each model, or for each model and date. A date at which a model with
    some weight has NaN is NaN in every result.
    """

    weights: Floats
    means: Floats
    variances: Floats

    @classmethod
    def evenly(cls, means: Floats, variances: Floats) -> "Mixture":
        return cls(np.full(len(means), 1 / len(means)), means, variances)

    def average(self, values: Floats) -> Floats:
        weights = self.weights.reshape(len(values), -1)
        return (weights * np.where(weights > 0, values, 0.0)).sum(axis=0)

    def interval(self, level: float) -> tuple[Floats, Floats]:
        tail = (1 - between("level", level, 0, 1)) / 2
        # The upper tail is found as the mirror image's lower one, which keeps its digits.
        return self._quantile(tail), -self._replace(means=-self.means)._quantile(tail)

    def _quantile(self, probability: float) -> Floats:
        """By Newton's method. A step that would leave the bracket halves it instead."""
        centre = self.average(self.means)
        offsets, variances = self.means - centre, np.maximum(self.variances, 0.0)
        spread = np.sqrt(self.average(variances + offsets**2))
        deviations = np.maximum(np.sqrt(variances), _TOLERANCE * spread + 1e-150)
        # Chebyshev's inequality gives the bracket.
        low, high = -spread / np.sqrt(probability), spread
        guess = ndtri(probability) * spread
        for _ in range(_MOST_STEPS):
            z = (guess - offsets) / deviations
            excess = self.average(ndtr(z)) - probability
            low, high = np.where(excess < 0, guess, low), np.where(excess < 0, high, guess)
            moving = (abs(excess) > _TOLERANCE * probability) & (high - low > _TOLERANCE * spread)
            if not moving.any():
                break
            with np.errstate(all="ignore"):
                density = self.average(np.exp(-(z**2) / 2) / deviations) / np.sqrt(2 * np.pi)
                step = guess - excess / density
            step = np.where((low < step) & (step < high), step, (low + high) / 2)
            guess = np.where(moving, step, guess)
        return centre + guess


def band_frame(index: pd.Index, paths: Mapping[str, Mixture], level: float) -> pd.DataFrame:
    """For each path its mean, NAME, and its equal-tailed interval, `NAME low` to `NAME high`."""
    columns: dict[str, Floats] = {}
    for name, path in paths.items():
        columns[name] = path.average(path.means)
        columns[f"{name} low"], columns[f"{name} high"] = path.interval(level)
    if len(columns) < 3 * len(paths):
        raise InputError("Rename the regressors that end in ' low' or ' high', as bands' edges do.")
    return pd.DataFrame(columns, index)


def forecast_table(
    dates: pd.Index, mean: Floats, variance: Floats, level: float, averaged: Mixture | None = None
) -> pd.DataFrame:
    """`mean` and `se` are the fitted model's. The interval is that of `averaged`, if it is given."""
    lower, upper = (averaged or Mixture.evenly(mean[None], variance[None])).interval(level)
    columns = {"mean": mean, "se": np.sqrt(variance), "lower": lower, "upper": upper}
    return pd.DataFrame(columns, dates)
