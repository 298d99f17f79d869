"""A picture of the workflow, drawn from the exhibits that the rule files declare."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from macrodrift.methods.drawing.style import COLOURS, GREY, canvas
from macrodrift.report.totals import PAPERS

_STAGES = ("Sources", "Clean series", "Estimates and\nsimulations", "Tables and\nfigures")
_HALF_WIDTH = 0.41


def _box(panel: Axes, x: float, y: float, text: str, colour: str, height: float = 0.8) -> None:
    panel.bar(x, height, 2 * _HALF_WIDTH, y - height / 2, color=f"{colour}22", edgecolor=colour)
    longest = max(map(len, text.split("\n")))
    panel.text(x, y, text, ha="center", va="center", fontsize=7 if longest < 15 else 6)


def _arrow(panel: Axes, x: float, y: float) -> None:
    ends = (x + 1 - _HALF_WIDTH, y), (x + _HALF_WIDTH, y)
    panel.annotate("", *ends, arrowprops={"arrowstyle": "->", "shrinkA": 0, "shrinkB": 0})


def workflow(papers: dict[str, dict[str, list[str]]], files: object = ()) -> Figure:
    """For each paper: the names of its `inputs`, `tables` and `figures`. `files` declare them."""
    middle, tall = (len(papers) - 1) / 2, len(papers) - 0.2
    with canvas(height=0.9 + 0.62 * len(papers)) as (figure, [panel]):
        _box(panel, 0, middle, "Your file\nMirror\nCache\nDownload\nBundled\nfallback", GREY, tall)
        for y, (paper, parts) in enumerate(papers.items()):
            name = PAPERS[paper].replace(" and ", "\nand ").replace(" (", "\n(")
            made = f"{len(parts['tables'])} tables\n{len(parts['figures'])} figures"
            for x, text in enumerate(("\n".join(parts["inputs"]), name, made), start=1):
                _box(panel, x, y, text, COLOURS[0])
            for x in range(4):
                _arrow(panel, x, y)
        _box(panel, 4, middle, "Printed numbers\nbeside ours\n\nClaims\nErrata", COLOURS[1], tall)
        _arrow(panel, 4, middle)
        _box(panel, 5, middle, "HTML\nLaTeX\nPDF\nManifest", COLOURS[2], tall)
        for x, stage in enumerate((*_STAGES, "Scorecard", "Report")):
            panel.text(x, -0.5, stage, ha="center", va="bottom", fontweight="bold", fontsize=8)
        panel.set(xlim=(-0.45, 5.45), ylim=(len(papers) - 0.5, -1.05))
        panel.axis("off")
    return figure
