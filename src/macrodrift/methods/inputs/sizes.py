"""Refusing at once a problem that would take too long or too much memory."""

from macrodrift.errors import InputError


def refuse_above(size: float, limit: float, what: str, why: str) -> None:
    if size > limit:
        raise InputError(
            f"Too large: {size:,.0f} {what}, where the limit is {limit:,.0f}, as {why}."
        )


def refuse_covariance_paths(nobs: int, states: int) -> None:
    why = "a covariance matrix is kept for every date"
    refuse_above(nobs * states**2, 2e7, "observations times squared coefficients", why)
