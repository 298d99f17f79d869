"""The steps that write the updated edition's report, its page of exhibits, and its summary."""

from pathlib import Path
from typing import Any

import pandas as pd
from markdown_it.tree import SyntaxTreeNode

from macrodrift.data.storage import read_json
from macrodrift.pipeline.files import read_table
from macrodrift.replication.wording import decimals, joined
from macrodrift.report import html, latex
from macrodrift.report.manifest import fallback_lines, freshness, manifest
from macrodrift.report.markup import placed
from macrodrift.report.pages import Pages
from macrodrift.report.totals import PAPERS
from macrodrift.report.updated import history
from macrodrift.report.updated.changes import Changes, changes, span, summary
from macrodrift.report.verification import answers_to_date

TITLE = "Do the findings still hold?"
EXHIBITS_TITLE = "The papers' exhibits on data to date"
# A year stands out only with this many breaks.
_SEVERAL = 3


class UpdatedPages(Pages):
    """Nothing is scored here, and a printed number is shown only where a table quotes it."""

    def __init__(self, printed: pd.DataFrame, files: list[Path], paper: str = "") -> None:
        none = pd.DataFrame(columns=["id", "evidence", "outcome"], dtype=str)
        card = printed[["id", "printed"]].assign(exhibit="", note="", ours=float("nan"))
        super().__init__(files, card, none, none, paper)
        self.answers = [path for path in files if path.name == "today.json"]
        self.today = {path.parent.name: read_json(path) for path in self.answers}
        self.findings = [own for paper in self.today.values() for own in paper["findings"]]
        self.fresh = freshness([*self.exhibits.values(), *self.answers])
        economy = self.folder / "economy"
        self.variables |= {
            "today": self.today,
            "findings": self.findings,
            "fresh": self.fresh,
            "span": span,
            "busiest_years": lambda: busiest_years(read_table(economy / "common_dates.csv")),
            "forgetting_pays": lambda: forgetting_pays(
                read_table(self.exhibits["economy.forecasts"])
            ),
            "vintages": lambda id: by_vintage(read_table(self.folder / id / "by_vintage.csv")),
        }

    def other_exhibits(self, shown: SyntaxTreeNode) -> SyntaxTreeNode:
        """Those of the papers' chapters that are not `shown`, with their captions."""
        rest = self.exhibits.keys() - placed(shown)
        page = self.tree("exhibits-updated.md", others=rest)
        for id in self.variables["papers"]:
            if any(exhibit.startswith(f"{id}.") for exhibit in rest):
                heading, *nodes = self.tree(f"{id}.md").children
                own = [node for node in nodes if node.type == "container_block"]
                page.children += [heading, *(n for n in own if n.info.split()[0] in rest)]
        return page

    def summary(self, moved: Changes | None) -> str:
        fallbacks, quick = fallback_lines(self.exhibits.values()), self.config["quick"]
        return summary(self.findings, self.fresh, fallbacks, moved, quick, self.changed)


def report(printed: pd.DataFrame, files: list[Path]) -> tuple[str, str, dict[str, Any], str, str]:
    """The page, its LaTeX, the manifest, the summary and the page of exhibits.

    The run is also added to its history.
    """
    pages = UpdatedPages(printed, files)
    scorecard = [path for path in files if path.name == "scorecard.csv"]
    record = manifest([*pages.exhibits.values(), *pages.answers, *scorecard], pages.config)
    headlines = [path for name, path in pages.exhibits.items() if name.endswith(".headline")]
    run = history.describe((own.file for own in pages.fresh), headlines, record)
    for paper, own in pages.today.items():
        verdicts = {found["rule"]: found["verdict"] for found in own["findings"]}
        latest = {found["name"]: decimals(found["value"], 2) for found in own["estimates"]}
        run["verdicts"][paper] = run["verdicts"].get(paper, {}) | verdicts
        run["estimates"][paper] = latest | run["estimates"].get(paper, {})
    before, unread = history.earlier(pages.folder, run)
    moved = changes(before, run) if before else None

    tree = pages.tree("still-hold.md", changes=moved, unread=[path.name for path in unread])
    rest = pages.other_exhibits(tree)
    blocks, banner = pages.blocks({"index.html": tree, "exhibits.html": rest}), pages.banner
    history.keep(pages.folder, run, pages.summary(moved))
    return (
        html.page(tree, blocks, TITLE, banner, {"The papers' other exhibits": "exhibits.html"}),
        latex.document(tree, blocks, TITLE, banner),
        record
        | {"exhibits": pages.labels(tree, rest), "today": answers_to_date(pages.answers, record)},
        pages.summary(moved),
        html.page(rest, blocks, EXHIBITS_TITLE, banner, {"Back to the report": "index.html"}),
    )


def one_paper(printed: pd.DataFrame, files: list[Path], paper: str) -> tuple[str, str]:
    """Its summary and its page, for a run that builds no more."""
    pages = UpdatedPages(printed, files, paper)
    tree = pages.tree("one-paper-updated.md")
    # Without the heading and introduction that a page of their own has.
    tree.children += [n for n in pages.other_exhibits(tree).children if n.type == "container_block"]
    blocks, title = pages.blocks({"index.html": tree}), f"{PAPERS[paper]}: does it still hold?"
    return pages.summary(None), html.page(tree, blocks, title, pages.banner)


# The parts of the report's sentences that sum up a table.


def busiest_years(common_dates: pd.DataFrame) -> dict[str, str]:
    """For each kind of break, the three years with the most."""
    top = {
        kind: common_dates.set_index("year")[kind].nlargest(3) for kind in ("mean", "volatility")
    }
    years = {kind: sorted(own.index[own >= _SEVERAL]) for kind, own in top.items()}
    return {kind: joined(own) for kind, own in years.items() if own}


def forgetting_pays(forecasts: pd.DataFrame) -> str:
    """The series that some model forecasts significantly better than the benchmark."""
    better = forecasts[forecasts["text"].str.endswith("*") & (forecasts["value"] < 1)]
    return joined(better["row"].unique()) if len(better) else ""


def by_vintage(estimates: pd.DataFrame) -> str:
    """`estimates` has the columns "holds then", on the paper's years, and "holds now", on all."""
    then, now = estimates["holds then"].astype(bool), estimates["holds now"].astype(bool)
    count = len(estimates)

    def share(holds: pd.Series) -> str:
        return "all" if holds.all() else str(holds.sum() or "none")

    which = f"the {count} vintages from {now.index[0]} to {now.index[-1]}"
    if count == 1:
        which = f"the vintages at hand, which are only that of {now.index[0]}"
    return (
        f"If we stop where the paper stops, the finding holds in {share(then)} of {which}. If we "
        f"use each vintage in full, it holds in {share(now)}."
    )
