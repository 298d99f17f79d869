"""The one figure style, for the library's plots and the report alike."""

import io
import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, cast

import matplotlib as mpl
import numpy as np
import pandas as pd
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from macrodrift.errors import InputError
from macrodrift.methods.inputs.dates import as_dates

# Okabe and Ito's colours, which stay distinct under colour blindness; dashes do so in print.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
DASHES = ("-", "--", "-.", ":", (0, (6, 2)), (0, (3, 1, 1, 1, 1, 1)), (0, (1, 3)))
GREY = "#8a8a8a"
ENVELOPE: dict[str, Any] = {"color": GREY, "linestyle": "-", "linewidth": 3.5, "alpha": 0.55}
STYLE: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=COLOURS) + cycler(linestyle=DASHES),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 9,
    "axes.titlelocation": "left",
    # Placing titles automatically takes a quarter of a figure's time. With fixed titles, an axis
    # must write its numbers out, since a factor at its top would run into the title.
    "axes.titley": 1.0,
    "axes.formatter.limits": (-8, 13),
    "axes.formatter.useoffset": False,
    "axes.xmargin": 0.01,
    "font.size": 8.5,
    "legend.columnspacing": 1.2,
    "legend.frameon": False,
    "legend.handlelength": 2.6,
    "lines.linewidth": 1.3,
    # Labels can be a user's column names, in which $ is a dollar.
    "text.parse_math": False,
}


class _Picture(Figure):
    """A notebook shows it even if pyplot was never imported."""

    def _repr_png_(self) -> bytes:
        picture = io.BytesIO()
        self.savefig(picture, format="png", dpi=110)
        return picture.getvalue()


def _legend_entries(panels: list[Axes]) -> dict[str, Any]:
    entries: dict[str, Any] = {}
    for panel in panels:
        handles, labels = panel.get_legend_handles_labels()
        entries |= dict(zip(labels, handles, strict=True))
    return entries


def _users_panels(ax: Any, rows: int, columns: int, count: int) -> list[Axes]:
    """One Axes that must hold several panels gives up part of its place to the others."""
    panels = list(np.ravel(np.array(ax, dtype=object)))
    if not all(isinstance(panel, Axes) for panel in panels):
        raise InputError(f"ax must be matplotlib Axes, not {ax!r}.")
    if len(panels) == 1 < count and (place := panels[0].get_subplotspec()) is not None:
        cells = place.subgridspec(rows, columns, hspace=0.5, wspace=0.35)
        panels[0].set_subplotspec(cells[0])
        panels += [panels[0].figure.add_subplot(cells[cell]) for cell in range(1, count)]
    if len(panels) != count:
        raise InputError(f"This plot has {count} panel(s), but ax holds {len(panels)}.")
    return panels


