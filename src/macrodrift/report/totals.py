"""The score by paper, as a table and as the text that ends a run."""

import textwrap
from pathlib import Path
from typing import Any

import pandas as pd

from macrodrift.pipeline.declarations import papers
from macrodrift.pipeline.provenance import origins
from macrodrift.replication.findings import with_outcomes
from macrodrift.report.verdicts import MATCHES

PAPERS = {id: paper.name for id, paper in papers().items()}
_OUTCOMES = ("Reproduced", "With a slip", "Unidentified", "Erratum", "Other data", "Differs")
_BY_VERDICT = {
    "unidentified": "Unidentified",
    "erratum": "Erratum",
    "other-data": "Other data",
    "differs": "Differs",
}


def _outcome(row: Any) -> str:
    if row.verdict not in MATCHES:
        return _BY_VERDICT[row.verdict]
    if row.data == "substitute":
        return "Other data"
    return "With a slip" if row.variant == "slip" else "Reproduced"


def totals(card: pd.DataFrame, claims: pd.DataFrame) -> pd.DataFrame:
    """A match that needs a slip or rests on substitute data does not count as reproduced."""
    outcomes = pd.Series([_outcome(row) for row in card.itertuples()], card.index)
    claims = with_outcomes(claims).query("outcome != 'cannot-judge'")
    rows: dict[str, dict[str, Any]] = {}
    for prefix, name in {**PAPERS, "": "All"}.items():
        own = outcomes[card["id"].str.startswith(prefix)]
        holds = claims.loc[claims["id"].str.startswith(prefix), "holds"]
        if len(own) and (prefix or len(rows) > 1):
            rows[name] = {"Numbers": len(own)} | {key: (own == key).sum() for key in _OUTCOMES}
            rows[name]["Claims hold"] = f"{holds.sum()} of {len(holds)}"
    return pd.DataFrame.from_dict(rows, orient="index")


def summary(
    card: pd.DataFrame, claims: pd.DataFrame, exhibits: list[Path], quick: bool, changed: list[str]
) -> str:
    lines = ["QUICK RUN: few replications, so simulated numbers are rough."] if quick else []
    if changed:
        text = f"CHANGED SETTINGS, so a miss says nothing against a paper: {', '.join(changed)}"
        lines.append(textwrap.fill(text, 100, subsequent_indent="    "))
    lines.append(totals(card, claims).to_string())
    affected: dict[str, list[str]] = {}
    for exhibit in exhibits:
        for name, origin in origins(exhibit).items():
            if origin["stand_in"]:
                affected.setdefault(f"{name} ({origin['about']})", []).append(exhibit.stem)
    for source, names in affected.items():
        text = f"STAND-IN DATA for {source} went into: {', '.join(names)}"
        lines += ["", textwrap.fill(text, 100, subsequent_indent="    ")]
    return "\n".join(lines) + "\n"
