"""Bounded descent from several starts."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np
from scipy.optimize import minimize

from macrodrift.methods.numerics.arrays import Floats

_OPTIONS = {"ftol": 1e-14, "gtol": 1e-8, "eps": 1e-7}
_TOO_HIGH = 1e3


def lowest_point(
    objective: Callable[[Floats], float],
    starts: Iterable[Floats],
    bounds: Sequence[tuple[float, float]],
) -> Floats:
    """Where the best of the searches ends. The objective should be of about unit size."""

    def guarded(x: Floats) -> float:
        """In a corner of the bounds a likelihood can break down, and NaN would win any comparison."""
        try:
            with np.errstate(all="ignore"):
                value = objective(x)
        except np.linalg.LinAlgError:
            return _TOO_HIGH
        return value if np.isfinite(value) else _TOO_HIGH

    searches = (
        minimize(guarded, x, method="L-BFGS-B", bounds=bounds, options=_OPTIONS) for x in starts
    )
    return min(searches, key=lambda search: search.fun).x
