"""What a paper's scoring says beyond the numbers: claims, errata and remarks on rows."""

import math
import re
from collections.abc import Iterable

import pandas as pd

Frames = tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]


def printed_values(printed: pd.DataFrame) -> pd.Series:
    return printed.set_index("id")["printed"].astype(float)


class Findings:
    """`rows` are patterns for the ids of printed numbers, without the paper's name."""

    def __init__(self, paper: str) -> None:
        self.paper = paper
        self._claims: list[tuple[str, str, str, bool]] = []
        self._errata: list[tuple[str, str, str, bool]] = []
        self._remarks: list[tuple[str, str, str, float]] = []

    def claim(self, id: str, claim: str, evidence: str, holds: object) -> None:
        """Evidence with a hole in it rests on dates outside the sample, so the claim is left out."""
        if re.search(r"\b(nan|NaT)\b", evidence):
            return
        self._claims.append((f"{self.paper}.claim.{id}", claim, evidence, bool(holds)))

    def erratum(
        self, id: str, mistake: str, evidence: str, confirmed: object, rows: Iterable[str] = ()
    ) -> None:
        """Only a confirmed erratum accounts for its rows."""
        name = f"{self.paper}.erratum.{id}"
        self._errata.append((name, mistake, evidence, bool(confirmed)))
        if confirmed:
            self._remarks += [(f"{self.paper}.{row}", mistake, name, math.nan) for row in rows]

    def remark(self, note: str, *rows: str, loglike_gap: float = math.nan) -> None:
        """`loglike_gap` is our maximum less the log-likelihood at the printed values."""
        self._remarks += [(f"{self.paper}.{row}", note, "", loglike_gap) for row in rows]

    def frames(self) -> Frames:
        return (
            pd.DataFrame(self._claims, columns=["id", "claim", "evidence", "holds"]),
            pd.DataFrame(self._errata, columns=["id", "mistake", "evidence", "confirmed"]),
            pd.DataFrame(self._remarks, columns=["rows", "note", "erratum", "loglike_gap"]),
        )
