"""`slope_smoother`: Kitagawa's (1987) numerical smoother for a slope that changes rarely."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from scipy.linalg import toeplitz
from scipy.special import ndtr

from macrodrift.errors import InputError
from macrodrift.methods.inputs.options import (
    between,
    refuse_above,
    require_observations,
    whole_number,
)
from macrodrift.methods.inputs.regression import regression
from macrodrift.methods.numerics.arrays import Data, Floats
from macrodrift.methods.numerics.search import maximize, tally
from macrodrift.methods.results.base import Result
from macrodrift.methods.results.text import Part
from macrodrift.methods.simulation.streams import stream

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Where a normal distribution would be 3, 2, 1 and 0 standard deviations from its mean.
LEVELS = tuple(ndtr(np.arange(-3, 4)).round(4).tolist())
NAMES = ("sigma_noise", "sigma_slope1", "sigma_slope2", "share_slope")


@dataclass(frozen=True, repr=False)
class SmoothedSlope(Result):
    """The distribution of a trend's slope through time.

    Attributes
    ----------
    params
        sigma_noise, sigma_slope1, sigma_slope2 and share_slope, the share of calm periods.
    loglike
        At the highest peak.
    quantiles
        A column for each probability.
    optima
        Each peak of the likelihood, and how many starts reached it.
    """

    params: pd.Series
    loglike: float
    quantiles: pd.DataFrame
    optima: pd.DataFrame
    _headline = ("loglike",)

    @property
    def slope(self) -> pd.Series:
        """The median at each date."""
        return self.quantiles[0.5]

    def _parts(self) -> tuple[Part, ...]:
        return (
            f"Smoothed slope: from {self.slope.iloc[0]:.3g} to {self.slope.iloc[-1]:.3g}",
            self.params.to_frame("estimate"),
            f"Log-likelihood {self.loglike:.4f}.",
        )

    def plot(self, ax: Any = None) -> "Figure":
        """Draw the median inside the other quantiles, in one panel.

        Parameters
        ----------
        ax
            Matplotlib axes to draw on: one, or one for each panel. By default a new figure.

        Returns
        -------
        Figure
            The figure that holds the axes.
        """
        from macrodrift.methods.drawing.style import canvas, fan

        with canvas(ax=ax) as (figure, [panel]):
            fan(panel, self.quantiles)
            panel.set_ylabel("Slope of the trend")
        return figure


class GridModel:
    """z_t = β_t + noise and β_t = β_{t−1} + a mixture of two normals, with β on a grid.

    The first β has the mean and variance of z, as in Perron and Wada's Appendix D.
    """

    def __init__(self, z: Floats, grid: Floats) -> None:
        self.z, self.grid = z, grid
        start = np.exp(-0.5 * ((grid - np.nanmean(z)) / np.nanstd(z)) ** 2)
        self.start = start / start.sum()

    def _transition(self, theta: Floats) -> Floats:
        distance, half = self.grid - self.grid[0], (self.grid[1] - self.grid[0]) / 2
        calm, jump = (
            ndtr((half - distance) / s) - ndtr((-half - distance) / s) for s in theta[1:3]
        )
        # The floor keeps denormal numbers, which are slow, out of the products.
        return toeplitz(np.maximum(theta[3] * calm + (1 - theta[3]) * jump, 1e-100))

    def filter(self, theta: Floats) -> tuple[float, Floats, Floats]:
        """The log-likelihood, and the probabilities before and after each observation."""
        distance = 0.5 * ((self.z[:, None] - self.grid) / theta[0]) ** 2
        densities = np.exp(-np.minimum(distance, 200)) / (theta[0] * np.sqrt(2 * np.pi))
        densities[np.isnan(self.z)] = 1.0
        transition = self._transition(theta)
        totals = np.empty(len(self.z))
        predicted = np.empty(densities.shape)
        filtered = np.empty(densities.shape)
        for t, density in enumerate(densities):
            predicted[t] = transition @ filtered[t - 1] if t else self.start
            totals[t] = predicted[t] @ density
            filtered[t] = predicted[t] * density / totals[t]
        return float(np.log(totals).sum()), predicted, filtered

    def smooth(self, theta: Floats) -> Floats:
        _, predicted, smoothed = self.filter(theta)
        transition = self._transition(theta)
        for t in range(len(self.z) - 2, -1, -1):
            smoothed[t] *= transition @ (smoothed[t + 1] / predicted[t + 1])
        return smoothed

    def quantiles(self, theta: Floats) -> Floats:
        upper_edges = self.grid + (self.grid[1] - self.grid[0]) / 2
        return np.array(
            [np.interp(LEVELS, row.cumsum(), upper_edges) for row in self.smooth(theta)]
        )


def slope_smoother(
    trend: Data,
    *,
    points: int = 200,
    least_share: float = 0.9,
    calm_limit: float | None = None,
    starts: int = 6,
    seed: int = 0,
) -> SmoothedSlope:
    """Smooth the slope of an estimated trend, letting it jump.

    The trend's change is the slope plus normal noise. The slope's own change has deviation
    sigma_slope1 in most periods, and sigma_slope2 in the others.

    Parameters
    ----------
    trend
        Such as the `trend` of a `trend_cycle` fit. Missing observations are allowed.
    points
        The slope's distribution is kept on a grid of this many values, over the range of the
        trend's changes.
    least_share
        The smallest share of calm periods.
    calm_limit
        The largest sigma_slope1. By default 2% of the standard deviation of the trend's changes.
    starts
        Searches of the likelihood.
    seed
        Of their starting points.

    Returns
    -------
    SmoothedSlope
        The slope's quantiles at each date.

    Notes
    -----
    The trend is taken as data, so the bands leave out its own error.

    References
    ----------
    Kitagawa (1987), Journal of the American Statistical Association 82; Perron and Wada (2005),
    Section 5.2 and Appendix D.

    Examples
    --------
    >>> trend = np.cumsum(np.repeat([1.0, 0.5], 40) + 0.1 * np.sin(np.arange(80)))
    >>> md.slope_smoother(trend, points=40, starts=1).slope.iloc[[0, -1]].round(1).tolist()
    [1.0, 0.5]
    """
    sample = regression(trend, allow_missing=True)
    z = np.diff(sample.y)
    require_observations(np.isfinite(z).sum(), 12, "the slope smoother")
    refuse_above(
        whole_number("points", points, least=20), 5000, "points", "time grows with their square"
    )
    spread = np.nanstd(z)
    if spread <= 1e-12 * np.nanmax(np.abs(sample.y)):
        raise InputError("The trend is a straight line, so its slope needs no smoothing.")
    model = GridModel(z, np.linspace(np.nanmin(z), np.nanmax(z), points))
    calm = spread / 50 if calm_limit is None else between("calm_limit", calm_limit, 0, np.inf)
    least = between("least_share", least_share, 0, 1)
    # Deviations, and the chance of a jump, are searched in logs.
    low = np.log([spread / 50, calm / 100, calm, 1e-4 * (1 - least)])
    high = np.log([2 * spread, calm, max(10 * spread, 2 * calm), 1 - least])

    def theta(x: Floats) -> Floats:
        return np.append(np.exp(x[:3]), 1 - np.exp(x[3]))

    streams = (
        stream(whole_number("seed", seed), "starts", s)
        for s in range(whole_number("starts", starts, least=1))
    )
    found = maximize(
        lambda points, _: np.array([model.filter(theta(x))[0] for x in points]),
        np.array([low + own.uniform(0.3, 0.95, 4) * (high - low) for own in streams]),
        np.column_stack([low, high]),
    )
    return SmoothedSlope(
        params=pd.Series(theta(found.best), NAMES),
        loglike=float(found.loglikes.max()),
        quantiles=pd.DataFrame(model.quantiles(theta(found.best)), sample.index[1:], LEVELS),
        optima=tally(
            found._replace(converged=np.isfinite(found.loglikes)),
            lambda x: dict(zip(NAMES, theta(x), strict=True)),
        ),
    )
