"""Series so persistent that a changing mean cannot be told from a unit root."""

import numpy as np
from scipy.special import ndtr

from macrodrift.methods.diagnosis.autoregression import autoregression, unit_root_ratio
from macrodrift.methods.diagnosis.constancy import Sample
from macrodrift.methods.diagnosis.description import Description

# Sums of autoregressive coefficients. Even in 25 observations a walk's is rarely below the first.
_FLEETING, _PERSISTENT = 0.25, 0.9
# Dickey and Fuller's t that a random walk passes in about 1 sample of 100, and how far that falls for
# each fitted break and each further coefficient. benchmarks/calibration.py counts the walks caught.
_CRITICAL, _FOR_A_BREAK, _FOR_A_COEFFICIENT = -3.7, -0.8, -0.4
# A root near 1 must be this much further from it, which only a long sample can show.
_MARGIN = -2.5
# The test for a trend gets this share of the level.
_TREND_SHARE = 0.02


def near_unit_root(description: Description) -> bool:
    """Unless the errors clearly return to their mean, around no break or around a few."""
    further = description.rows.shape[1] - 2
    for m, counts in enumerate(description.partitions):
        residuals = description.residuals(counts)
        total, ratio = unit_root_ratio(residuals, description.order)
        if residuals.std() < 1e-9 or (total < _FLEETING and not counts):
            return False
        critical = _CRITICAL + _FOR_A_BREAK * m + _FOR_A_COEFFICIENT * further * (1 + m / 3)
        if ratio < critical + _MARGIN * (total > _PERSISTENT):
            return False
    return True


def trend_pvalue(sample: Sample) -> float:
    """Lags alone can track a level that keeps rising, but a constant mean leaves no average change."""
    if autoregression(sample.residuals, sample.lags)[0].sum() < _PERSISTENT:
        return 1.0
    changes = np.diff(sample.residuals)
    ar, innovations = autoregression(changes - changes.mean(), sample.lags)
    ratio = (
        abs(changes.mean() * (1 - ar.sum())) * np.sqrt(len(changes)) / (innovations.std() + 1e-300)
    )
    return min(1.0, float(2 * ndtr(-ratio)) / _TREND_SHARE)
