"""Simulating ARMA processes. scipy.signal would do, but it takes a second to import."""

from collections.abc import Iterable

from macrodrift.methods.numerics.arrays import Floats


def arma(shocks: Floats, ar: Iterable[float] = (), ma: Iterable[float] = ()) -> Floats:
    """Each row of shocks through the filter, from rest."""
    values, ar = shocks.copy(), list(ar)
    for lag, theta in enumerate(ma, start=1):
        values[:, lag:] += theta * shocks[:, :-lag]
    for t in range(1, shocks.shape[1]):
        for lag, phi in enumerate(ar[:t], start=1):
            values[:, t] += phi * values[:, t - lag]
    return values
