"""Bands and forecast intervals of a drifting regression, averaged over all that was estimated.

Each λ, measured against the errors' long-run deviation, has a half-Cauchy prior with median 12.
Partial autocorrelations are uniform, and β_0 and the log of the errors' deviation have flat priors.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy.special import ndtr

from macrodrift.methods.inputs.options import one_of
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.autoregression import from_partials
from macrodrift.methods.numerics.posterior import USUAL_LAMBDA, variance_factors, weighted_draws
from macrodrift.methods.results.bands import Mixture, band_frame, forecast_table
from macrodrift.methods.results.iterated import LastDate
from macrodrift.methods.statespace.drifting import (
    LARGEST_PARTIAL,
    LARGEST_RATIO,
    DriftingRegression,
)
from macrodrift.methods.statespace.kalman import Filtered

_MODELS = 128


@dataclass(frozen=True, eq=False)
class Posterior:
    """It is drawn when it is first needed."""

    model: DriftingRegression

    def _points(self, scores: Floats) -> Floats:
        """From parameters whose prior is standard normal."""
        model = self.model
        first, others = np.hsplit(scores, [len(model.moving)])
        partials = LARGEST_PARTIAL * (2 * ndtr(others) - 1)
        lams = USUAL_LAMBDA * np.tan(np.pi / 2 * ndtr(first))
        lams *= model.long_run(from_partials(partials[:, : model.ar]))
        speeds = np.log1p(lams.clip(max=LARGEST_RATIO * len(model.data.y)) ** 2)
        return np.hstack([speeds if model.held is None else 3 * first, partials])

    @cached_property
    def _draws(self) -> tuple[Floats, Floats]:
        """Points, and for each a variance of the errors from its posterior at that point."""
        model = self.model
        starts = np.outer(
            [-1.0, 0.5, 2.0], np.repeat([1, 0], [len(model.moving), model.ar + model.ma])
        )
        scores = weighted_draws(lambda at: model.loglikes(self._points(at)), starts, _MODELS)
        points = self._points(scores.evenly(_MODELS))
        groups = model.groups(points, model.states)
        scales = np.concatenate([model.scale(group, model.filter(group)) for group in groups])
        if model.held is None:
            scales *= variance_factors(model.filter(points[0]).freedom(), _MODELS)
        return points, scales[:, None, None]

    def paths(self, smoothed: bool) -> list[Mixture]:
        one_of("smoothed", smoothed, (True, False))
        model, (points, scales) = self.model, self._draws
        estimate = Filtered.smoothed if smoothed else Filtered.filtered
        groups = model.groups(points, model.states**2)
        mean, variance = np.hstack([estimate(model.filter(group), model.view) for group in groups])
        mean, variance = model.data.coefficients(mean, scales * variance)
        return [Mixture.evenly(*path) for path in zip(mean.T.mT, variance.T.mT, strict=True)]

    def bands(self, names: Sequence[str], level: float, smoothed: bool) -> pd.DataFrame:
        paths = dict(zip(names, self.paths(smoothed), strict=True))
        return band_frame(self.model.data.sample.index, paths, level)

    def last_date(self, peak: Floats, steps: int) -> LastDate:
        """Of a model with independent errors, at `peak` and then at each draw."""
        model, data, (points, scales) = self.model, self.model.data, self._draws
        points, k = np.vstack([peak, points]), len(data.triangle)
        scales = np.append(model.scale(peak, model.filter(peak)), scales)[:, None, None]
        # The variances of all sums of two coefficients give their covariances.
        pairs = (model.view[:, None] + model.view).reshape(k * k, -1)
        groups = model.groups(points, k * k * model.states)
        means, sums = np.hstack(
            [np.array(model.filter(g).filtered(pairs))[:, :, -1] for g in groups]
        )
        own = sums[:, :: k + 1] / 4
        covs = (sums.reshape(-1, k, k) - own[:, None] - own[..., None]) / 2
        root = np.linalg.solve(data.triangle, model.step_root(*model.unpack(points)[:2]))
        noise = np.tile(data.unit**2 * scales[:, 0], steps)
        return LastDate(
            *data.coefficients(means[:, :: k + 1] / 2, scales * covs), root @ root.mT, noise
        )

    def forecast(self, peak: Floats, dates: pd.Index, X: Floats, level: float) -> pd.DataFrame:
        """The mean and its standard error are those at `peak`."""
        model, data, (points, scales) = self.model, self.model.data, self._draws
        basis = np.vstack([data.basis, X @ np.linalg.inv(data.triangle)])
        y = np.append(data.y, np.full(len(X), np.nan))

        def ahead(group: Floats) -> Floats:
            system = model.system(*model.unpack(group), basis)
            moments = system.filter(y).smoothed(system.loadings[..., None, :])
            return np.array(moments)[..., -len(X) :, 0]

        groups = model.groups(np.vstack([peak, points]), model.states**2)
        means, variances = np.hstack([ahead(group) for group in groups])
        means = X @ data.least_squares + data.unit * means
        variances *= (
            data.unit**2 * np.append(model.scale(peak, model.filter(peak)), scales)[:, None]
        )
        averaged = Mixture.evenly(means[1:], variances[1:])
        return forecast_table(dates, means[0], variances[0], level, averaged)


def no_drift_caveat(names: Sequence[str]) -> list[str]:
    """A line for the summary, if the steps with these names are estimated at exactly zero."""
    caution = (
        f"Caution: the estimate of {' and '.join(names)} is exactly zero, as it often is when drift "
        "is slow but real.\nThat makes the fitted path flat and its standard errors too small. "
        "Use bands(), which allows for drift."
    )
    return [caution] if names else []
