"""What a paper's scoring says beyond the numbers: claims, errata and remarks on rows."""

import math
from collections.abc import Iterable

import pandas as pd

from macrodrift.replication.claims import Judgement

Frames = tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]
_CLAIMS = ["id", "claim", "evidence", "holds", "outcome", "place", "rule", "input"]
_ERRATA = ["id", "mistake", "evidence", "confirmed", "outcome", "place", "kind", "rule"]
_PLAIN_OUTCOMES = {True: "holds", False: "fails"}


def printed_values(printed: pd.DataFrame) -> pd.Series:
    return printed.set_index("id")["printed"].astype(float)


def with_outcomes(rows: pd.DataFrame) -> pd.DataFrame:
    """Claims or errata, also from files that were written without the column `outcome`."""
    if "outcome" in rows:
        return rows
    answers = rows["holds" if "holds" in rows else "confirmed"]
    return rows.assign(outcome=answers.map(_PLAIN_OUTCOMES), place="")


class Findings:
    """`rows` are patterns for the ids of printed numbers, without the paper's name."""

    def __init__(self, paper: str) -> None:
        self.paper = paper
        self._claims: list[tuple[object, ...]] = []
        self._errata: list[tuple[object, ...]] = []
        self._remarks: list[tuple[str, str, str, float]] = []

    def add(self, *judgements: Judgement, on: str = "") -> None:
        """Claims and errata, each called on its data. Only a confirmed erratum accounts for rows.

        `on` names the input that claims are about, so that the score can tell if it was a substitute.
        """
        for judged in judgements:
            claim = judged.claim
            row = (claim.sentence, judged.evidence, judged.holds, judged.outcome, claim.place)
            if claim.mistake is None:
                self._claims.append((f"{self.paper}.claim.{claim.id}", *row, judged.rule, on))
                continue
            name = f"{self.paper}.erratum.{claim.id}"
            self._errata.append((name, *row, claim.mistake.kind, judged.rule))
            if judged.holds:
                self._note(claim.sentence, claim.mistake.rows, name)

    def remark(self, note: str, *rows: str, loglike_gap: float = math.nan) -> None:
        """`loglike_gap` is our maximum less the log-likelihood at the printed values.

        A note whose numbers a run may lack is made inside `with suppress(CannotJudge)`.
        """
        self._note(note, rows, "", loglike_gap)

    def _note(self, note: str, rows: Iterable[str], erratum: str, gap: float = math.nan) -> None:
        self._remarks += [(f"{self.paper}.{row}", note, erratum, gap) for row in rows]

    def frames(self) -> Frames:
        return (
            pd.DataFrame(self._claims, columns=_CLAIMS),
            pd.DataFrame(self._errata, columns=_ERRATA),
            pd.DataFrame(self._remarks, columns=["rows", "note", "erratum", "loglike_gap"]),
        )
