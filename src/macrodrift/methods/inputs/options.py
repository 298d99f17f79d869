"""Checks of a method's options and of a problem's size, each with an error that names the cause."""

from numbers import Integral, Real
from typing import Any

from macrodrift.errors import InputError


def whole_number(name: str, value: Any, least: int = 0) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}.")
    return int(value)


def between(name: str, value: Any, low: float, high: float) -> float:
    if not isinstance(value, Real) or not low < float(value) < high:
        raise InputError(f"{name} must lie strictly between {low:g} and {high:g}, not {value!r}.")
    return float(value)


def one_of(name: str, value: Any, choices: tuple[Any, ...]) -> None:
    if value not in choices:
        raise InputError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}.")


def require_observations(have: int, need: int, purpose: str) -> None:
    if have < need:
        raise InputError(f"Too few observations: {purpose} needs at least {need}, not {have}.")


def refuse_above(size: float, limit: float, what: str, why: str) -> None:
    if size > limit:
        raise InputError(
            f"Too large: {size:,.0f} {what}, where the limit is {limit:,.0f}, as {why}."
        )


def refuse_covariance_paths(nobs: int, states: int) -> None:
    why = "a covariance matrix is kept for every date"
    refuse_above(nobs * states**2, 2e7, "observations times squared coefficients", why)
