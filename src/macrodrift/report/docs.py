"""The parts of the README and the docs that are generated from the reference run."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from macrodrift.data.catalogue import catalogue
from macrodrift.locations import PROJECT, REFERENCE
from macrodrift.pipeline.files import read_table
from macrodrift.replication.findings import with_outcomes
from macrodrift.report.grid import shown
from macrodrift.report.totals import PAPERS, totals
from macrodrift.storage import read_json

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
    card, claims, errata = (
        read_table(REFERENCE / f"{name}.csv") for name in ("scorecard", "claims", "errata")
    )
    failed = with_outcomes(claims).query("outcome == 'fails'")
    score, listing = totals(card, claims), catalogue()

    def paper(id: str) -> str:
        return PAPERS[id.partition(".")[0]]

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
                f"{r['about']} ({r.get('status', 'substitute')})"
                for r in (entry["paper"][0], entry["paper"][-1])
            ),
        )
        for name, entry in listing["inputs"].items()
        if "paper" in entry
    )
    misses = card[card["verdict"] == "differs"].itertuples()
    return {
        "score": markdown_table(["Paper", *score.columns], score.itertuples()),
        "pinned": sources("pinned"),
        "bundled": sources("bundled"),
        "inputs": markdown_table(["Input", "Content", "First choice", "Last resort"], inputs),
        "errata": markdown_table(
            ["Paper", "Mistake", "Evidence"],
            ((paper(e.id), e.mistake, e.evidence) for e in errata.itertuples()),
        ),
        "misses": markdown_table(
            ["Number", "Printed", "Ours", "What was tried"],
            ((f"`{m.id}`", m.printed, shown(m.ours, m.printed), m.note) for m in misses),
        ),
        "claims": markdown_table(
            ["Paper", "Claim", "Evidence"],
            ((paper(c.id), c.claim, c.evidence) for c in failed.itertuples()),
        ),
        "exhibits": markdown_table(["Exhibit", "Id", "Program", "Output"], _exhibits()),
    }


def _exhibits() -> list[tuple[str, ...]]:
    """In the report's order, under its labels."""
    manifest = read_json(REFERENCE / "manifest.json")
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
