"""The constants of the paper's simulations and models, and the models' names."""

import numpy as np

NOBS = 500
MLES = ("MPLE", "MMLE")
# Table 3 stops at 30. Table 2 and the intervals need the distributions further out.
LAMBDAS = (*range(31), *range(32, 61, 2))
TABLE1_LAMBDAS = (*range(11), 12, 14, 16, 18, 20, 25, 30)
# Each is among LAMBDAS, so that all eight estimators can be compared there.
MLE_LAMBDAS = (*TABLE1_LAMBDAS, 36, 40)
FIGURE2_LAMBDA = 5
MLE_GRID = np.linspace(0, 60, 240)
# The published Table 2 behaves as if the MMLE's curve had been inverted only this far.
TABLE2_CAP = 8.0
# Table 4's upper bounds for σ that contradict their own bounds for λ.
MISPRINTED_BOUNDS = ("QLR", "POI7")
# The orders (p, q) with which the run checks that the model for the errors does not matter.
ERROR_MODELS = {f"AR({p})": (p, 0) for p in (1, 2, 4, 6, 8)} | {"ARMA(2,3)": (2, 3)}


def model_label(model: str) -> str:
    return f"σ_Δβ = {int(model[5:]) / 100:.2f}" if model.startswith("fixed") else model
