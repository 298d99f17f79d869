"""The values that the paper states for its sample, its restrictions and its simulations."""

from typing import Any

PAPER_BREAK, PAPER_END = "1973Q1", "1998Q2"
# Section 5: the slope's calm shocks have at most this standard deviation, and at least this share.
CALM_LIMIT, CALM_SHARE = 0.01, 0.9
GRID_POINTS = 200
# The paper quotes its estimates to two decimals.
ROUNDS_TO = 0.005
# Ours: a share at which the smoothed slope passes through the three values in the paper's text.
HELD_SHARE = 0.995
# Section 4: the AR(2) around a broken trend. The paper's "σ² = 0.94" is the standard deviation.
LEVEL = {"level": 724.18, "drift": 0.95, "ar1": 1.28, "ar2": -0.38, "sigma": 0.94}
BASE_CHANGE = -0.29
CHANGES = (-0.1, BASE_CHANGE, -0.4, -0.6)
SECTION4_NOBS, SECTION4_DISCARDED = 200, 5
# Section 4 starts each search at the estimates of Morley, Nelson and Zivot (2003).
MNZ: dict[str, dict[str, Any]] = {
    "uc0": {"ar1": 1.53, "ar2": -0.61, "sigma_trend": 0.69, "sigma_cycle": 0.62},
    "ucur": {
        "ar1": 1.34,
        "ar2": -0.71,
        "sigma_trend": 1.24,
        "sigma_cycle": 0.75,
        "correlation": -0.91,
    },
    "bn": {"ar1": 1.34, "ar2": -0.71, "ma1": -1.05, "ma2": 0.52},
}
# Footnote 3. The drift and the scale do not affect the estimates of interest.
NOBS, BEFORE_BREAK = 206, 105
FOOTNOTE4 = {"ar1": 1.28, "ar2": -0.38, "ma1": -0.8}
# Footnote 1 names no designs. These are the drift's change and the cycle's coefficients.
FOOTNOTE1 = ((-0.29, 1.28, -0.38), (-0.6, 1.28, -0.38), (-0.29, 1.5, -0.6), (-0.1, 0.9, -0.3))
# An MA polynomial whose value at 1 is smaller than this has piled up at a unit root.
UNIT_ROOT = 1e-3
# The sum of ARIMA73's AR coefficients in Table 1, which footnote 4 contrasts with a sum near one.
DATA_AR_SUM = 0.92
