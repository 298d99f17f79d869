"""Copy what each exhibit links to into the report's folder, so that the folder stands alone."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from macrodrift.data.storage import write_whole
from macrodrift.pipeline.files import read_table
from macrodrift.pipeline.provenance import chain, current_line, origins
from macrodrift.pipeline.source_code import module_file
from macrodrift.report.explanation import number_fields, steps_text
from macrodrift.report.grid import exhibit_grid, explanation_page
from macrodrift.report.html import listing
from macrodrift.report.markup import Block

_BACK = "Back to the report"


class Assets:
    def __init__(self, folder: Path, banner: str) -> None:
        self.folder, self.banner = folder, banner
        self._written: set[str] = set()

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
        page = listing(title, steps_text(path), self.banner, ways, explained)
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
