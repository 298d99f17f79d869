"""The Gaussian models in state-space form, for their components and standard errors."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.least_squares import orthonormal_basis, residuals_on
from macrodrift.methods.statespace.kalman import StateSpace
from macrodrift.methods.trend_cycle.specification import Specification, lags


def stationary_cov(transition: Floats, shocks: Floats) -> Floats:
    """The P for which P = T P T′ + Q. Leading axes run over models."""
    *batch, m, _ = transition.shape
    kronecker = transition[..., :, None, :, None] * transition[..., None, :, None, :]
    system = np.eye(m * m) - kronecker.reshape(*batch, m * m, m * m)
    return np.linalg.solve(system, shocks.reshape(*batch, m * m, 1)).reshape(transition.shape)


def state_space(
    specification: Specification, params: Mapping[str, Any]
) -> tuple[StateSpace, Floats]:
    """The model of y less its deterministic trend, and the state's weights in (cycle, y, slope).

    The state is the level, the slope and an ARMA block. Each parameter is a number, or an array
    with one for each of a batch of models.
    """
    sigma = np.asarray(params.get("sigma_cycle", params.get("sigma")))
    ar, ma = (lags(params, kind).T.reshape(*sigma.shape, -1) for kind in ("ar", "ma"))
    m = 2 + max(ar.shape[-1], ma.shape[-1] + 1)
    transition = np.tile(np.eye(m, k=1), (*sigma.shape, 1, 1))
    transition[..., 1, 2], transition[..., [0, 1], [0, 1]] = 0.0, 1.0
    transition[..., 2 : 2 + ar.shape[-1], 2] = ar
    # How three independent shocks move the state: the cycle's, the trend's own and the slope's.
    impact, trend = np.zeros((*sigma.shape, m, 3)), params.get("sigma_trend", 0.0)
    angle = np.arcsin(np.nan_to_num(params.get("correlation", 0.0)))
    impact[..., 2, 0], impact[..., 3 : 3 + ma.shape[-1], 0] = sigma, sigma[..., None] * ma
    impact[..., 0, 0], impact[..., 0, 1] = trend * np.sin(angle), trend * np.cos(angle)
    impact[..., 1, 2] = params.get("sigma_slope", 0.0)
    shocks, block = impact @ impact.mT, transition[..., 2:, 2:]
    level, slope, cycle = np.eye(m)[:3]
    views = np.tile([cycle, level + cycle, slope], (*sigma.shape, 1, 1, 1))
    if specification.model == "bn":
        # The block is Δy and the level is last period's y. The cycle is minus all growth to come.
        transition[..., 0, 2] = 1.0
        views[..., 0, 0, 2:] = -(block @ np.linalg.inv(np.eye(m - 2) - block))[..., 0, :]
    start = np.eye(m, specification.differences)
    # Extra variance on a diffuse element changes nothing exact. Without it a known level
    # would reveal the whole state, and with perfectly correlated shocks that filter explodes.
    start_cov = (impact**2).sum(axis=(-2, -1), keepdims=True) * (start @ start.T)
    start_cov[..., 2:, 2:] = stationary_cov(block, shocks[..., 2:, 2:])
    return StateSpace(level + cycle, 0.0, transition, shocks, start, start_cov), views


def with_effects(system: StateSpace, regressors: Floats) -> StateSpace:
    """With the coefficients of these, (…, dates, k), as unknown constants after the diffuse ones."""
    diffuse, k = system.start.shape[1], regressors.shape[-1]
    return system._replace(
        start=np.pad(system.start, [(0, 0), (0, k)]),
        effects=regressors @ np.eye(k, diffuse + k, diffuse),
    )


def trend_columns(specification: Specification, steps: int = 0) -> Floats:
    """The trend's deterministic terms in columns, continued for `steps` beyond the sample."""
    longer = replace(specification, nobs=specification.nobs + steps)
    return np.reshape(list(longer.trend_terms.values()), (-1, longer.nobs)).T


@dataclass(frozen=True)
class Decomposition:
    """A Gaussian model of y at given parameters."""

    specification: Specification
    params: Mapping[str, Any]
    y: Floats

    @cached_property
    def _system(self) -> tuple[StateSpace, Floats]:
        return state_space(self.specification, self.params)

    def _deterministic(self, steps: int = 0) -> Floats:
        coefficients = [self.params[name] for name in self.specification.trend_terms]
        return (trend_columns(self.specification, steps) @ np.array(coefficients)).T

    def loglikes(self, rows: Floats) -> Floats:
        """With each row in place of the parameters."""
        own, params, values = self.specification, dict(zip(self.params, rows.T, strict=True)), []
        rest = self.y - replace(self, params=params)._deterministic() + np.zeros((len(rows), 1))
        columns = own.columns(np.nan_to_num(rest))
        likelihood, terms = own.likelihood(columns[..., :1]), columns.shape[1] - len(own.gaps)
        for sample, row in enumerate(rows):
            point, scale = own.point_of(dict(zip(params, row, strict=True)))
            [highest] = likelihood(point[None], np.array([sample]))
            # That is the likelihood at the best scale, whose square is `ratio` times this one's.
            ratio = likelihood.gram[0, 0, 0] / terms / scale**2
            values.append(highest + terms / 2 * (np.log(ratio) + 1 - ratio))
        return np.array(values)

    def residuals(self) -> Floats:
        return self._system[0].filter(self.y - self._deterministic()).forecast_errors()[0]

    def forecast(self, steps: int) -> tuple[Floats, Floats]:
        """The mean and variance of later y. The error in the trend's own terms counts."""
        system = with_effects(self._system[0], trend_columns(self.specification, steps))
        line = self._deterministic(steps)
        passed = system.filter(np.append(self.y, np.full(steps, np.nan)) - line)
        mean, variance = passed.filtered(system.loadings[None], np.expand_dims(system.effects, 1))
        return mean[-steps:, 0] + line[-steps:], variance[-steps:, 0]

    def whitened(self, regressors: Floats) -> Floats:
        """The regressors and, last, y, as GLS sees them once the trend's own terms are fitted."""
        system = with_effects(self._system[0], trend_columns(self.specification))
        passed = system.filter(self.y - self._deterministic())
        others = np.column_stack([passed.whiten(regressors), passed.standardized[:, -1]])
        return residuals_on(orthonormal_basis(passed.standardized[:, :-1])[0], others.T).T

    def components(self, smoothed: bool) -> dict[str, Floats]:
        """The paths, and then their standard errors, which count that of the trend's coefficients."""
        (system, [[cycle, total, slope]]), line = self._system, self._deterministic(1)
        terms, views = trend_columns(self.specification, 1), np.array([total - cycle, cycle, slope])
        # The paths are linear in the data, so each term's own paths say what an error in its
        # coefficient does to them.
        passed = system.filter(np.vstack([self.y - line[:-1], 0 * self.y - terms[:-1].T]))
        means, variances = passed.smoothed(views) if smoothed else passed.filtered(views)
        lines = np.vstack([line, terms.T])
        means += np.stack([lines[:, :-1], 0 * lines[:, 1:], np.diff(lines)], axis=-1)
        root = with_effects(system, terms[:-1]).filter(self.y).delta_root[system.start.shape[1] :]
        errors = np.sqrt(variances[0].T + ((means[1:].T @ root) ** 2).sum(axis=-1))
        names = ["trend", "cycle", "slope"][: 2 + (self.specification.model == "random_slope")]
        paths = dict(zip(names, means[0].T, strict=False))
        return paths | {f"{name}_se": errors[row] for row, name in enumerate(names)}
