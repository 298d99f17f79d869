"""The step that writes the report: one source, as HTML and as LaTeX, and the run's manifest."""

from pathlib import Path
from typing import Any

from macrodrift.data.storage import read_json
from macrodrift.errors import InputError
from macrodrift.pipeline.config import changed_settings
from macrodrift.pipeline.files import read_table
from macrodrift.report import html, latex
from macrodrift.report.assets import Assets
from macrodrift.report.context import context
from macrodrift.report.front import front
from macrodrift.report.grid import scorecard_grid
from macrodrift.report.manifest import manifest
from macrodrift.report.markup import Block, fill, parse, placed
from macrodrift.report.totals import so_many_papers, summary

TITLE = "Slow change in macroeconomic time series: {} replicated"
QUICK = "Quick run: few replications, so simulated numbers are rough."
CHANGED = "Changed settings."


def exhibits_among(files: list[Path]) -> dict[str, Path]:
    kinds = {("tables", ".csv"), ("figures", ".svg")}
    return {path.stem: path for path in files if (path.parent.name, path.suffix) in kinds}


def report(files: list[Path], folder: str) -> tuple[str, str, dict[str, Any], str]:
    """`folder` is the edition's. The prose, among `files`, is read through the templates."""
    edition = Path(folder)
    config = read_json(edition / "config.json")
    exhibits = exhibits_among(files)
    scores = {name: edition / f"{name}.csv" for name in ("scorecard", "claims", "errata")}
    card, claims, errata = map(read_table, scores.values())
    card = card.fillna({"note": ""}).set_index("id")

    changed = changed_settings(config)
    banner = " ".join(([QUICK] if config["quick"] else []) + ([CHANGED] if changed else []))
    assets = Assets(edition / "report", banner)
    blocks = {name: assets.exhibit(path, card) for name, path in exhibits.items()}
    blocks["scorecard"] = Block(scorecard_grid(card))
    blocks["workflow"] = Block(image=assets.image(edition / "workflow.svg"))
    for path in scores.values():
        assets.copy(path)
    variables = context(exhibits, card, claims, errata, config)
    tree = parse(fill("report.md", variables))

    labels = {name: label for name, (label, _) in placed(tree).items() if name in exhibits}
    if unplaced := exhibits.keys() - labels:
        raise InputError(f"No chapter in report/chapters shows {', '.join(sorted(unplaced))}.")
    title = TITLE.format(so_many_papers())
    said = {"exhibits": labels, **front(variables)}
    return (
        html.page(tree, blocks, title, banner),
        latex.document(tree, blocks, title, banner),
        manifest([*exhibits.values(), scores["scorecard"]], config) | said,
        summary(card.reset_index(), claims, list(exhibits.values()), config["quick"], changed),
    )
