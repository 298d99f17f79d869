"""The peaks that a multi-start search found."""

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from macrodrift.methods.numerics.arrays import Floats

# Searches that end within this of a peak's log-likelihood count as having reached it.
_SAME = 2e-3


def tally(
    loglikes: Floats, converged: np.ndarray, describe: Callable[[int], Mapping[str, float]]
) -> pd.DataFrame:
    """One row for each peak, best first. `describe` gives the parameters that a start led to."""
    rows: list[dict[str, float]] = []
    for start in sorted(np.flatnonzero(converged).tolist(), key=lambda start: -loglikes[start]):
        if not rows or rows[-1]["loglike"] - loglikes[start] > _SAME:
            rows.append({"loglike": loglikes[start], "starts": 0, **describe(start)})
        rows[-1]["starts"] += 1
    return pd.DataFrame(rows, columns=None if rows else ["loglike", "starts"])
