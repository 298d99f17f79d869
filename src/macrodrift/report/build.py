"""The steps that write the report: one source, as HTML and as LaTeX, and the run's manifest."""

from pathlib import Path
from typing import Any

import pandas as pd

from macrodrift.pipeline.files import read_table
from macrodrift.report import html, latex
from macrodrift.report.explanation import SCORES
from macrodrift.report.front import front
from macrodrift.report.grid import scorecard_grid
from macrodrift.report.manifest import manifest
from macrodrift.report.markup import Block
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
