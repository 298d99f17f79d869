"""The scoring step: every printed number beside ours, with its tolerance and its verdict."""

import math
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

import pandas as pd

from macrodrift.errors import InputError
from macrodrift.pipeline.files import read_table
from macrodrift.pipeline.provenance import data_status, origins
from macrodrift.replication.findings import with_outcomes
from macrodrift.replication.rules import STANDARD_ERRORS
from macrodrift.replication.table import COLUMNS
from macrodrift.report.totals import summary

CLOSE_SHARE = 0.02
FLAT_LOGLIKE = 0.01
# Takes a hair off, because decimal fractions are not exact in binary.
_HAIR = 1 - 1e-9
# A tolerance above both this share of the number and this many last digits confirms little.
WEAK_SHARE, WEAK_UNITS = 0.25, 5
MATCHES = ("exact", "noise", "close")
_FROM_CELL = ("spread", "replications", "low", "high", "null_low", "null_high")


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


def score(
    printed: pd.DataFrame,
    claims: pd.DataFrame,
    errata: pd.DataFrame,
    remarks: pd.DataFrame,
    files: list[Path],
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """`files` are the exhibits. The papers that they belong to are scored."""
    sources = {path.stem: origins(path) for path in files}
    tables = {path.stem: read_table(path) for path in files if path.suffix == ".csv"}
    papers = {name.partition(".")[0] for name in tables}
    wanted = printed[printed["id"].str.partition(".")[0].isin(papers)]
    statuses = {name: data_status(used) for name, used in sources.items()}
    card = scorecard(wanted, tables, statuses, remarks)
    for row in card.itertuples():
        stand_ins = [o["about"] for o in sources.get(row.exhibit, {}).values() if o["stand_in"]]
        if stand_ins:
            card.loc[row.Index, "note"] = (
                f"Fallback data: {'; '.join(stand_ins)}. {row.note}".strip()
            )
    used = origins(*files)
    status = {name: data_status({name: origin}) for name, origin in used.items()}
    claims = claims.assign(
        data=claims.reindex(columns=["input"])["input"].map(status).fillna("none")
    )
    return card, with_outcomes(claims), with_outcomes(errata)


def score_paper(
    printed: pd.DataFrame,
    claims: pd.DataFrame,
    errata: pd.DataFrame,
    remarks: pd.DataFrame,
    files: list[Path],
    paper: str,
    quick: bool,
    changed: list[str],
) -> str:
    """The summary of one paper, as commands of earlier releases ask for it."""
    own = [path for path in files if path.name.startswith(f"{paper}.")]
    card, claims, _ = score(printed, claims, errata, remarks, own)
    return summary(card, claims, own, quick, [key for key in changed if key.startswith(paper)])


def scorecard(
    printed: pd.DataFrame,
    tables: dict[str, pd.DataFrame],
    statuses: dict[str, str],
    remarks: pd.DataFrame,
) -> pd.DataFrame:
    cells = pd.concat(tables, names=["exhibit"]).reset_index("exhibit").query("id != ''")
    # Tables that were written without the later columns have them empty.
    cells = cells.reindex(columns=["exhibit", *COLUMNS])
    cells["variant"] = cells["variant"].astype(object).fillna("")
    if cells["id"].duplicated().any():
        raise InputError(f"Two cells have the id {cells['id'][cells['id'].duplicated()].iloc[0]}.")
    by_id = cells.set_index("id").to_dict("index")
    notes = remarks.fillna({"erratum": ""}).to_dict("records")
    rows = []
    for row in printed.to_dict("records"):
        cell = by_id.get(row["id"]) or _absent(row["id"], statuses)
        own = [note for note in notes if fnmatchcase(row["id"], note["rows"])]
        comparison = Comparison(
            printed=row["printed"],
            kind=row["kind"],
            ours=cell["value"],
            data=statuses[cell["exhibit"]],
            draws=row["draws"],
            stated_tolerance=row["tolerance"],
            loglike_gap=pd.Series([note["loglike_gap"] for note in own], dtype=float).max(),
            erratum=next((note["erratum"] for note in own if note["erratum"]), ""),
            **{key: cell[key] for key in (*_FROM_CELL, "variant")},
        )
        verdict = comparison.verdict
        # An erratum that was not needed does not excuse, or burden, a number that matches.
        said = [note["note"] for note in own if verdict not in MATCHES or not note["erratum"]]
        rows.append(
            {
                "id": row["id"],
                "printed": row["printed"],
                "ours": comparison.ours,
                "tolerance": comparison.tolerance,
                "verdict": verdict,
                "variant": cell["variant"],
                "data": comparison.data,
                "note": " ".join([*said, *([cell["missing"]] if "missing" in cell else [])]),
                "kind": row["kind"],
                "exhibit": cell["exhibit"],
                "outcome": comparison.outcome,
            }
        )
    return pd.DataFrame(rows)


def _absent(id: str, statuses: dict[str, str]) -> dict[str, Any]:
    """A number that other settings left out goes with the exhibit whose name is most like its id."""
    paper, section = id.split(".")[:2]
    own = [name for name in statuses if name.startswith(f"{paper}.")]
    exhibit = max(
        own, key=lambda name: (name == f"{paper}.{section}", statuses[name] == "substitute")
    )
    blank = dict.fromkeys(("value", *_FROM_CELL), float("nan"))
    return blank | {"exhibit": exhibit, "variant": "", "missing": "These settings do not give it."}
