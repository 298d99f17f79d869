"""The simulated designs of the lectures."""

import numpy as np

from macrodrift.methods.numerics.arrays import Floats

NOBS, BEFORE_BREAK, WINDOW = 200, 100, 24
DESIGNS = {
    "none": "No change",
    "mean_shift": "Mean shift",
    "slope_shift": "Slope shift",
    "variance_shift": "Variance shift",
    "random_walk": "Random-walk slope",
}
# The intercept, slope and error's standard deviation after the break, where they start at 0, 1 and .5. The
# last three are readings that were tried because the stated designs miss the printed draws.
AFTER_BREAK = {
    "none": (0, 1, 0.5),
    "mean_shift": (1, 1, 0.5),
    "slope_shift": (0, 3, 0.5),
    "variance_shift": (0, 1, 0.25),
    "random_walk": (0, 1, 0.5),
    "mean_shift_of_2": (2, 1, 0.5),
    "variance_doubled": (0, 1, 0.5 * np.sqrt(2)),
    "variance_halved": (0, 1, 0.5 / np.sqrt(2)),
}
# Shifts of half the error's standard deviation, against which a test's power is not simply 1.
SMALL_CHANGES = {"small_mean_shift": (0.25, 1, 0.5), "small_slope_shift": (0, 1.25, 0.5)}
STATISTICS = {
    "nyblom": "Nyblom",
    "hansen_intercept": "Intercept",
    "hansen_slope": "Slope",
    "hansen_variance": "Variance",
    "hansen_joint": "Joint",
}
# One printed draw should lie between these quantiles of ours.
DRAW_RANGE = (0.005, 0.995)
# Section 5.7: the errors' AR and MA coefficients.
THETAS = (-0.5, 0.5)
ARMA_ERRORS = tuple((rho, theta) for theta in THETAS for rho in (-0.6, 0.0, 0.6))
# Section 6.1.7: each design's four means, which last 40 observations each.
MEANS = {"I": (1, 2, 1, 0), "II": (1, 2, -1, 1), "III": (1, 2, 3, 4)}
REGIME_LENGTH = 40
METHODS = ("sequential", "repartition", "simultaneous")


def regression_sample(design: str, draws: Floats) -> tuple[Floats, Floats]:
    """y and x from three rows of standard normals, or a stack of these. N(0, 0.1) is read as a variance."""
    x, errors, steps = np.moveaxis(draws, -2, 0)
    intercept, slope, sigma = np.where(
        np.arange(NOBS)[:, None] < BEFORE_BREAK, (0, 1, 0.5), (AFTER_BREAK | SMALL_CHANGES)[design]
    ).T
    if design == "random_walk":
        slope = slope + np.sqrt(0.1) * steps.cumsum(axis=-1)
    return intercept + slope * x + sigma * errors, x
