"""The parts of a rule. Each gives its verdict and its sentence from the same threshold."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.replication.needs import MISSING, is_given, require
from macrodrift.replication.wording import Format, joined, rounded

# Simulation error is taken to reach this far, for printed numbers and for claims.
STANDARD_ERRORS = 3.5
_MORE_DIGITS = range(4)
Bounds = tuple[float, float]
# A second fair threshold, and where it comes from.
Other = tuple[Any, str] | None


@dataclass(frozen=True)
class Check:
    """One condition of a rule. Make it by hand only where there is no threshold, as for a date."""

    sentence: str
    passes: bool
    borderline: bool = False
    rule: str = ""


@dataclass(frozen=True)
class Measured:
    """A value, or several that must all pass, and a sentence (no full stop) with {} in its place.

    `error` is the standard error of a simulated value. In each comparison, `source` says where
    the threshold comes from, and `also` is a second fair threshold with its source. The check is
    borderline if that threshold, or simulation error, would reverse it.
    """

    sentence: str
    value: Any
    show: Format = rounded
    error: Any = 0.0

    def below(self, limit: float, source: str, also: Other = None) -> Check:
        return self._check("below {high}", lambda x: (-np.inf, x), limit, source, also, strict=True)

    def above(self, limit: float, source: str, also: Other = None) -> Check:
        return self._check("above {low}", lambda x: (x, np.inf), limit, source, also, strict=True)

    def at_most(self, limit: float, source: str, also: Other = None) -> Check:
        return self._check("at most {high}", lambda x: (-np.inf, x), limit, source, also)

    def at_least(self, limit: float, source: str, also: Other = None) -> Check:
        return self._check("at least {low}", lambda x: (x, np.inf), limit, source, also)

    def between(self, limits: Bounds, source: str, also: Other = None) -> Check:
        return self._check("{low} to {high}", lambda pair: pair, limits, source, also)

    def near(self, target: float, within: float, source: str, also: Other = None) -> Check:
        def around(reach: float) -> Bounds:
            # Decimal fractions are not exact in binary: 0.7 + 0.1 falls short of 0.8.
            return round(target - reach, 12), round(target + reach, 12)

        return self._check("{low} to {high}", around, within, source, also)

    def _check(
        self,
        form: str,
        bounds_of: Callable[[Any], Bounds],
        threshold: Any,
        source: str,
        also: Other,
        strict: bool = False,
    ) -> Check:
        bounds = bounds_of(threshold)
        require(is_given([self.value, self.error, bounds]), MISSING)
        values = np.ravel(self.value)
        passes = bool(_inside(values, bounds, strict).all())
        reach = STANDARD_ERRORS * np.ravel(self.error)
        # Error that takes any value out undoes a pass; to undo a failure it must bring all in.
        moved = -reach if passes else reach
        by_error = _inside(values, (bounds[0] - moved, bounds[1] + moved), strict).all() != passes
        other, why = (bounds_of(also[0]), also[1]) if also else (bounds, "")
        by_threshold = _inside(values, other, strict).all() != passes

        more = self._digits_that_tell(values, bounds)
        shown = joined(self.show(value, more) for value in values)
        text, rule = f"{self.sentence.replace('{}', shown)}.", self._rule(form, bounds, more)
        rule = f"{rule[0].upper()}{rule[1:]}, {source}."
        if by_error:
            text += " Simulation error could reverse that."
        if by_threshold:
            result = "fail" if passes else "pass"
            rule += f" It would {result} another fair rule: {self._rule(form, other, more)}, {why}."
        return Check(text, passes, bool(by_error or by_threshold), rule)

    def _digits_that_tell(self, values: Floats, bounds: Bounds) -> int:
        """The fewest extra digits with which no value looks like a limit that it is not."""
        pairs = [(value, limit) for value in values for limit in bounds if value != limit]
        for more in _MORE_DIGITS:
            if all(_short(self.show(a, more)) != _short(self.show(b, more)) for a, b in pairs):
                return more
        return 0

    def _rule(self, form: str, bounds: Bounds, more: int) -> str:
        def stated(limit: float) -> str:
            """A round limit is given whole. A measured one is rounded as the values are."""
            texts = [_short(self.show(limit, extra)) for extra in _MORE_DIGITS]
            return texts[-1] if texts[-1] == texts[-3] else texts[more]

        return form.format(low=stated(bounds[0]), high=stated(bounds[1]))


def _inside(values: Floats, bounds: tuple[Any, Any], strict: bool) -> Any:
    low, high = bounds
    on_a_limit = ((values == low) | (values == high)) & np.isfinite(values)
    return (low <= values) & (values <= high) & ~(strict & on_a_limit)


def _short(text: str) -> str:
    """Without zeros at the end of its decimals."""
    return re.sub(r"(\.\d*[1-9])0+\b|\.0+\b", r"\1", text)


def unless(check: Check, other: Check) -> Check:
    """A check beside another fair reading of its sentence, on other data. They may disagree."""
    disagree = other.passes != check.passes
    note = " The two readings disagree." if disagree else ""
    return Check(
        f"{check.sentence} {other.sentence}{note}",
        check.passes,
        check.borderline or other.borderline or disagree,
        f"{check.rule} {other.rule}".strip(),
    )


def beside(check: Check, other_reading: str, other_passes: bool) -> Check:
    """With a second fair reading of the sentence, which makes the check borderline if it disagrees."""
    disagrees = check.passes != other_passes
    return replace(
        check,
        sentence=f"{check.sentence} {other_reading}",
        borderline=check.borderline or disagrees,
    )
