"""Copy what each exhibit links to into the report's folder, so that the folder stands alone."""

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

    def exhibit(self, path: Path, card: pd.DataFrame) -> Block:
        record = chain(path)[-1]
        sources = origins(path)
        is_table = path.suffix == ".csv"
        tables = [path] if is_table else [Path(name) for name in record["inputs"]]
        links = {
            f"CSV {number}" if tables[1:] else "CSV": self.copy(table)
            for number, table in enumerate(tables, start=1)
        }
        module = record["function"].partition(":")[0]
        source = (module_file(module) or path).read_text(encoding="utf-8")
        code = self._put(f"code/{module}.html", listing(module, source, self.banner))
        links["Code"] = f"{code}#L{current_line(record)}"
        own = card[card["exhibit"] == path.stem] if len(card) else card
        numbers = {id: number_fields(row) for id, row in own.iterrows()}
        title = f"Provenance of {path.stem}"
        page = listing(title, steps_text(path), self.banner, path.stem, numbers)
        links["Provenance"] = self._put(explanation_page(path.stem), page)
        return Block(
            grid=exhibit_grid(read_table(path), card) if is_table else None,
            image="" if is_table else self.image(path),
            data="; ".join(o["about"] for o in sources.values() if not o["stand_in"]),
            stand_ins="; ".join(o["about"] for o in sources.values() if o["stand_in"]),
            links=links,
        )
