"""Section 3.3.4's remarks: how often the CUSUM tests, and Nyblom's, reject in each design."""

import numpy as np
import pandas as pd

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.null_distributions import cramer_von_mises
from macrodrift.methods.simulation.streams import normal_blocks, normals
from macrodrift.methods.stability.recursive import recursive_least_squares
from macrodrift.papers.z01.designs import DESIGNS, NOBS, SMALL_CHANGES, regression_sample
from macrodrift.papers.z01.simulations import statistics

_SIZE = 0.05


def power(seed: int, replications: int) -> pd.DataFrame:
    # The critical values depend on the sample's size alone.
    tests = recursive_least_squares(*normals(seed, "z01 power size", range(1), 2, NOBS)[0])
    critical = {name: tests[name].critical_values[_SIZE] for name in ("CUSUM", "CUSUMSQ")}
    critical["Nyblom"] = cramer_von_mises(2).isf(_SIZE)
    rejections = pd.DataFrame(0, [*DESIGNS, *SMALL_CHANGES], list(critical))
    for block in normal_blocks(seed, "z01 designs", range(replications), 3, NOBS, most=500):
        for design in rejections.index:
            y, x = regression_sample(design, block)
            found = np.column_stack([*cusum_statistics(y, x), statistics(y, x)[:, 0]])
            rejections.loc[design] += (found > list(critical.values())).sum(axis=0)
    return (rejections / replications).assign(replications=replications).reset_index(names="design")


def cusum_statistics(y: Floats, x: Floats) -> tuple[Floats, Floats]:
    """CUSUM and CUSUMSQ for a constant and one regressor, for a row of each at a time.

    `recursive_least_squares` gives the same, but takes minutes for so many samples.
    """
    seen = np.arange(2, y.shape[1])
    mean_x, mean_y, xx, xy = (v.cumsum(axis=1)[:, 1:-1] / seen for v in (x, y, x * x, x * y))
    spread, step = xx - mean_x**2, x[:, 2:] - mean_x
    errors = y[:, 2:] - mean_y - (xy - mean_x * mean_y) / spread * step
    w = errors / np.sqrt(1 + (1 + step**2 / spread) / seen)
    shares = (seen - 1) / len(seen)
    sums = w.cumsum(axis=1) / (w.std(axis=1, ddof=1, keepdims=True) * np.sqrt(len(seen)))
    squares = (w**2).cumsum(axis=1) / (w**2).sum(axis=1, keepdims=True)
    return (np.abs(sums) / (1 + 2 * shares)).max(axis=1), np.abs(squares - shares).max(axis=1)
