"""Additive outliers: observations that leap away from their neighbours and come back."""

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from macrodrift.methods.numerics.arrays import Floats, Integers

# Up to four observations in a row can stand out from a median of nine. A longer run is a regime.
_NEIGHBOURS, _SCALE_WINDOW = 9, 61
_HALF = _NEIGHBOURS // 2
# In local robust standard deviations: of the noise, and of its changes from one date to the next.
FAR, _VERY_FAR, _LEAP = 5.0, 8.0, 4.0
# The upper quartile of |N(0, 1)|. Unlike the median it survives rounded data with many ties.
_UPPER_QUARTILE = 1.15


def _local_scale(values: Floats) -> Floats:
    window = min(_SCALE_WINDOW, len(values) - 1 + len(values) % 2)
    windows = sliding_window_view(np.pad(np.abs(values), window // 2, "reflect"), window)
    return np.sort(windows)[:, 3 * window // 4] / _UPPER_QUARTILE


def _running_median(values: Floats) -> Floats:
    """Held level at each end, from the last window that is whole."""
    return np.pad(np.sort(sliding_window_view(values, _NEIGHBOURS))[:, _HALF], _HALF, "edge")


def _less_seasons(values: Floats, codes: Integers) -> Floats:
    return values - pd.Series(values).groupby(codes).transform("median").to_numpy()


def find_outliers(values: Floats, season_codes: Integers | None = None) -> np.ndarray:
    """Runs that are far from the running median, and are very far or start or end with a leap.

    The leap tells them from the sharp turn of a smooth series. Where a series hardly ever moves, as
    a dummy or a policy rate, there is no scale to judge by and nothing is an outlier.
    """
    middle = _running_median(values)
    distances: Floats = values - middle
    steps: Floats = np.diff(values)
    if season_codes is not None:
        distances = _less_seasons(distances, season_codes)
        steps = _less_seasons(steps, season_codes[1:])
    scales = _local_scale(steps)
    scales[scales <= 1e-13 * np.abs(middle).max()] = np.inf
    distances = np.abs(distances) * np.sqrt(2) / np.append(scales, scales[-1])
    far = distances > FAR
    leaps = np.abs(steps) > _LEAP * scales
    runs = np.cumsum(~far)
    certain = np.append(leaps, False) | np.append(False, leaps)
    # At the ends a steep trend is far from the median too.
    certain[_HALF:-_HALF] |= distances[_HALF:-_HALF] > _VERY_FAR
    return far & np.isin(runs, runs[far & certain])


def winsorized(values: Floats) -> Floats:
    """Pulled in to three local standard deviations. A seasonal spike still shows, unlike when dropped."""
    middle, scales = _running_median(values), _local_scale(np.diff(values))
    reach = 3 * np.append(scales, scales[-1])
    return np.where(reach > 0, np.clip(values, middle - reach, middle + reach), values)


def high_leverage(regressor: Floats) -> np.ndarray:
    """Outliers so far out that they would decide the slope of any span that holds them."""
    squares = (regressor - regressor.mean()) ** 2
    far = squares > min(FAR**2, len(regressor) / 5) * squares.mean()
    return far & find_outliers(regressor) if far.any() else far
