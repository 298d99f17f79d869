"""Multi-start searches: the data they run on, and the peaks that they found."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from macrodrift.methods.numerics.arrays import Floats

# Searches that end within this of a peak's log-likelihood count as having reached it.
SAME_PEAK = 2e-3
# For each start: where it led, the log-likelihood there, and whether it converged.
Searches = tuple[Floats, Floats, np.ndarray]


def tally(
    loglikes: Floats, converged: np.ndarray, describe: Callable[[int], Mapping[str, float]]
) -> pd.DataFrame:
    """One row for each peak, best first. `describe` gives the parameters that a start led to."""
    rows: list[dict[str, float]] = []
    for start in sorted(np.flatnonzero(converged).tolist(), key=lambda start: -loglikes[start]):
        if not rows or rows[-1]["loglike"] - loglikes[start] > SAME_PEAK:
            rows.append({"loglike": loglikes[start], "starts": 0, **describe(start)})
        rows[-1]["starts"] += 1
    return pd.DataFrame(rows, columns=None if rows else ["loglike", "starts"])


def coarsened(standardized: Any) -> Any:
    """Data of about unit size, rounded to a millionth, for a search to run on.

    Where a likelihood is flat the last bits of the data decide where a search ends, and a change
    of units changes those bits. A millionth moves no peak by as much as a search can resolve.
    """
    return np.round(standardized * 2.0**20) / 2.0**20
