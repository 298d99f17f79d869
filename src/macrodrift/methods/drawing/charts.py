"""Charts that both the library's results and the report draw."""

import math
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from macrodrift.methods.drawing.style import (
    COLOURS,
    canvas,
    data_line,
    limit_view,
    line,
    named_band,
    positions,
)


def coefficient_bands(
    bands: pd.DataFrame,
    filtered: pd.DataFrame | None = None,
    ax: Any = None,
    label: str = "Estimate and its 95% band",
) -> Figure:
    """A panel for each coefficient of a regression in which they drift."""
    names = bands.columns[::3]
    count = len(names)
    columns = 1 + (count >= 3) + (count >= 7)
    rows = math.ceil(count / columns)
    with canvas(rows, columns, 0.9 + 1.7 * rows, count, sharex=True, ax=ax) as (figure, panels):
        for panel, name in zip(panels, names, strict=True):
            named_band(panel, bands, name, label)
            if filtered is not None:
                line(panel, filtered[name], "From the data to each date", linewidth=0.8)
            limit_view(panel, 0.1)
            panel.set(title=name, ylabel="Coefficient")
    return figure


def coefficient_paths(
    estimates: pd.DataFrame,
    errors: pd.DataFrame,
    filtered: pd.DataFrame | None = None,
    ax: Any = None,
) -> Figure:
    """The same, with two standard errors for a band."""
    sides = {"": estimates, " low": estimates - 2 * errors, " high": estimates + 2 * errors}
    edges = {f"{name}{edge}": values[name] for name in estimates for edge, values in sides.items()}
    return coefficient_bands(pd.DataFrame(edges), filtered, ax, "Estimate ± 2 standard errors")


def series_with_trends(
    data: pd.DataFrame, trends: pd.DataFrame, unit: str, ax: Any = None
) -> Figure:
    with canvas(data.shape[1], height=0.8 + 1.5 * data.shape[1], sharex=True, ax=ax) as (
        figure,
        panels,
    ):
        for panel, name in zip(panels, data, strict=True):
            data_line(panel, data[name], "Data")
            if f"{name} low" in trends:
                named_band(panel, trends, name, "Trend and its 95% band")
            else:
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


def breaks_by_year(counts: pd.DataFrame, ax: Any = None) -> Figure:
    """`counts` are a survey's `common_dates`."""
    with canvas(2, height=3.8, sharex=True, ax=ax) as (figure, panels):
        for panel, name, colour in zip(panels, ("mean", "volatility"), COLOURS, strict=False):
            panel.bar(counts.index, 100 * counts[name] / counts["series"].clip(1), color=colour)
            panel.set(title=f"Series with a break in {name}", ylabel="Percent")
        panels[-1].set_xlabel("Year" if counts.index[0] > 1000 else "Observation")
    return figure
