"""A state-space model with unknown constants δ: diffuse initial values and regression effects.

Given δ the model is an ordinary one, and its innovations are linear in δ. So δ is found by GLS,
which is exact where a large initial variance is only approximate, and gives both likelihoods:
the profile one, which maximises over δ, and the marginal one, which integrates it out.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.statespace.recursions import backward, forward

_LOG_2PI = float(np.log(2 * np.pi))


@dataclass(frozen=True)
class StateSpace:
    """y_t = z_t′α_t + w_t′δ + ε_t and α_{t+1} = T α_t + η_t, with α_1 ~ N(A δ, P).

    `loadings` is z, one row or a row for each t. `start` is A and `effects` is w.
    """

    loadings: Floats
    noise: float
    transition: Floats
    shocks: Floats
    start: Floats
    start_cov: Floats
    effects: Floats | None = None

    def filter(self, y: Floats) -> "Filtered":
        m, d = self.start.shape
        columns = np.zeros((len(y), 1 + d))
        columns[:, 0] = y
        if self.effects is not None:
            columns[:, 1:] = self.effects
        loadings = np.broadcast_to(self.loadings, (len(y), m)).astype(float, order="C")
        transition, shocks, start_cov = (
            np.array(matrix, dtype=float, order="C")
            for matrix in (self.transition, self.shocks, self.start_cov)
        )
        start = np.ascontiguousarray(np.column_stack([np.zeros(m), -self.start]))
        passed = forward(columns, loadings, float(self.noise), transition, shocks, start, start_cov)
        return Filtered(self, loadings, *passed)


def ahead(
    mean: Floats, cov: Floats, transition: Floats, shocks: Floats, loadings: Floats
) -> tuple[Floats, Floats]:
    """The mean and variance of z′α at each later date, which has its z in a row of `loadings`."""
    means, variances = [], []
    for loading in loadings:
        mean, cov = transition @ mean, transition @ cov @ transition.T + shocks
        means.append(loading @ mean)
        variances.append(loading @ cov @ loading)
    return np.array(means), np.array(variances)


@dataclass(frozen=True)
class Moments:
    """Means and covariances of the state, one for each t."""

    mean: Floats
    cov: Floats

    @property
    def std(self) -> Floats:
        return np.sqrt(np.maximum(np.diagonal(self.cov, axis1=1, axis2=2), 0.0))


@dataclass(frozen=True, eq=False)
class Filtered:
    """A forward pass. Column 0 of `errors` and `states` is for the data, the others for δ."""

    model: StateSpace
    loadings: Floats
    errors: Floats
    precision: Floats
    gains: Floats
    states: Floats
    covs: Floats

    @cached_property
    def standardized(self) -> Floats:
        return self.errors * np.sqrt(self.precision)[:, None]

    @cached_property
    def _triangle(self) -> Floats:
        """R of the GLS regression, with the data last."""
        return np.asarray(np.linalg.qr(np.roll(self.standardized, -1, axis=1), mode="r"))

    @property
    def delta(self) -> Floats:
        return np.linalg.solve(self._triangle[:-1, :-1], self._triangle[:-1, -1])

    @property
    def delta_cov(self) -> Floats:
        root = np.linalg.inv(self._triangle[:-1, :-1])
        return root @ root.T

    def _count(self, marginal: bool) -> int:
        return int(np.count_nonzero(self.precision)) - marginal * self.model.start.shape[1]

    def scale(self, marginal: bool) -> float:
        """The factor on all variances that maximises the likelihood."""
        return float(self._triangle[-1, -1] ** 2 / self._count(marginal))

    def loglike(self, marginal: bool, scale: float = 1.0) -> float:
        """With all variances times `scale`. Integrating out δ takes one term for each element."""
        log_det = -np.log(self.precision[self.precision != 0]).sum()
        if marginal:
            log_det += 2 * np.log(np.abs(np.diag(self._triangle)[:-1])).sum()
        squares = self._triangle[-1, -1] ** 2 / scale
        return float(
            -0.5 * (self._count(marginal) * (_LOG_2PI + np.log(scale)) + log_det + squares)
        )

    def terms_given(self, delta: Floats) -> Floats:
        """Each observation's log density for a known δ; zero where it is missing."""
        errors = self.standardized @ np.append(1.0, -delta)
        log_precision = np.log(np.where(self.precision > 0, self.precision, 2 * np.pi))
        return 0.5 * (log_precision - _LOG_2PI - errors**2)

    @cached_property
    def _running(self) -> tuple[Floats, Floats, Floats]:
        """δ's estimate and covariance from the data to each t, and its undetermined directions."""
        outer = np.cumsum(self.standardized[:, :, None] * self.standardized[:, None, :], axis=0)
        # Rank is judged in a basis in which the full sample's information is the identity.
        root = np.linalg.inv(self._triangle[:-1, :-1])
        rotated = self.standardized[:, 1:] @ root
        values, vectors = np.linalg.eigh(np.cumsum(rotated[:, :, None] * rotated[:, None, :], 0))
        known = values > 1e-12 * values[:, -1:]
        vectors = root @ vectors
        inverse = np.divide(1.0, values, out=np.zeros_like(values), where=known)
        cov = (vectors * inverse[:, None, :]) @ vectors.mT
        return np.einsum("tij,tj->ti", cov, outer[:, 1:, 0]), cov, vectors * ~known[:, None, :]

    def forecast_errors(self) -> tuple[Floats, Floats]:
        """Standardised one-step errors and their variances; NaN until earlier data determine δ."""
        delta, cov, unknown = (np.roll(part, 1, axis=0) for part in self._running)
        data, effects = self.standardized[:, 0], self.standardized[:, 1:]
        usable = ~unknown.any(axis=(1, 2)) & (self.precision > 0)
        usable[0] &= effects.shape[1] == 0
        inflation = np.where(usable, 1 + np.einsum("ti,tij,tj->t", effects, cov, effects), np.nan)
        errors = data - np.einsum("ti,ti->t", effects, delta)
        return errors / np.sqrt(inflation), inflation / np.where(usable, self.precision, 1.0)

    def forecast(self, loadings: Floats, effects: Floats | float = 0.0) -> tuple[Floats, Floats]:
        """The mean and variance of later y, given a row of z and w for each. δ's error counts."""
        model = self.model
        means, variances = ahead(
            self.states[-1], self.covs[-1], model.transition, model.shocks, loadings
        )
        levers = effects - means[:, 1:]
        unknown = np.einsum("ti,ij,tj->t", levers, self.delta_cov, levers)
        return means[:, 0] + levers @ self.delta, variances + unknown + model.noise

    def terms_marginal(self) -> Floats:
        """Each observation's log density given the earlier ones, once they determine δ."""
        errors, variances = self.forecast_errors()
        return -0.5 * (_LOG_2PI + np.log(variances) + errors**2)[~np.isnan(errors)]

    def _viewed(self, view: Floats | None) -> tuple[Floats, Floats, Floats]:
        """The forward pass's means and covariances of view @ state, and those with the state."""
        if view is None:
            return self.states, self.covs, self.covs
        return view @ self.states, view @ self.covs @ view.T, view @ self.covs

    def filtered(self, view: Floats | None = None) -> Moments:
        """The state, or `view` times it, given the data to t; NaN until the data determine it."""
        running, cov, unknown = self._running
        states, covs, _ = self._viewed(view)
        effects = states[:, :, 1:]
        mean = states[:, :, 0] - np.einsum("tij,tj->ti", effects, running)
        exposure = np.abs(effects @ unknown).sum(axis=2)
        undetermined = exposure > 1e-6 * (np.abs(effects) @ np.abs(unknown)).sum(axis=2)
        blank = np.where(undetermined, np.nan, 0.0)
        return Moments(mean + blank, covs + effects @ cov @ effects.mT + blank[:, :, None])

    @cached_property
    def _backward(self) -> tuple[Floats, Floats]:
        return backward(
            self.loadings, self.model.transition, self.errors, self.precision, self.gains
        )

    def _given_everything(self, means: Floats | float, covs: Floats, link: Floats) -> Moments:
        """Update what has covariance `link` with the next state, and allow for δ's error."""
        scores, information = self._backward
        means = means + link @ scores
        effects = means[:, :, 1:]
        cov = covs - link @ information @ link.mT + effects @ self.delta_cov @ effects.mT
        return Moments(means @ np.append(1.0, -self.delta), cov)

    def smoothed(self, view: Floats | None = None) -> Moments:
        """The state, or `view` times it, given all the data."""
        states, covs, link = self._viewed(view)
        return self._given_everything(states, covs, link @ self.model.transition.T)

    def smoothed_shocks(self, cov: Floats, impact: Floats) -> Moments:
        """Given all the data, the shocks u_t of this covariance for which η_t = impact @ u_t."""
        return self._given_everything(0.0, cov, cov @ impact.T)
