"""Numbers in sentences, rounded as a journal would. None of these will write a missing value."""

import math
from collections.abc import Callable, Iterable
from numbers import Integral

from macrodrift.methods.results.text import pvalue_phrase, pvalue_text
from macrodrift.replication.needs import MISSING, is_given, require

# Takes a value, and how many more digits than usual to show.
Format = Callable[[float, int], str]
# Beyond this place a result is rounding error, which differs between machines.
_MOST_DECIMALS = 6


def _known(value: float) -> float:
    require(not math.isnan(value), MISSING)
    return value


def decimals(value: float, places: int) -> str:
    """For a number that stands beside a printed one."""
    return f"{_known(value):z,.{places}f}".replace("inf", "∞").replace("-", "−")


def fixed(places: int) -> Format:
    """`decimals` as a format."""
    return lambda value, more: decimals(value, places + more)


def rounded(value: float, more: int = 0) -> str:
    """Three significant digits, or two below 0.1: 426, 2.85, 0.053. A count stays whole."""
    if isinstance(value, Integral) or math.isinf(value) or not round(value, _MOST_DECIMALS + more):
        return decimals(value, 0)
    digits = 3 if abs(_known(value)) >= 0.1 else 2
    exponent = int(f"{value:.{digits - 1}e}".partition("e")[2])
    return decimals(value, max(0, min(digits - 1 - exponent, _MOST_DECIMALS) + more))


def percent(share: float, more: int = 0) -> str:
    """52%, but 5.3% and 98.4%: near either end the decimal matters."""
    exact = round(100 * share, 9) % 1 == 0
    whole = exact or 0.1 <= abs(share) <= 0.9
    return f"{decimals(100 * share, (not whole) + more)}%"


def probability(value: float, more: int = 0) -> str:
    """A p-value for a list, or for a sentence that names it: 0.046, below 0.001."""
    return pvalue_text(_known(value)).replace("<", "below")


def p_value(value: float) -> str:
    return pvalue_phrase(_known(value))


def joined(words: Iterable[object]) -> str:
    """a, b and c."""
    words = list(words)
    require(is_given(words), MISSING)
    texts = [str(word) for word in words]
    return " and ".join(filter(None, [", ".join(texts[:-1]), texts[-1]]))


def listed(values: Iterable[float], show: Format = rounded) -> str:
    return joined(show(value, 0) for value in values)


def count_of(flags: Iterable[object], things: str) -> str:
    """3 of 40 quarters."""
    found = [bool(flag) for flag in flags]
    require(found, f"The sample has none of the {things} in question.")
    return f"{sum(found):,} of {len(found):,} {things}"
