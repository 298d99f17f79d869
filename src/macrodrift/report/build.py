"""The steps that write the report: one source, as HTML and as LaTeX, and the run's manifest."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
from markdown_it.tree import SyntaxTreeNode

from macrodrift.pipeline.declarations import papers
from macrodrift.pipeline.files import read_table
from macrodrift.report import html, latex
from macrodrift.report.explanation import SCORES
from macrodrift.report.grid import scorecard_grid
from macrodrift.report.manifest import manifest
from macrodrift.report.markup import Block, Writer, fill, parse
from macrodrift.report.pages import Pages
from macrodrift.report.scorecard import score
from macrodrift.report.totals import PAPERS, so_many_papers, summary

TITLE = "Slow change in macroeconomic time series: {} replicated"


def report(files: list[Path]) -> tuple[str, str, dict[str, Any], str, str]:
    """The page, its LaTeX, the manifest, the summary, and the short paper's LaTeX.

    The prose, among `files`, is read through the templates.
    """
    scores = [path for name in SCORES for path in files if path.name == f"{name}.csv"]
    pages = Pages(files, *map(read_table, scores))
    whole, short = pages.tree("report.md"), pages.tree("short-paper.md")
    blocks = pages.blocks({"index.html": whole}) | {
        "scorecard": Block(scorecard_grid(pages.card)),
        "workflow": Block(image=pages.assets.image(pages.folder / "workflow.svg")),
    }
    for path in scores:
        pages.assets.copy(path)
    title, banner = TITLE.format(so_many_papers()), pages.banner
    record = manifest([*pages.exhibits.values(), scores[0]], pages.config)
    return (
        html.page(whole, blocks, title, banner),
        latex.document(whole, blocks, title, banner),
        record | {"exhibits": pages.labels(whole), **front(pages.variables)},
        _summary(pages),
        latex.document(short, blocks, title, banner, points=11),
    )


def one_paper(
    printed: pd.DataFrame,
    claims: pd.DataFrame,
    errata: pd.DataFrame,
    remarks: pd.DataFrame,
    files: list[Path],
    paper: str,
) -> tuple[str, str]:
    """Its summary and its page, for a run that builds no more."""
    tables = [path for path in files if path.parent.name == "tables"]
    pages = Pages(files, *score(printed, claims, errata, remarks, tables), paper=paper)
    tree = pages.tree("one-paper.md")
    blocks = pages.blocks({"index.html": tree})
    return _summary(pages), html.page(tree, blocks, f"{PAPERS[paper]} replicated", pages.banner)


def _summary(pages: Pages) -> str:
    exhibits, quick = list(pages.exhibits.values()), pages.config["quick"]
    return summary(pages.card.reset_index(), pages.claims, exhibits, quick, pages.changed)


class MarkdownWriter(Writer):
    """For pages that lack the exhibits: a link to one becomes the id that `explain` takes."""

    WRAPS: Mapping[str, tuple[str, str]] = {
        "paragraph": ("", " "),
        "em": ("*", "*"),
        "strong": ("**", "**"),
        "bullet_list": ("", ""),
        "list_item": ("", "\n"),
        "softbreak": (" ", ""),
    }

    def words(self, text: str) -> str:
        return text

    def link(self, node: SyntaxTreeNode) -> str:
        return f"`{str(node.attrs['href']).removeprefix('#')}`"

    def code_inline(self, node: SyntaxTreeNode) -> str:
        return f"`{node.content}`"


def front(variables: Mapping[str, Any]) -> dict[str, Any]:
    """The verdicts and findings as Markdown, which the manifest keeps for the README and docs.

    `variables` are those of the report's prose.
    """

    def text(template: str) -> str:
        return (
            MarkdownWriter({}).write(parse(fill(template, {**variables, "from_rank": 1}))).strip()
        )

    verdicts = {id: paper.chapter.with_stem(f"{id}-verdict") for id, paper in papers().items()}
    return {
        "tallies": {id: variables["tally"](id) for id in papers()},
        "verdicts": {id: text(path.name) for id, path in verdicts.items() if path.exists()},
        "findings": [line.strip() for line in text("beyond.md").splitlines()],
    }
