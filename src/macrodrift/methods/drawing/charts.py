"""Charts that both the library's results and the report draw."""

import math
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from macrodrift.methods.drawing.style import (
    COLOURS,
    band,
    canvas,
    data_line,
    limit_view,
    line,
    positions,
)


def coefficient_paths(
    estimates: pd.DataFrame,
    errors: pd.DataFrame,
    filtered: pd.DataFrame | None = None,
    ax: Any = None,
) -> Figure:
    """A panel for each coefficient of a regression in which they drift."""
    count = estimates.shape[1]
    columns = 1 + (count >= 3) + (count >= 7)
    rows = math.ceil(count / columns)
    with canvas(rows, columns, 0.9 + 1.7 * rows, count, sharex=True, ax=ax) as (figure, panels):
        for panel, name in zip(panels, estimates, strict=True):
            band(panel, estimates[name], 2 * errors[name], "Estimate ± 2 standard errors")
            if filtered is not None:
                line(panel, filtered[name], "From the data to each date", linewidth=0.8)
            limit_view(panel, 0.1)
            panel.set(title=name, ylabel="Coefficient")
    return figure


def series_with_trends(
    data: pd.DataFrame, trends: pd.DataFrame, unit: str, ax: Any = None
) -> Figure:
    with canvas(data.shape[1], height=0.8 + 1.5 * data.shape[1], sharex=True, ax=ax) as (
        figure,
        panels,
    ):
        for panel, name in zip(panels, data, strict=True):
            data_line(panel, data[name], "Data")
            line(panel, trends[name], "Smoothed trend")
            panel.set(title=name, ylabel=unit)
    return figure


def path_with_threshold(panel: Axes, path: pd.Series, threshold: float) -> None:
    line(panel, path, "Wald statistic")
    line(panel, 0 * path + threshold, "5% critical value of its maximum")
    panel.set(ylabel="Wald statistic", ylim=(0, None))


def path_in_band(panel: Axes, path: pd.DataFrame) -> None:
    line(panel, path["path"], "Path")
    for edge in ("lower", "upper"):
        line(panel, path[edge], "5% band", color=COLOURS[1], linestyle="--", linewidth=0.9)


def fit_with_breaks(
    panel: Axes, data: pd.Series, fitted: pd.Series, intervals: pd.DataFrame
) -> None:
    """`intervals` has the `low` and `high` date of each `break`."""
    data_line(panel, data, "Data")
    line(panel, fitted, "Fit")
    x = positions(panel, data.index)
    for dates in intervals[["low", "break", "high"]].to_numpy():
        low, middle, high = x[data.index.get_indexer(dates)]
        panel.axvspan(low, high, color=COLOURS[1], alpha=0.15, linewidth=0)
        panel.axvline(
            middle, color=COLOURS[1], linestyle="--", linewidth=0.9, label="Break and its interval"
        )
