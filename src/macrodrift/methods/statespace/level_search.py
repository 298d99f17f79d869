"""The local-level model with ARMA errors, and the search for its likelihood's highest peak."""

from collections.abc import Callable
from functools import cache, lru_cache

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.descent import lowest_point
from macrodrift.methods.numerics.optima import coarsened
from macrodrift.methods.statespace.arma import (
    arma_block,
    from_partial_correlations,
    stationary_cov,
    to_partial_correlations,
)
from macrodrift.methods.statespace.model import StateSpace

# The likelihood in λ often has one peak at zero and another inside, so searches start at several.
_STARTING_LAMBDAS = (0.0, 4.0, 20.0, 150.0)
LARGEST_RATIO, _LARGEST_PARTIAL, _PERSISTENT = 1e3, 0.999, 0.9


def level_model(sigma_drift: float, sigma_error: float, ar: Floats, ma: Floats) -> StateSpace:
    """The state is the level, then the errors' block. δ is the level in period 0."""
    block, impact = arma_block(ar, ma)
    m = 1 + len(block)
    transition = np.eye(m)
    shocks = np.zeros((m, m))
    start_cov = np.zeros((m, m))
    transition[1:, 1:] = block
    shocks[1:, 1:] = sigma_error**2 * np.outer(impact, impact)
    start_cov[1:, 1:] = stationary_cov(block, shocks[1:, 1:])
    shocks[0, 0] = start_cov[0, 0] = sigma_drift**2
    return StateSpace(np.eye(2, m).sum(axis=0), 0.0, transition, shocks, np.eye(m, 1), start_cov)


def on_edge(coefficients: Floats) -> bool:
    """Whether 1 − Σ coefficient_j L^j is as near a unit root as the search goes."""
    return bool((np.abs(to_partial_correlations(coefficients)) > _LARGEST_PARTIAL - 1e-6).any())


def _starts(p: int, q: int, free_drift: bool) -> list[Floats]:
    """White-noise errors beside each drift, and errors that could stand in for drift or cancel."""
    drifts = np.log1p(np.square(_STARTING_LAMBDAS)) if free_drift else np.zeros(1)
    first_ar, first_ma = np.eye(1, p)[0], np.eye(1, q)[0]
    shapes = [(drift, 0.0, 0.0) for drift in drifts]
    shapes += [(0.0, _PERSISTENT, 0.0), (drifts[-1], -_PERSISTENT, 0.0)] * (p == 1 and q == 0)
    if p == q == 1:
        shapes += [
            (drift, root, 0.9 * root)
            for drift in {*drifts[[0, -1]]}
            for root in (-_PERSISTENT, _PERSISTENT)
        ]
    return [np.concatenate([[drift], ar * first_ar, ma * first_ma]) for drift, ar, ma in shapes]


def maximize(y: Floats, p: int, q: int, marginal: bool, sigma_drift: float | None) -> Floats:
    """(sigma_drift, sigma_error, ar…, ma…) at the highest peak found.

    Each order also starts from the peaks of the orders just below, so it never fits worse.
    """
    return _fitter(np.asarray(y, dtype=float).tobytes(), marginal, sigma_drift)(p, q)


@lru_cache(maxsize=4)
def _fitter(data: bytes, marginal: bool, sigma_drift: float | None) -> Callable[[int, int], Floats]:
    """It keeps its peaks, so that comparing several orders on one series searches each once."""
    y = np.frombuffer(data)
    n, spread = len(y), np.nanstd(y)
    z = (y - np.nanmean(y)) / spread
    # The changes set the scale of the rounding: a wandering level can dwarf the errors.
    step = np.diff(z[~np.isnan(z)]).std() or 1.0
    z, spread = coarsened(z / step), spread * step

    def unpack(ar_order: int, x: Floats) -> tuple[float, float, Floats, Floats]:
        # With a free drift x[0] = log(1 + λ²), whose slope at zero is informative, and the
        # scale is concentrated out. With a fixed one x[0] is the errors' log deviation.
        if sigma_drift is None:
            drift, error = np.sqrt(np.expm1(x[0])) / n, 1.0
        else:
            drift, error = sigma_drift / spread, np.exp(x[0])
        ar = from_partial_correlations(x[1 : 1 + ar_order])
        ma = -from_partial_correlations(x[1 + ar_order :])
        return drift, error, ar, ma

    def evaluate(ar_order: int, x: Floats) -> tuple[float, float]:
        passed = level_model(*unpack(ar_order, x)).filter(z)
        scale = passed.scale(marginal) if sigma_drift is None else 1.0
        # Per observation, or the search's first step leaps to a corner of the bounds.
        return -passed.loglike(marginal, scale) / n, scale

    @cache
    def peak(ar_order: int, ma_order: int) -> Floats:
        starts = _starts(ar_order, ma_order, sigma_drift is None)
        if ar_order:
            starts.append(np.insert(peak(ar_order - 1, ma_order), ar_order, 0.0))
        if ma_order:
            starts.append(np.append(peak(ar_order, ma_order - 1), 0.0))
        bounds = [(0.0, 2 * np.log(LARGEST_RATIO * n)) if sigma_drift is None else (-12.0, 12.0)]
        bounds += [(-_LARGEST_PARTIAL, _LARGEST_PARTIAL)] * (ar_order + ma_order)
        return lowest_point(lambda x: evaluate(ar_order, x)[0], starts, bounds)

    def fit(p: int, q: int) -> Floats:
        drift, error, ar, ma = unpack(p, peak(p, q))
        unit = spread * np.sqrt(evaluate(p, peak(p, q))[1])
        return np.concatenate([[drift * unit, error * unit], ar, ma])

    return fit
