"""λ from the likelihood ratio, with the errors' dynamics estimated afresh under each λ.

A filter fitted under no drift takes the drift for persistence. Here each λ is tested against the
best one, and the test's distribution is simulated at that λ and the dynamics fitted under it.
The interval holds the λ that are accepted. The estimate is the λ at which the ratio's signed
root equals its median.
"""

from functools import cache

import numpy as np
import pandas as pd

from macrodrift.methods.inputs.options import refuse_above
from macrodrift.methods.median_unbiased.inversion import first_crossing
from macrodrift.methods.median_unbiased.profile import BETWEEN, GRID, NODES, POSITIONS, SharedDrift
from macrodrift.methods.median_unbiased.refits import Refit, simulated_series
from macrodrift.methods.median_unbiased.result import MedianUnbiased
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.simulation.streams import normal_blocks

# A node with a larger ratio is far outside any usual interval, and borrows the nearest distribution.
_WORTH_SIMULATING = 10.0


def draws_for(model: SharedDrift, replications: int, level: float) -> int:
    """About a second's worth for 10,000 replications, but always some beyond the critical value."""
    work = len(model.data.y) * (model.ar + 1) * (model.ar + len(model.data.triangle))
    what = "observations times (ar + 1)(ar + coefficients)"
    refuse_above(work, 1e6, what, "LR refits every draw")
    least = max(100, round(5 / (1 - level)))
    refuse_above(least, 50_000, f"draws for level={level:g}", "LR refits every draw")
    return max(replications // max(10, work // 750), least)


def invert_likelihood_ratio(
    model: SharedDrift, level: float, replications: int, seed: int
) -> MedianUnbiased:
    draws, names = draws_for(model, replications, level), model.data.sample.names
    points, loglikes = model.profile
    refits = [Refit(model, point) for point in points]
    curve = _spline() @ loglikes
    ratios = 2 * (curve.max() - curve)

    plausible = ratios[::BETWEEN] < ratios[::BETWEEN].min() + _WORTH_SIMULATING
    nodes = np.union1d(0, np.flatnonzero(np.convolve(plausible, np.ones(3), "same")))
    simulated = _simulated_loglikes(refits, points[nodes], draws, seed)
    null_ratios, null_roots = np.stack(list(map(_ratio_and_root, simulated, nodes)), axis=1)
    roots = np.array([_ratio_and_root(loglikes[:, None], node)[1, 0] for node in range(len(NODES))])

    def on_grid(values: Floats) -> Floats:
        return np.interp(POSITIONS, POSITIONS[nodes * BETWEEN], values)

    def estimate(probability: float) -> float:
        excess = on_grid(np.quantile(null_roots, probability, axis=1))[::BETWEEN] - roots
        return float(first_crossing(NODES, excess, 0.0) if excess.max() >= 0 else NODES[-1])

    lam, error = estimate(0.5), 0.5 / np.sqrt(draws)
    slack = on_grid(np.quantile(null_ratios, level, axis=1, method="weibull")) - ratios
    accepted = np.append(GRID[slack >= 0], lam)
    low, high = accepted.min(), accepted.max() if accepted.max() < GRID[-1] else np.inf
    sizes, size_errors = np.stack([refit.step_sizes() for refit in refits], axis=1)
    sigma, sigma_low, sigma_high = (
        float(values[0]) if len(names) == 1 else pd.Series(values, names).where(model.drifts, 0.0)
        for values in _sigmas(sizes, size_errors, lam, slack)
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
        nobs=model.nobs,
        replications=draws,
    )


@cache
def _spline() -> Floats:
    """From values at the nodes to values on the grid. The likelihood is even in λ, so flat at 0."""
    # A cubic in each interval, of which the last two share one: x⁰, x², x³ and each (x − knot)₊³.
    x = POSITIONS[:, None]
    terms = np.hstack([x ** [0, 2], np.maximum(x - POSITIONS[::BETWEEN][:-2], 0.0) ** 3])
    weights = terms @ np.linalg.inv(terms[::BETWEEN])
    weights[::BETWEEN] = np.eye(len(NODES))
    return weights


def _simulated_loglikes(refits: list[Refit], truths: Floats, draws: int, seed: int) -> Floats:
    """By the point that is true, the node that is fitted, and the draw."""
    model, loglikes = refits[0].model, []
    n, k = model.data.basis.shape
    for shocks in normal_blocks(seed, "likelihood ratio", draws, 1 + k, n, most=512):
        series = simulated_series(model, truths, shocks).reshape(-1, n).T.copy()
        loglikes.append([refit.loglikes(series).reshape(len(truths), -1) for refit in refits])
    return np.concatenate(loglikes, axis=2).swapaxes(0, 1)


def _ratio_and_root(loglikes: Floats, node: int) -> Floats:
    """For each column, the ratio that tests a node, and its root with the sign of λ̂ − λ."""
    curves = (loglikes - loglikes[node]).T @ _spline().T
    ratio = 2 * curves.max(axis=1)
    root = np.sign(curves.argmax(axis=1) - node * BETWEEN) * np.sqrt(ratio)
    if node in (0, len(NODES) - 1):
        # Half the samples or more peak at an end. The fall to the next node puts them in order.
        inward = 1 if node == 0 else -1
        fall = np.abs(loglikes[node] - loglikes[node + inward])
        root = np.where(ratio > 0, root, -inward * np.sqrt(2 * fall))
    return np.array([ratio, root])


def _sigmas(
    sizes: Floats, errors: Floats, lam: float, slack: Floats
) -> tuple[Floats, Floats, Floats]:
    """σ_Δβ and its bounds. At each accepted λ, the slack in its test lets a(L) and σ vary too."""
    at = np.append(GRID[slack >= 0], lam)
    reach = np.sqrt(np.append(slack[slack >= 0], 0.0))
    sigmas = np.array([np.interp(at, NODES, NODES * column) for column in sizes.T])
    with np.errstate(over="ignore", invalid="ignore"):
        factors = np.exp(reach * [np.interp(at, NODES[1:], column) for column in errors[1:].T])
        high = np.where(at.max() < GRID[-1], np.nanmax(sigmas * factors, axis=1), np.inf)
    return sigmas[:, -1], (sigmas / factors).min(axis=1), high
