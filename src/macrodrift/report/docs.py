"""The parts of the README and the docs that are generated from the reference run."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from macrodrift.data.catalogue import catalogue
from macrodrift.data.storage import read_json
from macrodrift.locations import PROJECT, REFERENCE
from macrodrift.pipeline.declarations import papers
from macrodrift.pipeline.files import read_table
from macrodrift.report.grid import shown
from macrodrift.report.terms import CLAIM_OUTCOMES, DATA, ERRATUM_KINDS, OUTCOMES, VERDICTS
from macrodrift.report.totals import PAPERS, claim_totals, misses, number_totals, result

PAGES = [
    PROJECT / name for name in ("README.md", "docs/data.md", "docs/exhibits.md", "docs/findings.md")
]


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(
        f"| {' | '.join(str(cell).replace('|', '&#124;') for cell in line)} |" for line in lines
    )


def with_blocks(page: Path, blocks: dict[str, str]) -> str:
    """The page, with what lies between <!-- NAME --> and <!-- end --> replaced."""

    def replace(match: re.Match[str]) -> str:
        return (
            f"<!-- {match[1]} -->\n{blocks[match[1]]}\n<!-- end -->"
            if match[1] in blocks
            else match[0]
        )

    return re.sub(
        r"<!-- (\w+) -->\n.*?<!-- end -->",
        replace,
        page.read_text(encoding="utf-8"),
        flags=re.DOTALL,
    )


def generated_blocks() -> dict[str, str]:
    manifest = read_json(REFERENCE / "manifest.json")
    card, claims, errata = (
        read_table(REFERENCE / f"{name}.csv") for name in ("scorecard", "claims", "errata")
    )
    verdicts = (
        (paper.name, paper.claim, manifest["verdicts"].get(id, ""), manifest["tallies"][id])
        for id, paper in papers().items()
    )
    header = ["Paper", "Its claim", "Does it replicate?", "Its printed numbers"]
    return {
        "verdicts": markdown_table(header, verdicts),
        "beyond": "\n".join(f"- {finding}" for finding in manifest["findings"]),
        **_score(card, claims),
        **_faults(card, claims, errata),
        **_data(),
        "exhibits": markdown_table(["Exhibit", "Id", "Program", "Output"], _exhibits(manifest)),
    }


def _score(card: pd.DataFrame, claims: pd.DataFrame) -> dict[str, str]:
    parts = [(number_totals(card), OUTCOMES), (claim_totals(claims), CLAIM_OUTCOMES)]
    score = (
        markdown_table(["Paper", *totals.columns], totals.itertuples())
        + "\n"
        + "".join(f"\n- *{o.name.capitalize()}:* {o.meaning}." for o in outcomes.values())
        for totals, outcomes in parts
    )
    return {
        "result": result(card, claims),
        "score": "\n\n".join(score),
        "checks": markdown_table(
            ["`verdict`", "Meaning"], ((f"`{key}`", text) for key, text in VERDICTS.items())
        ),
    }


def _faults(card: pd.DataFrame, claims: pd.DataFrame, errata: pd.DataFrame) -> dict[str, str]:
    def table(rows: pd.DataFrame, column: str) -> str:
        return markdown_table(
            ["Paper", column.capitalize(), "Evidence"],
            (
                (PAPERS[row["id"].partition(".")[0]], row[column], row["evidence"])
                for row in rows.to_dict("records")
            ),
        )

    confirmed = errata[errata["confirmed"]]
    return {
        "errata": "\n\n".join(
            f"### {title}\n\n{table(confirmed[confirmed['kind'] == kind], 'mistake')}"
            for kind, title in ERRATUM_KINDS.items()
        ),
        "misses": markdown_table(
            ["Number", "Printed", "Ours", "What was tried"],
            (
                (f"`{m['id']}`", m["printed"], shown(m["ours"], m["printed"]), m["note"])
                for m in misses(card)
            ),
        ),
        "claims": table(claims[claims["outcome"] == "fails"], "claim"),
    }


def _data() -> dict[str, str]:
    listing = catalogue()

    def sources(kind: str) -> str:
        rows = (
            (f"`{name}`", e["what"], e["publisher"], e["span"], e["terms"])
            for name, e in listing[kind].items()
        )
        return markdown_table(["File", "Content", "Publisher", "Span", "Terms"], rows)

    inputs = (
        (
            f"`{name}`",
            entry["what"],
            *(
                f"{r['about']} ({DATA[r.get('status', 'substitute')]})"
                for r in (entry["paper"][0], entry["paper"][-1])
            ),
        )
        for name, entry in listing["inputs"].items()
        if "paper" in entry
    )
    return {
        "pinned": sources("pinned"),
        "bundled": sources("bundled"),
        "inputs": markdown_table(["Input", "Content", "First choice", "Last resort"], inputs),
    }


def _exhibits(manifest: dict[str, Any]) -> list[tuple[str, ...]]:
    """In the report's order, under its labels."""
    makers = {
        Path(name).stem: (step, name)
        for step in manifest["steps"]
        for name in reversed(step["outputs"])
    }
    rows: list[tuple[str, ...]] = []
    for id, label in manifest["exhibits"].items():
        step, output = makers[id]
        module, _, function = step["function"].partition(":")
        program = f"[`{function}`](../src/{module.replace('.', '/')}.py)"
        rows.append(
            (
                f"{PAPERS[id.partition('.')[0]]}: {label}",
                f"`{id}`",
                program,
                f"`{output.split('/', 2)[2]}`",
            )
        )
    return rows
