"""The score, made from the column `outcome`: as tables, in sentences, and as the text that ends a run."""

import textwrap
from pathlib import Path
from typing import Any

import pandas as pd

from macrodrift.pipeline.declarations import papers
from macrodrift.replication.wording import joined
from macrodrift.report.manifest import fallback_lines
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


def headline_counts(card: pd.DataFrame) -> dict[str, int]:
    """The printed numbers that can be checked, in three classes."""
    n = _counts(card, OUTCOMES)
    classes = {
        "reproduced": n["matches"] + n["matches-as-coded"],
        "noisy": n["consistent"],
        "disagree": n["differs"] + n["misprint"],
    }
    return n | classes | {"checked": sum(classes.values())}


def _are(count: int, one: str, several: str) -> str:
    return (
        f"{count:,} {one}" if count == 1 else f"{count or 'none':{',' if count else ''}} {several}"
    )


def numbers_result(card: pd.DataFrame) -> str:
    n = headline_counts(card)
    if not n["checked"]:
        return "This run can check none of the printed numbers."
    text = (
        f"Of {n['checked']:,} printed numbers that we can check, "
        f"{_are(n['reproduced'], 'is', 'are')} reproduced, {_are(n['noisy'], 'is', 'are')} too noisy "
        f"to confirm and {_are(n['disagree'], 'disagrees', 'disagree')}."
    )
    details = {
        f"{_are(n['matches-as-coded'], 'matches', 'match')} only if we repeat a slip of the authors": (
            "reproduced",
            "matches-as-coded",
        ),
        f"{_are(n['misprint'], 'is a misprint', 'are misprints')}": ("that disagree", "misprint"),
    }
    more = [f"Of those {whose}, {said}." for said, (whose, key) in details.items() if n[key]]
    return " ".join([text, *more])


def tally(card: pd.DataFrame) -> str:
    """The headline's three counts, for a cell of a table."""
    n, words = (
        headline_counts(card),
        {"reproduced": "reproduced", "noisy": "too noisy", "disagree": "not reproduced"},
    )
    return (
        ", ".join(f"{n[key]} {text}" for key, text in words.items() if n[key])
        or "None can be checked"
    )


def claims_result(claims: pd.DataFrame) -> str:
    n = _counts(claims, CLAIM_OUTCOMES)
    judged = len(claims) - n.pop("cannot-judge")
    if not judged:
        return ""
    parts = [_are(count, *CLAIM_OUTCOMES[key].counted) for key, count in n.items()]
    other = ((claims["outcome"] == "holds") & (claims.get("data") == "substitute")).sum()
    if other:
        parts[0] += f" ({other} on other data than the authors')"
    return f"Of {judged} claims made in words that we can judge, {joined(parts)}."


def result(card: pd.DataFrame, claims: pd.DataFrame) -> str:
    return f"{numbers_result(card)} {claims_result(claims)}".strip()


def summary(
    card: pd.DataFrame, claims: pd.DataFrame, exhibits: list[Path], quick: bool, changed: list[str]
) -> str:
    lines = ["QUICK RUN: few replications, so simulated numbers are rough."] if quick else []
    if changed:
        text = f"CHANGED SETTINGS, so a miss says nothing against a paper: {', '.join(changed)}"
        lines.append(textwrap.fill(text, 100, subsequent_indent="    "))
    lines += [textwrap.fill(result(card, claims), 100), "", number_totals(card).to_string(), ""]
    # The others say what they mean.
    for key in ("matches-as-coded", "consistent", "no-data"):
        if (card["outcome"] == key).any():
            lines.append(f"{OUTCOMES[key].name.capitalize()}: {OUTCOMES[key].meaning}.")
    lines += ["", claim_totals(claims).to_string()] if len(claims) else []
    if fallbacks := fallback_lines(exhibits):
        lines += ["", *fallbacks]
    return "\n".join(lines) + "\n"
