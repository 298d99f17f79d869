"""The tolerance and the verdict of one printed number."""

import math
from dataclasses import dataclass

from macrodrift.replication.rules import STANDARD_ERRORS

CLOSE_SHARE = 0.02
FLAT_LOGLIKE = 0.01
# Takes a hair off, because decimal fractions are not exact in binary.
_HAIR = 1 - 1e-9
# A tolerance above both this share of the number and this many last digits confirms little.
WEAK_SHARE, WEAK_UNITS = 0.25, 5
MATCHES = ("exact", "noise", "close")


@dataclass(frozen=True)
class Comparison:
    """A printed number and ours. See replication/table.py for the fields that describe ours."""

    printed: str
    kind: str
    ours: float
    data: str = "none"
    draws: float = math.nan
    stated_tolerance: float = math.nan
    spread: float = math.nan
    replications: float = math.nan
    low: float = math.nan
    high: float = math.nan
    loglike_gap: float = math.nan
    erratum: str = ""
    variant: str = ""
    null_low: float = math.nan
    null_high: float = math.nan

    @property
    def unit(self) -> float:
        return 10.0 ** -len(self.printed.partition(".")[2])

    @property
    def tolerance(self) -> float:
        """It follows from the kind, never from how far ours is. A draw's is one-sided."""
        if self.kind == "estimate":
            return self.unit
        if self.kind == "approx":
            return self.stated_tolerance
        if self.kind == "draw":
            return abs((self.high if float(self.printed) > self.ours else self.low) - self.ours)
        error = self.spread * math.sqrt(1 / self.draws + 1 / self.replications)
        return self.unit / 2 + STANDARD_ERRORS * error

    @property
    def verdict(self) -> str:
        gap = abs(self.ours - float(self.printed)) * _HAIR
        rules = {
            "exact": self.kind != "approx" and gap <= self.unit,
            "noise": self.kind != "estimate" and gap <= self.tolerance,
            "close": self.data in ("near", "substitute")
            and gap <= CLOSE_SHARE * abs(float(self.printed)),
            "unidentified": abs(self.loglike_gap) <= FLAT_LOGLIKE,
            "erratum": bool(self.erratum),
            "other-data": self.data == "substitute",
        }
        return next((verdict for verdict, applies in rules.items() if applies), "differs")

    @property
    def outcome(self) -> str:
        verdict = self.verdict
        rules = {
            "misprint": verdict == "erratum",
            "no-data": self.data == "substitute",
            "differs": verdict == "differs",
            "consistent": verdict == "unidentified" or self._is_weak,
            "matches-as-coded": self.variant == "slip",
        }
        return next((outcome for outcome, applies in rules.items() if applies), "matches")

    @property
    def _is_weak(self) -> bool:
        """With so wide a tolerance, even agreement to the last digit is luck."""
        printed = float(self.printed)
        if self.kind == "draw" and self.null_low <= printed <= self.null_high:
            return True
        widest = max(WEAK_SHARE * abs(printed), WEAK_UNITS * self.unit)
        return self.tolerance * _HAIR > widest
