"""The picture of a diagnosis."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from macrodrift.methods.diagnosis.findings import Findings
from macrodrift.methods.drawing.style import COLOURS, canvas, data_line, line, named_band, positions


def diagnosis_figure(found: Findings, ax: Any = None) -> Figure:
    """The data with their mean or fit, and below them a panel for each slope."""
    model, path = found._cleaned.adjusted, found.path
    rows = 1 if len(model.names) == 1 else 1 + len(model.names)
    with canvas(rows, height=1.9 + 1.4 * rows, sharex=True, ax=ax) as (figure, [top, *panels]):
        data_line(top, found.cleaned, "Data less seasonal means" if found.seasonal else "Data")
        if panels:
            fitted = (path.iloc[:, ::3] * model.X).sum(axis=1).where(found._cleaned.kept)
            line(top, fitted, "Fit", linewidth=0.9, color="black")
        elif not found._trending:
            named_band(top, path, "const", "Mean, with its 95% band")
        for name, panel in zip(model.names, panels, strict=False):
            named_band(panel, path, name, "Coefficient, with its 95% band")
            panel.set_title(name)
        if found.near_unit_root:
            top.set_title("Too persistent for a changing mean to be told from a unit root")
        _mark_outliers(top, pd.Series(model.y, model.index), found._cleaned.outliers)
        _mark_dates(top, found, found.variance_breaks, "Volatility changes", COLOURS[2], ":")
        if found.kind == "break":
            _mark_dates(top, found, found.breaks, "Break", COLOURS[1], "--")
    return figure


def _mark_outliers(panel: Axes, data: pd.Series, rows: np.ndarray) -> None:
    """Those beyond the other data are drawn at the edge, so that they do not flatten the rest."""
    outliers = data[rows]
    if outliers.empty:
        return
    low, high = panel.get_ylim()
    margin = 0.04 * (high - low)
    panel.set_ylim(low - margin, high + margin)
    beyond = not outliers.between(low, high).all()
    label = "Set aside" + (" (at the edge if off the scale)" if beyond else "")
    x = positions(panel, data.index)[rows]
    panel.plot(x, outliers.clip(low, high), "x", color=COLOURS[1], markersize=5, label=label)


def _mark_dates(
    panel: Axes, found: Findings, labels: list[object], name: str, colour: str, dashes: str
) -> None:
    index = found.path.index
    for position in positions(panel, index)[index.get_indexer(labels)]:
        panel.axvline(position, color=colour, linestyle=dashes, linewidth=1.1, label=name)
