"""The score, made from the column `outcome`: as tables, in sentences, and as the text that ends a run."""

import textwrap
from pathlib import Path
from typing import Any

import pandas as pd

from macrodrift.pipeline.declarations import papers
from macrodrift.replication.wording import joined
from macrodrift.report.freshness import fallback_lines
from macrodrift.report.terms import CLAIM_OUTCOMES, OUTCOMES, Outcome

PAPERS = {id: paper.name for id, paper in papers().items()}


def so_many_papers(count: int = len(PAPERS)) -> str:
    words = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
    return f"{words[count] if count < len(words) else count} paper{'s' if count != 1 else ''}"


def paper_of(rows: pd.DataFrame) -> pd.Series:
    return rows["id"].map(lambda id: id.partition(".")[0])


def _counts(rows: pd.DataFrame, outcomes: dict[str, Outcome]) -> dict[str, int]:
    return {key: int((rows["outcome"] == key).sum()) for key in outcomes}


def _totals(rows: pd.DataFrame, things: str, outcomes: dict[str, Outcome]) -> pd.DataFrame:
    parts = {name: own for id, name in PAPERS.items() if len(own := rows[paper_of(rows) == id])}
    if len(parts) > 1:
        parts["All"] = rows
    return pd.DataFrame(
        [[len(own), *_counts(own, outcomes).values()] for own in parts.values()],
        index=list(parts),
        columns=[things, *(outcome.name.capitalize() for outcome in outcomes.values())],
    )


def number_totals(card: pd.DataFrame) -> pd.DataFrame:
    return _totals(card, "Numbers", OUTCOMES)


def claim_totals(claims: pd.DataFrame) -> pd.DataFrame:
    return _totals(claims, "Claims", CLAIM_OUTCOMES)


def misses(card: pd.DataFrame) -> list[dict[str, Any]]:
    """The numbers that differ. A note that the row before has given is not repeated."""
    rows = card[card["outcome"] == "differs"].fillna({"note": ""})
    again = (rows["note"] == rows["note"].shift()) & (rows["note"] != "")
    return rows.assign(note=rows["note"].mask(again, "As above.")).to_dict("records")


def tally(card: pd.DataFrame, claims: pd.DataFrame) -> str:
    """Every outcome that occurs, with its count."""

    def sentence(rows: pd.DataFrame, thing: str, outcomes: dict[str, Outcome]) -> str:
        counts = _counts(rows, outcomes)
        parts = [f"{n:,} {outcomes[key].counted[n > 1]}" for key, n in counts.items() if n]
        return (
            f"Of {len(rows):,} {thing}{'s' if len(rows) > 1 else ''}, {joined(parts)}."
            if parts
            else ""
        )

    said = sentence(card, "printed number", OUTCOMES), sentence(claims, "claim", CLAIM_OUTCOMES)
    return " ".join(filter(None, said))


def result(card: pd.DataFrame, claims: pd.DataFrame) -> str:
    """The whole run in one sentence. "Most" needs a majority of plain matches, and of claims."""
    numbers, said = _counts(card, OUTCOMES), _counts(claims, CLAIM_OUTCOMES)
    checked, judged = len(card) - numbers["no-data"], len(claims) - said["cannot-judge"]
    most = 2 * numbers["matches"] > checked and 2 * said["holds"] >= judged
    count = paper_of(card).nunique()
    report = "the paper reports" if count == 1 else f"the {so_many_papers(count)} report"
    opening = f"Most of what {report} replicates"
    if not most:
        opening = f"This run leaves much of what {report} unconfirmed"
    coded = numbers["matches-as-coded"]
    return (
        f"{opening}: we match {numbers['matches']:,} of the {checked:,} printed numbers that we "
        f"can check{f' ({coded:,} more as the authors coded them)' if coded else ''}, and confirm "
        f"{said['holds']:,} of the {judged:,} claims that we can judge."
    )


def _score_lines(card: pd.DataFrame, claims: pd.DataFrame) -> list[str]:
    lines = [textwrap.fill(result(card, claims), 100), "", number_totals(card).to_string(), ""]
    # The others say what they mean.
    for key in ("matches-as-coded", "consistent", "no-data"):
        if (card["outcome"] == key).any():
            lines.append(f"{OUTCOMES[key].name.capitalize()}: {OUTCOMES[key].meaning}.")
    return [*lines, *(["", claim_totals(claims).to_string()] if len(claims) else [])]


def summary(
    card: pd.DataFrame, claims: pd.DataFrame, exhibits: list[Path], quick: bool, changed: list[str]
) -> str:
    lines = ["QUICK RUN: few replications, so simulated numbers are rough."] if quick else []
    if changed:
        text = f"CHANGED SETTINGS, so a miss says nothing against a paper: {', '.join(changed)}"
        lines.append(textwrap.fill(text, 100, subsequent_indent="    "))
    lines += _score_lines(card, claims)
    if fallbacks := fallback_lines(exhibits):
        lines += ["", *fallbacks]
    return "\n".join(lines) + "\n"
