"""λ from the likelihood ratio, with the errors' dynamics estimated afresh under each λ.

A filter fitted under no drift takes the drift for persistence. Here each λ is tested against the
best one, and the test's distribution is simulated at that λ and the dynamics fitted under it.
The interval holds the λ that are accepted. The estimate is the λ at which the ratio's signed
root equals its median.
"""

from functools import cache

import numpy as np
import pandas as pd
from scipy.interpolate import CubicSpline

from macrodrift.methods.inputs.sizes import refuse_above
from macrodrift.methods.median_unbiased.dynamics import Fit, Sample, fitted_along
from macrodrift.methods.median_unbiased.inversion import first_crossing
from macrodrift.methods.median_unbiased.likelihood import refitted_squares, simulated_series
from macrodrift.methods.median_unbiased.result import LAMBDAS, MedianUnbiased
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.simulation.streams import normal_blocks

# The likelihood is smooth in asinh(λ/3). It is computed at the nodes, and a spline fills the grid.
_NODES, _BETWEEN = 15, 40
_POSITIONS = np.linspace(0.0, np.arcsinh(LAMBDAS[-1] / 3), (_NODES - 1) * _BETWEEN + 1)
GRID = np.append(3 * np.sinh(_POSITIONS[:-1]), LAMBDAS[-1])
NODES = GRID[::_BETWEEN]
# A node with a larger ratio is far outside any usual interval, and borrows the nearest distribution.
_WORTH_SIMULATING = 10.0


def draws_for(sample: Sample, replications: int, level: float) -> int:
    """About a second's worth for 10,000 replications, but always some beyond the critical value."""
    work = sample.y.size * (sample.ar + 1) * (sample.ar + len(sample.basis))
    what = "observations times (ar + 1)(ar + coefficients)"
    refuse_above(work, 1e6, what, "LR refits every draw")
    least = max(100, round(5 / (1 - level)))
    refuse_above(least, 50_000, f"draws for level={level:g}", "LR refits every draw")
    return max(replications // max(10, work // 750), least)


def invert_likelihood_ratio(
    sample: Sample, names: tuple[str, ...], level: float, draws: int, seed: int
) -> MedianUnbiased:
    fits = fitted_along(sample, NODES)
    loglikes = sample.loglike(np.array([fit.squares for fit in fits]))
    curve = _spline() @ loglikes
    ratios = 2 * (curve.max() - curve)

    plausible = ratios[::_BETWEEN] < ratios[::_BETWEEN].min() + _WORTH_SIMULATING
    nodes = np.union1d(0, np.flatnonzero(np.convolve(plausible, np.ones(3), "same")))
    simulated = _simulated_loglikes(fits, nodes, draws, seed)
    null_ratios, null_roots = np.stack(list(map(_ratio_and_root, simulated, nodes)), axis=1)
    roots = np.array([_ratio_and_root(loglikes[:, None], node)[1, 0] for node in range(_NODES)])

    def on_grid(values: Floats) -> Floats:
        return np.interp(_POSITIONS, _POSITIONS[nodes * _BETWEEN], values)

    def estimate(probability: float) -> float:
        excess = on_grid(np.quantile(null_roots, probability, axis=1))[::_BETWEEN] - roots
        return float(first_crossing(NODES, excess, 0.0) if excess.max() >= 0 else NODES[-1])

    lam, error = estimate(0.5), 0.5 / np.sqrt(draws)
    slack = on_grid(np.quantile(null_ratios, level, axis=1, method="weibull")) - ratios
    accepted = np.append(GRID[slack >= 0], lam)
    low, high = accepted.min(), accepted.max() if accepted.max() < GRID[-1] else np.inf
    sigma, sigma_low, sigma_high = (
        float(values[0]) if len(names) == 1 else pd.Series(values, names)
        for values in _sigmas(fits, lam, slack, np.isinf(high))
    )
    return MedianUnbiased(
        lam=lam,
        lam_interval=(float(low), float(high)),
        sigma=sigma,
        sigma_interval=(sigma_low, sigma_high),
        lam_error=(estimate(0.5 - 2 * error) - estimate(0.5 + 2 * error)) / 4,
        capped=bool(lam == NODES[-1]),
        test="LR",
        statistic=float(ratios[0]),
        pvalue=float((np.sum(null_ratios[0] >= ratios[0]) + 1) / (draws + 1)),
        level=level,
        nobs=sample.nobs,
        replications=draws,
    )


@cache
def _spline() -> Floats:
    """From values at the nodes to values on the grid. The likelihood is even in λ, so flat at 0."""
    ends = ((1, np.zeros(_NODES)), "not-a-knot")
    weights = CubicSpline(_POSITIONS[::_BETWEEN], np.eye(_NODES), bc_type=ends)(_POSITIONS)
    weights[::_BETWEEN] = np.eye(_NODES)
    return weights


def _simulated_loglikes(fits: list[Fit], nodes: Floats, draws: int, seed: int) -> Floats:
    """By the node that is true, the node that is fitted, and the draw."""
    sample = fits[0].sample
    basis, (k, n) = sample.basis, sample.basis.shape
    squares = []
    for shocks in normal_blocks(seed, "likelihood ratio", range(draws), 1 + k, n, most=512):
        series = [
            block
            for node in nodes
            for block in simulated_series(basis, fits[node].partials, fits[node].ratio, shocks)
        ]
        refits = [refitted_squares(basis, fit.partials, fit.ratio, series) for fit in fits]
        squares.append(np.reshape(refits, (_NODES, len(nodes), -1)))
    return sample.loglike(np.concatenate(squares, axis=2)).swapaxes(0, 1)


def _ratio_and_root(loglikes: Floats, node: int) -> Floats:
    """For each column, the ratio that tests a node, and its root with the sign of λ̂ − λ."""
    curves = (loglikes - loglikes[node]).T @ _spline().T
    ratio = 2 * curves.max(axis=1)
    root = np.sign(curves.argmax(axis=1) - node * _BETWEEN) * np.sqrt(ratio)
    if node in (0, _NODES - 1):
        # Half the samples or more peak at an end. The fall to the next node puts them in order.
        inward = 1 if node == 0 else -1
        fall = np.abs(loglikes[node] - loglikes[node + inward])
        root = np.where(ratio > 0, root, -inward * np.sqrt(2 * fall))
    return np.array([ratio, root])


def _sigmas(
    fits: list[Fit], lam: float, slack: Floats, open_above: bool
) -> tuple[Floats, Floats, Floats]:
    """σ_Δβ and its bounds. At each accepted λ, the slack in its test lets a(L) and σ vary too."""
    at = np.append(GRID[slack >= 0], lam)
    reach = np.sqrt(np.append(slack[slack >= 0], 0.0))

    def between_nodes(values: list[Floats]) -> Floats:
        return np.array([np.interp(at, NODES, column) for column in np.transpose(values)])

    sigmas = between_nodes([fit.lam * fit.unit for fit in fits])
    errors = [fit.unit_error() for fit in fits[1:]]
    with np.errstate(over="ignore", invalid="ignore"):
        factors = np.exp(reach * between_nodes([errors[0], *errors]))
        high = np.nanmax(sigmas * factors, axis=1)
    return sigmas[:, -1], (sigmas / factors).min(axis=1), high + (np.inf if open_above else 0.0)
