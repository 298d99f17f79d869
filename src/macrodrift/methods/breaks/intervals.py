"""Bai's (1997) confidence interval for the date of a break."""

from itertools import pairwise

import numpy as np
from scipy.special import log_ndtr, ndtr

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.laws import bisect
from macrodrift.methods.numerics.least_squares import fit, split_regressors
from macrodrift.methods.numerics.long_run import kernel_covariance


def argmax_tail(x: float, ratio: float) -> float:
    """P(argmax < −x) for W(v) − |v|/2 on the left, against a right side with noise 1/ratio as large.

    `ratio` is the left regime's error variance over the right's (Bai 1997, Appendix B).
    """
    root = np.sqrt(x)
    crossing = np.exp(ratio * (1 + ratio) * x / 2 + log_ndtr(-(0.5 + ratio) * root))
    return float(
        -np.sqrt(x / (2 * np.pi)) * np.exp(-x / 8)
        - (1 + 2 * ratio) / (ratio * (1 + ratio)) * crossing
        + ((1 + 2 * ratio) ** 2 / (ratio * (1 + ratio)) - 2 + x / 2) * ndtr(-root / 2)
    )


def _reach(level: float, ratio: float) -> float:
    return bisect(lambda x: argmax_tail(x, ratio) < (1 - level) / 2)


def date_intervals(
    rows: Floats, breaking: int, counts: tuple[int, ...], level: float, lags: int | None
) -> list[tuple[int, int]]:
    """In counts of observations. Each regime has its own regressor moments and error variance.

    With `lags`, that variance is the long-run one of the errors times the change in the fit.
    """
    n, X = len(rows), rows[:, :breaking]
    found = fit(rows[:, -1], split_regressors(rows[:, :-1], breaking, counts))
    regimes = [slice(a, b) for a, b in pairwise([0, *counts, n])]
    changes = np.diff(found.some_solution[: breaking * len(regimes)].reshape(-1, breaking), axis=0)
    intervals = []
    for count, change, sides in zip(counts, changes, pairwise(regimes), strict=True):
        sizes: list[float] = []
        noises: list[float] = []
        for side in sides:
            shift, errors = X[side] @ change, found.residuals[side]
            size = max(float(np.mean(shift**2)), 1e-300)
            noise = (
                np.mean(errors**2)
                if lags is None
                else kernel_covariance((shift * errors)[:, None], lags).item() / size
            )
            sizes.append(size)
            noises.append(max(float(noise), 1e-300))
        # An estimate that is too early is the left side's doing, and puts the truth later.
        ratio = float(np.clip(noises[0] / noises[1], 1e-4, 1e4))
        later, earlier = (
            min(_reach(level, r) * noise / size, n)
            for r, noise, size in zip((ratio, 1 / ratio), noises, sizes, strict=True)
        )
        intervals.append(
            (max(count - int(np.ceil(earlier)), 1), min(count + int(np.ceil(later)), n - 1))
        )
    return intervals
