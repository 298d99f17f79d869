"""What the pages of either edition are made from.

What each exhibit links to is copied into the report's folder, so that the folder stands alone.
"""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
from markdown_it.tree import SyntaxTreeNode

from macrodrift.data.storage import read_json, write_whole
from macrodrift.errors import InputError
from macrodrift.pipeline.config import changed_settings
from macrodrift.pipeline.files import read_table
from macrodrift.pipeline.integrity import Inspector
from macrodrift.pipeline.provenance import chain, current_line, origins
from macrodrift.pipeline.source_code import module_file
from macrodrift.report.context import context
from macrodrift.report.explanation import claim_fields, erratum_fields, number_fields, steps_text
from macrodrift.report.grid import exhibit_grid, explanation_page
from macrodrift.report.html import listing
from macrodrift.report.markup import Block, fill, parse, placed
from macrodrift.report.totals import PAPERS, paper_of

_BACK = "Back to the report"
QUICK = "Quick run: few replications, so simulated numbers are rough."
CHANGED = "Changed settings."
_EXHIBITS = {("tables", ".csv"), ("figures", ".svg")}


class Assets:
    def __init__(self, folder: Path, banner: str) -> None:
        self.folder, self.banner = folder, banner
        self._written: set[str] = set()
        self._inspector = Inspector()

    def _put(self, name: str, content: str | bytes) -> str:
        if name not in self._written:
            write_whole(self.folder / name, content)
            self._written.add(name)
        return name

    def copy(self, path: Path) -> str:
        return self._put(f"csv/{path.parent.name}-{path.name}", path.read_bytes())

    def image(self, path: Path) -> str:
        for suffix in (".svg", ".pdf"):
            self._put(f"figures/{path.stem}{suffix}", path.with_suffix(suffix).read_bytes())
        return f"figures/{path.stem}"

    def account(
        self, name: str, path: Path, explained: Mapping[str, Mapping[str, str]], back: str
    ) -> dict[str, str]:
        """Write the page that says how a file was made. The links to its data, code and that page."""
        record = chain(path)[-1]
        tables = [path] if path.suffix == ".csv" else list(map(Path, record["inputs"]))
        links = {
            f"CSV {number}" if tables[1:] else "CSV": self.copy(table)
            for number, table in enumerate(tables, start=1)
        }
        module = record["function"].partition(":")[0]
        source = (module_file(module) or path).read_text(encoding="utf-8")
        code = listing(module, source, self.banner, {_BACK: "index.html"})
        links["Code"] = f"{self._put(f'code/{module}.html', code)}#L{current_line(record)}"
        title, ways = f"Provenance of {name}", {_BACK: back} | links
        page = listing(title, steps_text(path, self._inspector), self.banner, ways, explained)
        return links | {"Provenance": self._put(explanation_page(name), page)}

    def exhibit(self, path: Path, card: pd.DataFrame, back: str) -> Block:
        """`card` is the scorecard by id, and `back` the exhibit's address."""
        sources, is_table = origins(path).values(), path.suffix == ".csv"
        scored = card[card["exhibit"] == path.stem]
        numbers = {id: number_fields(row) for id, row in scored.iterrows()}
        return Block(
            grid=exhibit_grid(path.stem, read_table(path), card) if is_table else None,
            image="" if is_table else self.image(path),
            data="; ".join(own["about"] for own in sources if not own["stand_in"]),
            stand_ins="; ".join(own["about"] for own in sources if own["stand_in"]),
            links=self.account(path.stem, path, numbers, back),
        )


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
        self.variables = context(self.exhibits, self.card, claims, errata, self.config) | {
            "changed": self.changed,
            "papers": {paper: PAPERS[paper]} if paper else PAPERS,
        }

    def tree(self, template: str, **variables: Any) -> SyntaxTreeNode:
        return parse(fill(template, self.variables | variables))

    def labels(self, *trees: SyntaxTreeNode) -> dict[str, str]:
        """Of the exhibits, in the order in which they stand."""
        found = {name: label for tree in trees for name, label in placed(tree).items()}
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
