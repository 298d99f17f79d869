"""What the pages of either edition are made from."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
from markdown_it.tree import SyntaxTreeNode

from macrodrift.data.storage import read_json
from macrodrift.errors import InputError
from macrodrift.pipeline.config import changed_settings
from macrodrift.report.assets import Assets
from macrodrift.report.context import context
from macrodrift.report.explanation import claim_fields, erratum_fields
from macrodrift.report.markup import Block, fill, parse, placed
from macrodrift.report.totals import PAPERS, paper_of

QUICK = "Quick run: few replications, so simulated numbers are rough."
CHANGED = "Changed settings."
_EXHIBITS = {("tables", ".csv"), ("figures", ".svg")}


class Pages:
    """`files` are a step's inputs. With `paper`, the report is of that paper alone."""

    def __init__(
        self,
        files: list[Path],
        card: pd.DataFrame,
        claims: pd.DataFrame,
        errata: pd.DataFrame,
        paper: str = "",
    ) -> None:
        self.folder = next(path.parent for path in files if path.name == "config.json")
        self.config = read_json(self.folder / "config.json")
        self.exhibits = {p.stem: p for p in files if (p.parent.name, p.suffix) in _EXHIBITS}
        self.card = card.fillna({"note": ""}).set_index("id")
        self.claims, self.errata = claims, errata
        self.changed = [key for key in changed_settings(self.config) if paper in key]
        notices = {QUICK: self.config["quick"], CHANGED: self.changed}
        self.banner = " ".join(text for text, applies in notices.items() if applies)
        self.assets = Assets(self.folder / paper / "report", self.banner)
        self.variables = context(self.exhibits, self.card, claims, errata, self.config)
        self.variables["changed"] = self.changed
        self.variables["papers"] = {paper: PAPERS[paper]} if paper else PAPERS

    def tree(self, template: str, **variables: Any) -> SyntaxTreeNode:
        return parse(fill(template, self.variables | variables))

    def labels(self, *trees: SyntaxTreeNode) -> dict[str, str]:
        """Of the exhibits, in the order in which they stand."""
        found = {name: label for tree in trees for name, (label, _) in placed(tree).items()}
        return {name: label for name, label in found.items() if name in self.exhibits}

    def blocks(self, trees: Mapping[str, SyntaxTreeNode]) -> dict[str, Block]:
        """Also writes the accounts that the pages link to. `trees` are keyed by their files' names."""
        homes = {name: page for page in reversed(list(trees)) for name in placed(trees[page])}
        if unplaced := self.exhibits.keys() - homes:
            raise InputError(f"No chapter in report/chapters shows {', '.join(sorted(unplaced))}.")
        # An earlier run may have had other exhibits, and their accounts would lead nowhere.
        for account in (self.assets.folder / "provenance").glob("*.html"):
            account.unlink()
        if self.config["edition"] == "paper":
            self._write_accounts("claims", self.claims, claim_fields)
            self._write_accounts("errata", self.errata, erratum_fields)
        return {
            name: self.assets.exhibit(path, self.card, f"{homes[name]}#{name}")
            for name, path in self.exhibits.items()
        }

    def _write_accounts(self, kind: str, rows: pd.DataFrame, fields: Any) -> None:
        for paper, own in rows.groupby(paper_of(rows)):
            said = {row["id"]: fields(row) for _, row in own.iterrows()}
            source = self.folder / paper / f"{kind}.csv"
            self.assets.account(f"{paper}.{kind}", source, said, f"index.html#{paper}.{kind}")
