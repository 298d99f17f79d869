"""The check that every `summary()` makes of a method that takes its errors to be independent."""

import numpy as np
from scipy.special import chdtrc

from macrodrift.methods.numerics.arrays import Data

_SIZE = 0.01
# Short memory, and the seasons of quarterly and of monthly data.
_HORIZONS = (1, 4, 12)


def dependence_caveat(residuals: Data, remedy: str = "") -> tuple[str, ...]:
    """A line to unpack into `summary_text` if the residuals are autocorrelated, else nothing.

    Portmanteau tests at three horizons share a size of 1%. Each autocovariance is scaled by its
    own terms, so that an outlier or a changing variance raises no alarm.

    residuals: in time order, NaN where missing, from a fit that allows for the change it found.
    remedy: an option of the method itself that helps, such as 'covariance="hac"'.
    """
    errors = np.asarray(residuals, dtype=float)
    seen = np.isfinite(errors)
    horizons = [h for h in _HORIZONS if 4 * h <= seen.sum()]
    if not horizons or not np.ptp(errors[seen]):
        return ()
    errors = np.where(seen, errors - errors[seen].mean(), 0.0) / np.ptp(errors[seen])
    products = [errors[lag:] * errors[:-lag] for lag in range(1, horizons[-1] + 1)]
    squares = np.array([p.sum() ** 2 / max(p @ p, 1e-300) for p in products])
    if min(chdtrc(h, squares[:h].sum()) for h in horizons) >= _SIZE / len(horizons):
        return ()
    lag = int(squares.argmax()) + 1
    correlation = products[lag - 1].sum() / (errors @ errors)
    return (
        f"Caution: this takes the errors to be independent, but the residuals are autocorrelated "
        f"({correlation:.2f} at lag {lag}).\nThat can pass for change, hide it, or come from a "
        "change that the fit lacks.\n"
        f"{f'Try {remedy}, or' if remedy else 'Use'} md.diagnose, which allows for it.",
    )
