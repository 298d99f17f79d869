"""The scoring step: every printed number beside ours, with a verdict."""

from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

import pandas as pd

from macrodrift.errors import InputError
from macrodrift.pipeline.files import read_table
from macrodrift.pipeline.provenance import data_status, origins
from macrodrift.replication.findings import with_outcomes
from macrodrift.replication.table import COLUMNS
from macrodrift.report.totals import summary
from macrodrift.report.verdicts import MATCHES, Comparison

_FROM_CELL = ("spread", "replications", "low", "high", "null_low", "null_high")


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
    exhibit = next((name for name in own if name == f"{paper}.{section}"), None)
    exhibit = exhibit or max(own, key=lambda name: statuses[name] == "substitute")
    blank = dict.fromkeys(("value", *_FROM_CELL), float("nan"))
    missing = "These settings do not give it."
    return blank | {"exhibit": exhibit, "variant": "", "missing": missing}
