"""The three stages, each a search for a likelihood's peak, and the λs that pass between them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from macrodrift.methods.natural_rate.model import STATES, Economy, Parameters, a_period_later
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.least_squares import fit, orthonormal_basis, residuals_on
from macrodrift.methods.numerics.search import maximize
from macrodrift.methods.stability.scan import functionals, ordinary_paths

# The median of EW at λ = 0, 1, … 30, from Stock and Watson's (1998) Table 3. The published method
# is defined by this table, so our own finer one would not reproduce it.
EW_MEDIANS = np.array([
    0.426, 0.476, 0.516, 0.661, 0.826, 1.111, 1.419, 1.762, 2.355, 2.910, 3.413, 3.868, 4.925, 5.684,
    6.670, 7.690, 8.477, 9.191, 10.693, 12.024, 13.089, 14.440, 16.191, 17.332, 18.699, 20.464,
    21.667, 23.851, 25.538, 26.762, 27.874,
])  # fmt: skip
CONSTRAINTS = {"by": (0.025, np.inf), "ar": (-np.inf, -0.0025)}
_SHORTEST_REGIME = 4
_IN_EVERY_STAGE = ("a1", "a2", "b_pi", "by", "sigma_gap", "sigma_inflation", "sigma_potential")


class Stage(NamedTuple):
    """`free` are the parameters that were searched over, and `full` are all of them."""

    free: dict[str, float]
    full: Parameters
    first_cov: Floats
    loglike: float
    converged: bool


def drift_from_break_test(y: Floats, X: Floats) -> float:
    """λ over the number of observations, from the EW test for a step in the constant."""
    seen = np.isfinite(y + X.sum(axis=1))
    basis = orthonormal_basis(X[seen])[0]
    path = ordinary_paths(basis, residuals_on(basis, y[seen]), 1, _SHORTEST_REGIME)
    return float(np.interp(functionals(path)[1], EW_MEDIANS, range(len(EW_MEDIANS))) / seen.sum())


def _on_known(y: Floats, *regressors: Floats) -> tuple[Floats, float]:
    X = np.column_stack(regressors)
    seen = np.isfinite(y + X.sum(axis=1))
    found = fit(y[seen], X[seen])
    return found.some_solution, np.sqrt(found.ssr / (seen.sum() - X.shape[1]))


def with_rate_gap(p: Parameters) -> Parameters:
    """Output answers to r − 4g − z, as in stage 3."""
    return p | {"ag1": -2 * p["ar"], "ag2": -2 * p["ar"], "linked": 1.0}


@dataclass(frozen=True, eq=False)
class Stages:
    economy: Economy

    def _search(
        self,
        start: dict[str, float],
        complete: Callable[[Parameters], Parameters],
        first_cov: Floats,
    ) -> Stage:
        def parameters(points: Floats) -> Parameters:
            return complete(dict(zip(start, points.T, strict=True)))

        least = {name: 1e-4 if name.startswith("sigma") else -np.inf for name in start}
        found = maximize(
            lambda points, _: self.economy.filter(parameters(points), first_cov).loglike(),
            np.array([list(start.values())]),
            [CONSTRAINTS.get(name, (least[name], np.inf)) for name in start],
        )
        free = dict(zip(start, found.best.tolist(), strict=True))
        return Stage(
            free, parameters(found.points), first_cov, found.loglikes[0], found.converged[0]
        )

    def _twice(
        self, start: dict[str, float], complete: Callable[[Parameters], Parameters], states: int
    ) -> Stage:
        """A first fit sets the first state's covariance for the second."""
        guess = np.diag(0.2 * (np.arange(STATES) < states))
        first = self._search(start, complete, guess)
        return self._search(first.free, complete, a_period_later(guess, first.full)[0])

    def _start_after(self, stage: Stage, **more: float) -> dict[str, float]:
        return {name: stage.free[name] for name in _IN_EVERY_STAGE} | more

    @cached_property
    def first(self) -> Stage:
        """From the authors' start: least squares, with the gap taken around a straight line."""
        economy, lag, time = (
            self.economy,
            self.economy.lag,
            np.arange(len(self.economy.y), dtype=float),
        )
        line = _on_known(economy.y, time**0, time)[0]
        gap, prices = economy.y - line[0] - line[1] * time, economy.inflation
        (a1, a2), sigma_gap = _on_known(lag(gap, 0), lag(gap, 1), lag(gap, 2))
        (b_pi, _, by), sigma = _on_known(
            lag(prices, 0), lag(prices, 1), lag(prices, 2, 3, 4), lag(gap, 1)
        )
        start = dict(zip(_IN_EVERY_STAGE, (a1, a2, b_pi, by, sigma_gap, sigma, 0.5), strict=True))
        return self._twice(start | {"drift": 0.85}, dict, 3)

    @cached_property
    def other_first(self) -> Stage:
        """Stage 1 can have a second peak, where the gap matters more for inflation."""
        return self._search(
            self._start_after(self.second, drift=self.first.free["drift"]),
            dict,
            self.first.first_cov,
        )

    def lambda_g_at(self, stage: Stage) -> float:
        growth = 4 * np.diff(self.economy.states(stage.full, stage.first_cov)[:, 0])
        return drift_from_break_test(growth, np.ones((len(growth), 1)))

    @cached_property
    def lambda_g(self) -> float:
        return self.lambda_g_at(self.first)

    def _with_lambda_g(self, p: Parameters) -> Parameters:
        return p | {"sigma_g": self.lambda_g * p["sigma_potential"]}

    @cached_property
    def second(self) -> Stage:
        start = self._start_after(self.first, ar=-0.05, a0=0.0, ag1=0.2)
        return self._twice(start, self._with_lambda_g, 4)

    def _gap_equation(self, stage: Stage) -> tuple[Floats, Floats]:
        """The smoothed gap, and a constant, the gap's two lags, r̄ and g's two lags."""
        economy, states = self.economy, self.economy.states(stage.full, stage.first_cov)
        gap = economy.y[2:] - np.append(states[0, 2:0:-1], states[:, 0])
        rate = economy.lag(economy.rate, 1, 2)
        return gap[2:], np.column_stack(
            [np.ones(len(rate)), gap[1:-1], gap[:-2], rate, states[:, 3:5]]
        )

    @cached_property
    def lambda_z(self) -> float:
        gap, X = self._gap_equation(self.second)
        # Growth that does not drift is the constant over again.
        return drift_from_break_test(gap, X[:, : 5 if np.ptp(X[:, 4]) > 1e-9 else 4])

    @cached_property
    def third(self) -> Stage:
        start = self._start_after(self.second, ar=self.second.free["ar"])
        return self._twice(start, lambda p: _with_z(self._with_lambda_g(p), self.lambda_z), STATES)

    @cached_property
    def corrected_second(self) -> Stage:
        """Buncic's: stage 3 without z, and with σ_g estimated."""
        kept = np.arange(STATES) < 5
        start = self.third.free | {"sigma_g": max(self.third.full["sigma_g"][0], 0.02)}
        return self._search(start, with_rate_gap, self.third.first_cov * np.outer(kept, kept))

    @cached_property
    def corrected_lambda_z(self) -> float:
        """From the mean alone of the gap equation's residual."""
        (gap, X), p = self._gap_equation(self.corrected_second), self.corrected_second.full
        fitted = X[:, 1:] @ np.ravel([p[name] for name in ("a1", "a2", "ar", "ag1", "ag2")])
        return drift_from_break_test(gap - fitted, X[:, :1])

    @cached_property
    def corrected_third(self) -> Stage:
        start, lam = self.corrected_second.free, self.corrected_lambda_z
        return self._search(start, lambda p: _with_z(p, lam), self.third.first_cov)


def _with_z(p: Parameters, lambda_z: float) -> Parameters:
    return with_rate_gap(p) | {"sigma_z": lambda_z * p["sigma_gap"] / abs(p["ar"])}
