"""The step that writes the updated edition's report, its page of exhibits, and its summary."""

from pathlib import Path
from typing import Any

import pandas as pd
from markdown_it.tree import SyntaxTreeNode

from macrodrift.data.storage import read_json
from macrodrift.errors import InputError
from macrodrift.pipeline.config import changed_settings
from macrodrift.pipeline.files import read_table
from macrodrift.pipeline.provenance import origins
from macrodrift.replication.wording import decimals
from macrodrift.report import html, latex
from macrodrift.report.assets import Assets
from macrodrift.report.build import CHANGED, QUICK, exhibits_among
from macrodrift.report.context import context
from macrodrift.report.freshness import fallback_lines, freshness
from macrodrift.report.manifest import manifest
from macrodrift.report.markup import Block, anchor, as_text, fill, parse, placed
from macrodrift.report.updated import console, history, wording
from macrodrift.report.updated.changes import changes, span
from macrodrift.report.updated.vintages import by_vintage

TITLE = "Do the findings still hold?"
EXHIBITS_TITLE = "The papers' exhibits on data to date"


def _section(title: str) -> str:
    return anchor(parse(f"# {as_text(title)}"))


WORDS = {"say": wording, "span": span, "decimals": decimals, "section": _section}


def report(files: list[Path], folder: str) -> tuple[str, str, dict[str, Any], str, str]:
    """`folder` is the edition's. The run is also added to its history."""
    edition = Path(folder)
    config = read_json(edition / "config.json")
    exhibits = exhibits_among(files)
    answers = [path for path in files if path.name == "today.json"]
    today = {path.parent.name: read_json(path) for path in answers}
    scores = [edition / f"{name}.csv" for name in ("scorecard", "claims", "errata")]
    card, claims, errata = map(read_table, scores)
    card = card.fillna({"note": ""}).set_index("id")
    record = manifest([*exhibits.values(), *answers, scores[0]], config)

    fresh = freshness(exhibits.values())
    headlines = [exhibits[f"{paper}.headline"] for paper in today]
    run = _with_answers(history.describe((own.file for own in fresh), headlines, record), today)
    before, unread = history.earlier(edition, run)
    moved = changes(before, run) if before else None

    changed = changed_settings(config)
    banner = " ".join(([QUICK] if config["quick"] else []) + ([CHANGED] if changed else []))
    assets = Assets(edition / "report", banner)
    blocks = {name: assets.exhibit(path, _quoted(path, card)) for name, path in exhibits.items()}
    findings = [own for paper in today.values() for own in paper["findings"]]
    variables = context(exhibits, card, claims, errata, config) | WORDS
    variables |= {"today": today, "findings": findings, "fresh": fresh, "changes": moved}
    variables |= {"unread": [path.name for path in unread]}
    variables |= {
        "vintages": lambda paper: by_vintage(read_table(edition / paper / "by_vintage.csv")),
        "by_end": lambda paper: read_table(edition / paper / "by_end.csv"),
    }
    tree = parse(fill("still-hold.md", variables))
    empirical = {name for name, path in exhibits.items() if origins(path)}
    rest, labels = _other_exhibits(variables, blocks, empirical)
    labels |= {name: label for name, (label, _) in placed(tree).items() if name not in labels}
    if unplaced := exhibits.keys() - labels:
        raise InputError(f"No chapter in report/chapters shows {', '.join(sorted(unplaced))}.")

    pages = html.page(tree, blocks, TITLE, banner), latex.document(tree, blocks, TITLE, banner)
    summary = console.summary(
        findings, fresh, fallback_lines(exhibits.values()), moved, config["quick"], changed
    )
    history.keep(edition, run, summary)
    record["exhibits"] = {name: label for name, label in labels.items() if name in exhibits}
    return *pages, record, summary, html.page(rest, blocks, EXHIBITS_TITLE, banner)


def _quoted(path: Path, card: pd.DataFrame) -> pd.DataFrame:
    """The only printed numbers that this edition shows are those that a table itself quotes."""
    quotes = read_table(path)["quotes"] if path.suffix == ".csv" else []
    return card[card.index.isin(quotes)]


def _with_answers(run: history.Run, today: dict[str, Any]) -> history.Run:
    for paper, own in today.items():
        run["verdicts"][paper] |= {found["rule"]: found["verdict"] for found in own["findings"]}
        latest = {found["name"]: decimals(found["value"], 2) for found in own["estimates"]}
        run["estimates"][paper] = latest | run["estimates"][paper]
    return run


def _other_exhibits(
    variables: dict[str, Any], blocks: dict[str, Block], empirical: set[str]
) -> tuple[SyntaxTreeNode, dict[str, str]]:
    """A page of the chapters' exhibits that use data, with their captions, and links to the others."""
    page = parse(fill("exhibits-updated.md", variables))
    labels: dict[str, str] = {}
    for paper in variables["papers"]:
        chapter = parse(fill(f"{paper}.md", variables))
        own = {name: text for name, text in placed(chapter).items() if name in blocks}
        labels |= {name: label for name, (label, _) in own.items()}
        links = [
            (
                *text,
                f"{blocks[name].image}.svg" if blocks[name].image else blocks[name].links["CSV"],
            )
            for name, text in own.items()
            if name not in empirical
        ]
        heading, *after = parse(
            fill("links-updated.md", variables | {"paper": paper, "links": links})
        ).children
        shown = [
            node
            for node in chapter.children
            if node.type == "container_block" and node.info.split()[0] in empirical
        ]
        page.children = [*page.children, heading, *shown, *after]
    return page, labels
