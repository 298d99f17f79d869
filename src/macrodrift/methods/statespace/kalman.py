"""The Gaussian filter and smoother, for one model or a batch, with unknown constants δ.

δ holds diffuse initial values and regression coefficients. Given δ the model is an ordinary one,
and its innovations are linear in δ. So δ is found by GLS (de Jong's augmented filter), which is
exact where a large initial variance is only approximate. That gives both likelihoods: the profile
one, which maximises over δ, and the marginal one, which integrates it out.

Every array, in and out, may have leading axes that run over models. They broadcast.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.statespace.kalman_loops import covariance_pass, mean_pass


class StateSpace(NamedTuple):
    """y_t = z_t′α_t + w_t′δ + ε_t and α_{t+1} = T α_t + η_t, with α_1 ~ N(A δ, P).

    The shapes, for n dates, m states and d constants, are
        loadings, z: (…, n, m).  noise, the variance of ε: (…, n).  effects, w: (…, n, d).
        transition, T; shocks, the covariance of η; and start_cov, P: (…, m, m).  start, A: (…, m, d).
        volatility, a factor on each element of η_t: (…, n, m).
    So a z that differs by model and not by date is (models, 1, m), and such a noise is (models, 1).
    """

    loadings: Floats
    noise: Floats | float
    transition: Floats
    shocks: Floats
    start: Floats
    start_cov: Floats
    effects: Floats | float = 0.0
    volatility: Floats | float = 1.0

    def filter(self, y: Floats) -> "Filtered":
        """y is (…, n), and NaN where missing. To forecast, end it with missing values."""
        return Filtered(self, y)


class Moments(NamedTuple):
    """Each is (…, n, v), for v weighted sums of the state."""

    mean: Floats
    variance: Floats


@dataclass(frozen=True, eq=False)
class Filtered:
    """What the data say under each model. Nothing is computed until it is asked for."""

    model: StateSpace
    y: Floats

    @cached_property
    def _batch(self) -> tuple[int, ...]:
        model = self.model._replace(noise=(self.model.noise + self.y)[..., None])
        return np.broadcast_shapes(*(np.shape(part)[:-2] for part in model))

    def _stacked(self, values: Floats | float, *shape: int) -> Floats:
        """With exactly one axis for the models, in front."""
        full = np.broadcast_to(values, self._batch + shape)
        return full.reshape(np.prod(self._batch, dtype=int), *shape)

    def _side_by_side(self, values: Floats | float, *shape: int) -> Floats:
        """A copy with the models innermost."""
        return np.moveaxis(self._stacked(values, *shape), 0, -1).astype(float, order="C")

    def _in_front(self, values: Floats) -> Floats:
        return np.moveaxis(values, -1, 0).reshape(self._batch + values.shape[:-1])

    def _covariance_pass(self, depth: int) -> tuple[Floats, Floats, Floats, Floats, Floats]:
        model, n, m = self.model, self.y.shape[-1], self.model.transition.shape[-1]
        loadings = self._side_by_side(model.loadings, n, m)
        volatility = self._side_by_side(model.volatility, n, m)
        transition, shocks, start_cov = (
            self._side_by_side(part, m, m)
            for part in (model.transition, model.shocks, model.start_cov)
        )
        # A missing observation is one with infinite noise.
        roots = self._side_by_side(np.where(np.isnan(self.y), np.inf, model.noise), n)
        covs, gains = np.repeat(start_cov[None], depth, axis=0), np.zeros_like(loadings)
        nonzero = np.count_nonzero(transition, axis=-1) > 0
        covariance_pass(
            loadings, transition, nonzero, shocks, volatility, covs, start_cov, roots, gains
        )
        return loadings, transition, roots, gains, covs

    @cached_property
    def _gains(self) -> tuple[Floats, Floats, Floats, Floats]:
        return self._covariance_pass(2)[:-1]

    def _mean_pass(
        self, columns: Floats, start: Floats | float, depth: int
    ) -> tuple[Floats, Floats]:
        (n, m, models), width = self._gains[0].shape, columns.shape[-1]
        columns = self._stacked(columns, n, width) if columns.ndim > 2 else columns[None]
        means, errors = np.empty((models, depth, m, width)), np.empty((models, n, width))
        means[:, 0] = self._stacked(start, m, width)
        mean_pass(*self._gains, np.require(columns, float, ("C", "W")), means, errors)
        return errors.reshape(*self._batch, n, width), means.reshape(*self._batch, depth, m, width)

    def whiten(self, columns: Floats) -> Floats:
        """The standardised innovations of other series, (…, n, columns), were δ zero."""
        return self._mean_pass(columns, 0.0, 2)[0]

    @cached_property
    def _augmented(self) -> tuple[Floats, Floats]:
        """A column for each element of δ and the last for y: their data, and their first states."""
        model, y = self.model, self.y[..., None]
        last = np.eye(model.start.shape[-1] + 1)
        effects = (model.effects + np.zeros((y.shape[-2], len(last) - 1))) @ last[:-1]
        return np.where(np.isnan(y), 0.0, effects + y * last[-1]), -model.start @ last[:-1]

    @cached_property
    def standardized(self) -> Floats:
        """The GLS regression, (…, n, d + 1), with y last. A missing date's row is zero."""
        return self._mean_pass(*self._augmented, 2)[0]

    @cached_property
    def roots(self) -> Floats:
        """One over the deviation of each innovation given δ, and zero where y is missing."""
        return self._in_front(self._gains[2])

    @cached_property
    def _triangle(self) -> Floats:
        return np.asarray(np.linalg.qr(self.standardized, mode="r"))

    @cached_property
    def delta_root(self) -> Floats:
        """R such that R R′ is the covariance of δ's estimate."""
        return np.linalg.inv(self._triangle[..., :-1, :-1])

    @property
    def delta(self) -> Floats:
        return (self.delta_root @ self._triangle[..., :-1, -1:])[..., 0]

    def freedom(self, marginal: bool = True) -> Floats:
        return np.isfinite(self.y).sum(axis=-1) - marginal * self.model.start.shape[-1]

    def scale(self, marginal: bool = True) -> Floats:
        """The factor on all variances that maximises the likelihood."""
        return self._triangle[..., -1, -1] ** 2 / self.freedom(marginal)

    def loglike(self, marginal: bool = True, scale: Floats | float = 1.0) -> Floats:
        """With all variances times `scale`."""
        determinant = np.log(np.where(np.isnan(self.y), 1.0, self.roots)).sum(axis=-1)
        if marginal:
            determinant -= np.log(abs(self._triangle.diagonal(0, -2, -1)[..., :-1])).sum(axis=-1)
        each = np.log(2 * np.pi * scale) + self.scale(marginal) / scale
        return determinant - self.freedom(marginal) * each / 2

    @cached_property
    def _running(self) -> tuple[Floats, Floats, Floats]:
        """From the first 0, 1, … n dates: δ, a root of its covariance, and the directions still open."""
        # Rank is judged in a basis in which the full sample's information is the identity.
        rows = np.insert(self.standardized, 0, 0.0, axis=-2)[..., None]
        basis = self.delta_root[..., None, :, :]
        rotated = basis.mT @ rows[..., :-1, :]
        values, vectors = np.linalg.eigh(np.cumsum(rotated * rotated.mT, axis=-3))
        known = (values > 1e-12 * values[..., -1:])[..., None, :]
        root = vectors / np.sqrt(np.where(known, values[..., None, :], np.inf))
        delta = basis @ root @ (root.mT @ np.cumsum(rotated * rows[..., -1:, :], axis=-3))
        return delta[..., 0], basis @ root, basis @ (vectors * ~known)

    def _given_running(self, means: Floats, variances: Floats | float, dates: slice) -> Moments:
        """As `_without_delta`, with δ as it stood at `dates`. NaN until the data determine it."""
        delta, root, unknown = self._running
        unknown, exposure = unknown[..., dates, :, :], means[..., :-1]
        sizes = abs(exposure) @ abs(self.delta_root[..., None, :, :])
        blank = np.where(
            abs(exposure @ unknown).sum(axis=-1) > 1e-6 * sizes.sum(axis=-1), np.nan, 0
        )
        found = _without_delta(means, variances, delta[..., dates, :], root[..., dates, :, :])
        return Moments(found.mean + blank, found.variance + blank)

    def forecast_errors(self) -> tuple[Floats, Floats]:
        """Standardised one-step errors and their variances; NaN until earlier data determine them."""
        errors, inflation = self._given_running(self.standardized[..., None, :], 1.0, np.s_[:-1])
        inflation = np.where(self.roots > 0, inflation[..., 0], np.nan)
        return errors[..., 0] / np.sqrt(inflation), inflation / self.roots**2

    @cached_property
    def predictions(self) -> Floats:
        """a_1 … a_{n+1}, as (…, n + 1, m, d + 1). Given δ the state's mean is this @ (−δ, 1)."""
        return self._mean_pass(*self._augmented, self.y.shape[-1] + 1)[1]

    @cached_property
    def _predicted(self) -> tuple[Floats, Floats, Floats]:
        """At each date a and P from the earlier ones, and z/√F as a column."""
        depth = self.y.shape[-1] + 1
        covs = np.ascontiguousarray(self._in_front(self._covariance_pass(depth)[-1][:-1]))
        weighted = self.model.loadings * self.roots[..., None]
        return self.predictions[..., :-1, :, :], covs, weighted[..., None]

    def _viewed(self, view: Floats, effects: Floats | float) -> tuple[Floats, Floats, Floats]:
        """The predicted means and variances of view @ α + effects @ δ, and its covariance with α."""
        means, link = view @ self._predicted[0], view @ self._predicted[1]
        means[..., :-1] -= effects
        return means, (link * view).sum(axis=-1), link

    def filtered(self, view: Floats, effects: Floats | float = 0.0) -> Moments:
        """view @ α_t + effects @ δ, given the data to t. They are (…, n, v, m) and (…, n, v, d)."""
        means, variances, link = self._viewed(view, effects)
        gain = link @ self._predicted[2]
        means += gain * self.standardized[..., None, :]
        return self._given_running(means, variances - gain[..., 0] ** 2, np.s_[1:])

    @cached_property
    def _backward(self) -> tuple[Floats, Floats]:
        """r and N of the backward pass: what observations from t on say about α_t, to t = n + 1."""
        weighted, gains = self._predicted[2], self._in_front(self._gains[3])[..., None]
        carry = np.moveaxis(self.model.transition[..., None, :, :] - gains * weighted.mT, -3, 0)
        scores, information = (
            np.insert(np.moveaxis(weighted * own, -3, 0), len(carry), 0.0, axis=0)
            for own in (self.standardized[..., None, :], weighted.mT)
        )
        for t in reversed(range(len(carry))):
            scores[t] += carry[t].mT @ scores[t + 1]
            information[t] += carry[t].mT @ information[t + 1] @ carry[t]
        return np.moveaxis(scores, 0, -3), np.moveaxis(information, 0, -3)

    def _given_everything(
        self, means: Floats | float, variances: Floats, link: Floats, dates: slice
    ) -> Moments:
        """Update what has covariance `link` with the state at `dates`."""
        scores, information = (part[..., dates, :, :] for part in self._backward)
        variances = variances - (link @ information * link).sum(axis=-1)
        delta, root = self.delta[..., None, :], self.delta_root[..., None, :, :]
        return _without_delta(means + link @ scores, variances, delta, root)

    def smoothed(self, view: Floats, effects: Floats | float = 0.0) -> Moments:
        """As `filtered`, given all the data."""
        return self._given_everything(*self._viewed(view, effects), np.s_[:-1])

    def smoothed_shocks(self, view: Floats) -> Moments:
        """view @ η_t, given all the data."""
        factors = np.atleast_1d(self.model.volatility)[..., None, :]
        link = (view * factors) @ self.model.shocks[..., None, :, :] * factors
        return self._given_everything(0.0, (link * view).sum(axis=-1), link, np.s_[1:])


def _without_delta(
    means: Floats, variances: Floats | float, delta: Floats, root: Floats
) -> Moments:
    """From moments given δ, whose means have the filter's columns, to those that count δ's error."""
    exposure = means[..., :-1]
    mean = means[..., -1] - (exposure * delta[..., None, :]).sum(axis=-1)
    return Moments(mean, np.maximum(variances, 0.0) + ((exposure @ root) ** 2).sum(axis=-1))
