"""Bai's (1997) confidence interval for the date of a break."""

from itertools import pairwise

import numpy as np
from scipy.special import log_ndtr, ndtr

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.least_squares import fit, split_regressors
from macrodrift.methods.numerics.long_run import automatic_covariance, kernel_covariance
from macrodrift.methods.numerics.null_distributions import bisect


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


def _real_share(
    sizes: list[float], noises: list[float], sides: tuple[slice, slice], breaking: int
) -> float:
    """Of the squared change. Noise adds about 1 to its Wald statistic for each coefficient, and 3
    for the date: twice the mean of the largest W(v) − |v|/2.
    """
    regimes = zip(sizes, noises, sides, strict=True)
    inverse_wald = sum(noise / size / (side.stop - side.start) for size, noise, side in regimes)
    return max(1 - (breaking + 3) * inverse_wald, 1e-3)


def date_intervals(
    rows: Floats,
    breaking: int,
    counts: tuple[int, ...],
    level: float,
    lags: int | None,
    prewhiten: bool | None = None,
) -> list[tuple[int, int]]:
    """In counts of observations. Each regime has its own regressor moments and error variance.

    With `lags`, that variance is the long-run one of the errors times the change in the fit.
    With `prewhiten` true or false, the data choose its bandwidth instead, and the change is
    discounted by what the search for a date adds to it.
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
            scores = (shift * errors)[:, None]
            if prewhiten is not None:
                noise = automatic_covariance(scores, prewhiten).item() / size
            elif lags is not None:
                noise = kernel_covariance(scores, lags).item() / size
            else:
                noise = float(np.mean(errors**2))
            sizes.append(size)
            noises.append(max(float(noise), 1e-300))
        kept = 1.0 if prewhiten is None else _real_share(sizes, noises, sides, breaking)
        # An estimate that is too early is the left side's doing, and puts the truth later.
        ratio = float(np.clip(noises[0] / noises[1], 1e-4, 1e4))
        later, earlier = (
            min(_reach(level, r) * noise / size / kept, n)
            for r, noise, size in zip((ratio, 1 / ratio), noises, sizes, strict=True)
        )
        intervals.append(
            (max(count - int(np.ceil(earlier)), 1), min(count + int(np.ceil(later)), n - 1))
        )
    return intervals