@contextmanager
def canvas(
    rows: int = 1,
    columns: int = 1,
    height: float = 3.2,
    count: int | None = None,
    ax: Any = None,
    **shared: Any,
) -> Iterator[tuple[Figure, list[Axes]]]:
    """A page-wide figure and its first `count` panels. One legend under them names every labelled
    line, but for those of a panel that has its own. The user's `ax` keep the user's style."""
    count = count or rows * columns
    if ax is not None:
        panels = _users_panels(ax, rows, columns, count)
        with mpl.rc_context({"text.parse_math": False}):
            yield cast(Figure, panels[0].figure.figure), panels
            for panel in panels:
                panel.title.set_parse_math(False)
            if len(entries := _legend_entries(panels)) > 1:
                panels[0].legend(entries.values(), entries, fontsize="small")
        return
    with mpl.rc_context(STYLE):
        figure = _Picture(figsize=(6.5, height), layout="constrained")
        panels = list(figure.subplots(rows, columns, squeeze=False, **shared).flat)
        for unused in panels[count:]:
            unused.axis("off")
        yield figure, panels[:count]
        entries = _legend_entries([panel for panel in panels if panel.get_legend() is None])
        if len(entries) > 1:
            fitting = max(1, 98 // (9 + max(map(len, entries))))
            across = math.ceil(len(entries) / math.ceil(len(entries) / fitting))
            figure.legend(entries.values(), entries, loc="outside lower center", ncols=across)
        for panel in panels:
            # Ticks are made lazily, and must be made while the style is in force.
            panel.tick_params(labelsize=STYLE["font.size"])


def times(index: pd.Index) -> np.ndarray:
    """Positions on a time axis: years with fractions for dates, else numbers."""
    dates = index if index.dtype.kind in "iuf" else as_dates(index)
    dates = dates.to_timestamp() if isinstance(dates, pd.PeriodIndex) else dates
    if isinstance(dates, pd.DatetimeIndex):
        days = dates.day - 1 + (dates - dates.normalize()) / pd.Timedelta(days=1)
        return np.asarray(dates.year + (dates.month - 1 + days / dates.days_in_month) / 12)
    return np.asarray(index) if index.dtype.kind in "iuf" else np.arange(1, len(index) + 1)


def positions(panel: Axes, index: pd.Index) -> np.ndarray:
    """As `times`. On the user's axes dates stay dates, so that pandas can draw there too."""
    dates = _calendar_of(panel, index)
    if dates is None:
        return times(index)
    # An axis on which pandas has drawn a regular series counts its periods.
    if (freq := getattr(panel, "freq", None)) is None:
        return (dates.tz_convert(None) if dates.tz else dates).to_numpy()
    dates = dates.tz_localize(None)
    periods = dates.to_period(freq)
    if periods.is_unique:
        return periods.asi8
    start, end = periods.start_time, (periods + 1).start_time
    return periods.asi8 + np.asarray((dates - start) / (end - start))


def _calendar_of(panel: Axes, index: pd.Index) -> pd.DatetimeIndex | None:
    if isinstance(panel.figure, _Picture) or index.dtype.kind in "iuf":
        return None
    dates = as_dates(index)
    dates = dates.to_timestamp() if isinstance(dates, pd.PeriodIndex) else dates
    return dates if isinstance(dates, pd.DatetimeIndex) else None


def line(panel: Axes, series: pd.Series, label: str | None = None, **style: Any) -> Any:
    dated = isinstance(as_dates(series.index), pd.PeriodIndex | pd.DatetimeIndex)
    if (place := panel.get_subplotspec()) is None or place.is_last_row():
        panel.set_xlabel("Year" if dated else "Observation")
    if _calendar_of(panel, series.index) is None:
        panel.xaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
    return panel.plot(positions(panel, series.index), series.to_numpy(), label=label, **style)[0]


def data_line(panel: Axes, series: pd.Series, label: str | None = None) -> None:
    """Raw data, kept in the background."""
    line(panel, series, label, color=GREY, linestyle="-", linewidth=0.7)


def band(
    panel: Axes, centre: pd.Series, width: pd.Series, label: str | None = None, **style: Any
) -> None:
    """A line with centre ± width shaded in its colour."""
    edges = pd.DataFrame({"y": centre, "y low": centre - width, "y high": centre + width})
    named_band(panel, edges, "y", label, **style)


def named_band(
    panel: Axes, bands: pd.DataFrame, name: str, label: str | None = None, **style: Any
) -> None:
    """The column NAME as a line, with `NAME low` to `NAME high` shaded in its colour."""
    colour = line(panel, bands[name], label, **style).get_color()
    x, low, high = positions(panel, bands.index), bands[f"{name} low"], bands[f"{name} high"]
    panel.fill_between(x, low, high, color=colour, alpha=0.18, linewidth=0)


def zero_line(panel: Axes, level: float = 0.0) -> None:
    panel.axhline(level, color="black", linewidth=0.5, linestyle="-")


def fan(panel: Axes, quantiles: pd.DataFrame) -> None:
    """The middle column as a line, inside bands between the columns paired from the outside in."""
    middle, x = quantiles.shape[1] // 2, positions(panel, quantiles.index)
    colour = line(panel, quantiles.iloc[:, middle]).get_color()
    for outer in range(middle):
        low, high = quantiles.iloc[:, outer], quantiles.iloc[:, -1 - outer]
        panel.fill_between(x, low, high, color=colour, alpha=0.14, linewidth=0)


def shade(panel: Axes, spans: pd.DataFrame) -> None:
    """Grey bars from each `peak` to its `trough`, given in years, within the panel's dates."""
    limits = panel.get_xlim()
    for peak, trough in zip(spans["peak"], spans["trough"], strict=True):
        if trough > limits[0] and peak < limits[1]:
            panel.axvspan(peak, trough, color="0.88", linewidth=0, zorder=0)
    panel.set_xlim(limits)


def limit_view(panel: Axes, skipped: float) -> None:
    """Fit the vertical axis to the lines and bands after this share of their dates."""
    left, right = panel.get_xlim()
    points = [drawn.get_xydata() for drawn in panel.lines]
    points += [path.vertices for shape in panel.collections for path in shape.get_paths()]
    x, y = np.concatenate(points).T
    shown = y[(x > left + skipped * (right - left)) & np.isfinite(y)]
    if shown.size and np.ptp(shown) > 0:
        panel.set_ylim(shown.min() - 0.06 * np.ptp(shown), shown.max() + 0.06 * np.ptp(shown))
