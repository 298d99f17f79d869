"""Simulation errors of the summaries that the tables take of their draws."""

from typing import Any

import numpy as np
import pandas as pd

from macrodrift.methods.numerics.arrays import Floats


def quantile_error(draws: Any, level: float = 0.5) -> Any:
    """Along the first axis: half the gap between the quantiles one binomial error to each side."""
    reach = np.sqrt(level * (1 - level) / len(draws))
    low, high = np.quantile(draws, np.clip([level - reach, level + reach], 0, 1), axis=0)
    return (high - low) / 2


def mean_of_medians_error(paths: Floats) -> float:
    """Rows are draws and columns dates. A draw pulls each date's median to the side it lies on."""
    pulls = np.sign(paths - np.median(paths, axis=0)) * quantile_error(paths)
    return float(pulls.mean(axis=1).std())


def summary(draws: pd.Series, level: float | None) -> tuple[float, dict[str, Any]]:
    """A quantile, or with no level the standard deviation, and the scoring that gives its error."""
    draws = draws.dropna()
    if len(draws) < 2 or not draws.std():
        return (np.nan if level is None else draws.median()), {}
    if level is None:
        value = draws.std()
        spread = ((draws - draws.mean()) ** 2).std() / (2 * value)
    else:
        value, spread = draws.quantile(level), quantile_error(draws, level) * np.sqrt(len(draws))
    return value, {"spread": spread, "replications": len(draws)}
