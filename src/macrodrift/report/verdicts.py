"""The tolerance and the verdict of one printed number."""

import math
from dataclasses import dataclass

STANDARD_ERRORS = 3.5
CLOSE_SHARE = 0.02
FLAT_LOGLIKE = 0.01
MATCHES = ("exact", "noise", "close")
# Marks that tell the verdicts apart without colour, and what each verdict means.
VERDICTS = {
    "exact": ("=", "within one unit of the last printed digit"),
    "noise": ("≈", "within the tolerance for simulation error or for a rounded statement"),
    "close": ("c", "within 2%, on data that are not the authors' own"),
    "unidentified": ("u", "the log-likelihood at the printed value is within .01 of our maximum"),
    "erratum": ("E", "the run finds the paper's mistake and computes the evidence"),
    "other-data": ("D", "a miss on substitute data, which says nothing against the paper"),
    "differs": ("≠", "any other miss"),
}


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
        # Less a hair, because decimal fractions are not exact in binary.
        gap = abs(self.ours - float(self.printed)) * (1 - 1e-9)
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
