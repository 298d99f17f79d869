"""Errors so persistent that a changing mean cannot be told from them."""

from math import erfc

import numpy as np

from macrodrift.methods.diagnosis.constancy import Sample
from macrodrift.methods.diagnosis.description import Description, log_average
from macrodrift.methods.diagnosis.evidence import log_sum, waves
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.autoregression import autoregression, lagged
from macrodrift.methods.numerics.least_squares import fit

# Sums of autoregressive coefficients. Even in 25 observations a walk's is rarely below the first.
_FLEETING, _PERSISTENT = 0.25, 0.9
# Dickey and Fuller's t that a random walk passes in about 1 sample of 100, and how far that falls for
# each fitted break and each further coefficient. benchmarks/calibration.py counts the walks caught.
_CRITICAL, _FOR_A_BREAK, _FOR_A_COEFFICIENT = -3.7, -0.8, -0.4
# A root near 1 must be this much further from it, which only a long sample can show.
_MARGIN = -2.5
# The test for a trend gets this share of the level.
_TREND_SHARE = 0.02
# A slow part of the errors: its root, and its standard deviation over the rest's long-run one.
_SLOW_ROOTS, _SLOW_SIZES = np.array([[0.8], [0.9], [0.95]]), np.array([0.3, 0.5, 0.8])


def unit_root_ratio(residuals: Floats, order: int, weights: Floats) -> tuple[float, float]:
    """The sum of the autoregression's coefficients, and Dickey and Fuller's t for its being 1."""
    lags = lagged(residuals, order)
    changes = lags[:-1] - lags[1:]
    X = np.vstack([lags[1], changes[1:], np.ones(lags.shape[1])]) * weights[order:]
    found = fit(changes[0] * weights[order:], X.T)
    return 1 + found.coefficients[0], found.coefficients[0] / max(found.std_errors[0], 1e-300)


def near_unit_root(description: Description) -> bool:
    """Unless the errors clearly return to their mean, around no break or around a few."""
    further = description.rotation.shape[1] - 1
    for m, counts in enumerate(description.partitions):
        residuals = description.residuals(counts)
        total, ratio = unit_root_ratio(residuals, description.order, description.weights)
        if residuals.std() < 1e-9 * description.y.std() or (total < _FLEETING and not counts):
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
        abs(changes.mean() * (1 - ar.sum())) * len(changes) ** 0.5 / (innovations.std() + 1e-300)
    )
    return min(1.0, erfc(ratio / np.sqrt(2)) / _TREND_SHARE)


def slow_errors(count: int, n: int) -> Floats:
    """The standard deviations of the slowest waves in errors that have a small persistent part.

    Added to quicker errors, an AR(1) part makes them ARMA. There is a row for each root and size.
    """
    cosines, roots = np.cos(np.pi * np.arange(1, count + 1) / n), _SLOW_ROOTS
    spectra = (1 - roots**2) / (1 + roots**2 - 2 * roots * cosines)
    return (_SLOW_SIZES[:, None, None] * np.sqrt(spectra / n)).reshape(-1, count)


def log_odds_of_change(description: Description) -> float:
    """The log Bayes factor of breaks or drift against errors that have a small persistent part."""
    n = len(description.y)
    count = min(48, n // 3)
    rival = description.along(waves(count, n), slow_errors(count, n), movers=1)[0]
    change = log_sum(np.append(description.by_number, description.drift_evidence)) - np.log(2)
    return float(change - log_average(rival.log_evidence))
