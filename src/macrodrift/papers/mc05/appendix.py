"""The Appendix: Kalman's filter, and the misdated form that it finds in Ljung and in Sargent."""

import numpy as np
import pandas as pd

from macrodrift.methods.adaptive.result import AdaptiveLeastSquares


def filter_gaps(fit: AdaptiveLeastSquares, y: pd.Series, X: pd.DataFrame) -> dict[str, float]:
    """Each form's largest distance from the fit's coefficients, from their first estimate on.

    Equations A.1–A.3 put P + Q in the gain, with Q = ρTP. The misdated form has P there.
    """
    rows = X.assign(const=1.0)[fit.filtered.columns].to_numpy()
    means, sizes = fit.filtered.to_numpy(), fit.effective_sizes.to_numpy()
    first = int(np.isfinite(means).all(axis=1).argmax())
    gaps = {}
    for name, misdated in (("kalman gap", False), ("misdated gap", True)):
        b, P = means[first], fit.filtered_cov[first] / fit.sigmas.iloc[0] ** 2
        gap = 0.0
        for t in range(first + 1, len(y)):
            x, ahead = rows[t], (1 + fit.rho * sizes[t - 1]) * P
            used, P = P if misdated else ahead, ahead
            if np.isfinite(error := y.iloc[t] - x @ b):
                gain = used @ x / (x @ used @ x + 1)
                b, P = b + gain * error, ahead - np.outer(gain, x @ used)
            gap = max(gap, np.abs(b - means[t]).max())
        gaps[name] = gap
    return gaps
