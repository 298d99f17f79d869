"""Bounded descent from several starts."""

from collections.abc import Callable, Iterable, Sequence

from scipy.optimize import minimize

from macrodrift.methods.numerics.arrays import Floats

_OPTIONS = {"ftol": 1e-14, "gtol": 1e-8, "eps": 1e-7}


def lowest_point(
    objective: Callable[[Floats], float],
    starts: Iterable[Floats],
    bounds: Sequence[tuple[float, float]],
) -> Floats:
    """Where the best of the searches ends. The objective should be of about unit size."""
    searches = (
        minimize(objective, x, method="L-BFGS-B", bounds=bounds, options=_OPTIONS) for x in starts
    )
    return min(searches, key=lambda search: search.fun).x
