"""The sections of an analysis as text, as one HTML page, and as CSV or JSON."""

import base64
import math
import textwrap
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from macrodrift.analysis.prepare import Prepared
from macrodrift.data.storage import to_json
from macrodrift.methods.results.text import pvalue_text, summary_text
from macrodrift.pipeline.files import inert
from macrodrift.report import html
from macrodrift.report.markup import Block, fill, parse

FORMAT = 1


@dataclass(frozen=True)
class Section:
    """`numbers` are tables for the page and the files; `records` and `paths` are for the files.

    `caveats` qualify the finding and stand beside it. `figure` is Matplotlib's at first, and SVG
    once it is drawn. `sketch` is the figure for a console.
    """

    key: str
    title: str
    finding: str
    numbers: dict[str, pd.DataFrame]
    paths: pd.DataFrame = field(default_factory=pd.DataFrame)
    figure: Any = None
    caption: str = ""
    caveats: list[str] = field(default_factory=list)
    sketch: str = ""
    notes: list[str] = field(default_factory=list)
    records: dict[str, pd.DataFrame] = field(default_factory=dict)

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        return self.numbers | self.records


def _about(data: Prepared, file: str) -> str:
    on = "" if data.X is None else f" on {', '.join(map(str, data.X.columns))} and a constant"
    dates = f"{data.y.index[0]} to {data.y.index[-1]}"
    return f"{data.name} ({data.unit}){on}, {dates}, {data.y.count()} observations, from {file}."


def as_text(data: Prepared, sections: list[Section], file: str) -> str:
    parts = [textwrap.fill(_about(data, file), 100)]
    for section in sections:
        notes = (textwrap.fill(f"- {note}", 100, subsequent_indent="  ") for note in section.notes)
        finding = textwrap.fill(" ".join([section.finding, *section.caveats]), 100)
        heading = [
            section.title.upper(),
            finding,
            *([f"\n{section.sketch}\n"] if section.sketch else []),
        ]
        parts.append(summary_text(*heading, *notes, *section.numbers.values()))
        if section is sections[0]:
            parts += [textwrap.fill(f"Warning: {warning}", 100) for warning in data.warnings]
    return "\n\n".join(parts)


def _shown(value: Any, column: str) -> str:
    if isinstance(value, str):
        return value
    if column == "pvalue":
        return pvalue_text(value)
    return "" if math.isnan(value) else f"{value:.4g}".replace("inf", "∞")


def embedded(svg: bytes) -> Block:
    return Block(image=f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}")


def as_html(data: Prepared, sections: list[Section], file: str) -> str:
    blocks = {section.key: embedded(section.figure) for section in sections if section.figure}
    context = {
        "about": _about(data, file),
        "warnings": data.warnings,
        "sections": sections,
        "shown": _shown,
    }
    return html.page(parse(fill("analysis.md", context)), blocks, f"Slow change in {data.name}")


def _paths(data: Prepared, sections: list[Section]) -> pd.DataFrame:
    parts = [
        data.y.to_frame("y"),
        *(s.paths.add_prefix(f"{s.key} ") for s in sections if len(s.paths)),
    ]
    paths = pd.concat(parts, axis=1).sort_index()
    return paths.set_axis([f"{period.asfreq('D', 'start')}" for period in paths.index])


def as_csv(data: Prepared, sections: list[Section], file: str) -> dict[str, str]:
    rows = [
        ("about", "", key, "", value)
        for key, value in (("format", FORMAT), ("file", file), ("series", data.name))
    ]
    rows += [("about", "", "warning", "", warning) for warning in data.warnings]
    for section in sections:
        for name, table in section.tables.items():
            rows += [
                (section.key, name, str(r), str(c), value)
                for (r, c), value in table.stack().items()
            ]
    numbers = inert(pd.DataFrame(rows, columns=["section", "table", "row", "column", "value"]))
    return {
        "results.csv": numbers.to_csv(index=False, lineterminator="\n"),
        "paths.csv": _paths(data, sections).to_csv(index_label="date", lineterminator="\n"),
    }


def _plain(table: pd.DataFrame) -> dict[str, dict[str, Any]]:
    """JSON has no NaN or infinity: they become null and "inf"."""

    def value(cell: Any) -> Any:
        if isinstance(cell, str) or math.isfinite(cell):
            return cell
        return None if math.isnan(cell) else str(cell)

    return {
        str(label): {str(c): value(cell) for c, cell in row.items()}
        for label, row in table.iterrows()
    }


def as_json(data: Prepared, sections: list[Section], file: str) -> dict[str, str]:
    content = {"format": FORMAT, "file": file, "series": data.name, "warnings": data.warnings}
    content |= {s.key: {name: _plain(table) for name, table in s.tables.items()} for s in sections}
    return {"results.json": to_json(content | {"paths": _plain(_paths(data, sections))})}
