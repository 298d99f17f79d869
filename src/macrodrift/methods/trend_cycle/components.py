"""The Gaussian models in state-space form, for their components and standard errors."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.projection import orthonormal_basis, residuals_on
from macrodrift.methods.statespace.arma import arma_block, stationary_cov
from macrodrift.methods.statespace.model import Filtered, Moments, StateSpace
from macrodrift.methods.trend_cycle.specification import Params, Specification, lags


@dataclass(frozen=True)
class Decomposition:
    """y less its deterministic trend, with the state (level, slope, ARMA block)."""

    specification: Specification
    params: Params
    y: Floats

    @cached_property
    def _deterministic(self) -> Floats:
        terms = self.specification.trend_terms.items()
        return sum((self.params[name] * term for name, term in terms), np.zeros(len(self.y)))

    @cached_property
    def _system(self) -> tuple[StateSpace, Floats]:
        """The model, and the weights that turn its state into the cycle."""
        params, model = self.params, self.specification.model
        block, impact = arma_block(lags(params, "ar"), lags(params, "ma"))
        m = 2 + len(block)
        transition, cycle = np.eye(m), np.eye(m)[2]
        transition[0, 1], transition[2:, 2:] = 1.0, block
        level = np.eye(m)[0]
        slope = np.eye(m)[1]
        own = np.append([0.0, 0.0], impact)
        own = own * params.get("sigma_cycle", params.get("sigma", 0.0))
        trend = level * params.get("sigma_trend", 0.0)
        cross = np.nan_to_num(params.get("correlation", 0.0)) * np.outer(trend, own)
        shocks = np.outer(own, own) + np.outer(trend, trend) + cross + cross.T
        shocks[1, 1] = params.get("sigma_slope", 0.0) ** 2
        start_cov = np.zeros((m, m))
        start_cov[2:, 2:] = stationary_cov(block, shocks[2:, 2:])
        loadings = level + cycle
        if model == "bn":
            # The block is Δy and the level is last period's y. The cycle is minus all growth to come.
            transition[0, 2] = 1.0
            cycle = -np.append([0.0, 0.0], (block @ np.linalg.inv(np.eye(m - 2) - block))[0])
        start = np.column_stack([level, slope])[:, : self.specification.differences]
        # Extra variance on a diffuse element changes nothing exact. Without it a known level
        # would reveal the whole state, and with perfectly correlated shocks that filter explodes.
        start_cov += np.trace(shocks) * start @ start.T
        return StateSpace(loadings, 0.0, transition, shocks, start, start_cov), cycle

    @cached_property
    def _passed(self) -> Filtered:
        return self._system[0].filter(self.y - self._deterministic)

    def loglike(self) -> float:
        return self._passed.loglike(marginal=True)

    def residuals(self) -> Floats:
        return self._passed.forecast_errors()[0]

    def _with_effects(self, effects: Floats) -> Filtered:
        """The filter with more unknown constants, after the diffuse ones."""
        system = self._system[0]
        wider = replace(
            system,
            start=np.pad(system.start, [(0, 0), (0, effects.shape[1])]),
            effects=np.pad(effects, [(0, 0), (system.start.shape[1], 0)]),
        )
        return wider.filter(self.y - self._deterministic)

    def forecast(self, steps: int) -> tuple[Floats, Floats]:
        """The mean and variance of later y. The error in the trend's own terms counts."""
        system, n = self._system[0], len(self.y)
        terms = replace(self.specification, nobs=n + steps).trend_terms
        effects = np.reshape(list(terms.values()), (len(terms), n + steps)).T
        later = np.pad(effects[n:], [(0, 0), (system.start.shape[1], 0)])
        passed = self._with_effects(effects[:n])
        mean, variance = passed.forecast(np.tile(system.loadings, (steps, 1)), later)
        return mean + effects[n:] @ [self.params[name] for name in terms], variance

    def whitened(self, regressors: Floats) -> Floats:
        """The regressors and, last, y, as GLS sees them once the trend's own terms are fitted."""
        diffuse, terms = self._system[0].start.shape[1], self.specification.trend_terms
        passed = self._with_effects(np.column_stack([*terms.values(), regressors]))
        errors = np.roll(passed.standardized, -1, axis=1)
        own, others = np.hsplit(errors, [diffuse + len(terms)])
        return residuals_on(orthonormal_basis(own)[0], others.T).T

    def components(self, smoothed: bool) -> dict[str, Floats]:
        moments = self._passed.smoothed() if smoothed else self._passed.filtered()
        system, cycle = self._system
        parts = {"trend": system.loadings - cycle, "cycle": cycle}
        if self.specification.model == "random_slope":
            parts["slope"] = np.eye(len(cycle))[1]
        columns = combinations(moments, parts)
        columns["trend"] = columns["trend"] + self._deterministic
        if "slope" in columns:
            ahead = np.diff(self._deterministic)
            columns["slope"] = columns["slope"] + np.append(ahead, ahead[-1])
        return columns


def combinations(moments: Moments, parts: dict[str, Floats]) -> dict[str, Floats]:
    """Each weighted sum of the state, and then each one's standard error."""
    means, errors = {}, {}
    for name, weights in parts.items():
        used = np.flatnonzero(weights)
        means[name] = moments.mean[:, used] @ weights[used]
        variance = moments.cov[:, used][:, :, used] @ weights[used] @ weights[used]
        errors[f"{name}_se"] = np.sqrt(np.maximum(variance, 0.0))
    return means | errors
