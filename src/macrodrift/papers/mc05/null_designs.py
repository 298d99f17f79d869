"""The designs on which the null distribution of the LR statistic is simulated."""

from typing import NamedTuple


class Design(NamedTuple):
    """`name` also names its random numbers and its counts on disk."""

    name: str
    nobs: int
    regressors: int
    own_lags: bool = False
    # Times the configured replications. The cheap designs that decide a claim get more.
    effort: int = 1


DESIGNS = {
    "level_50": Design("Local level, n = 50", 50, 1),
    "level_225": Design("Local level, n = 225", 225, 1, effort=5),
    "level_1000": Design("Local level, n = 1,000", 1000, 1, effort=5),
    "k3_225": Design("3 regressors, n = 225", 225, 3),
    "k10_225": Design("10 regressors, n = 225", 225, 10),
    "k10_1000": Design("10 regressors, n = 1,000", 1000, 10),
    "ar2_225": Design("AR(2), n = 225", 225, 3, own_lags=True),
}
# Near the unemployment rate's own dynamics.
AR2 = (1.5, -0.6)
