"""The figures of Zivot's lectures, all of which they leave blank. Bands are ± two standard errors."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from macrodrift.methods.drawing.charts import (
    coefficient_paths,
    fit_with_breaks,
    path_in_band,
    path_with_threshold,
)
from macrodrift.methods.drawing.style import COLOURS, band, canvas, data_line, limit_view, line
from macrodrift.papers.z01.designs import BEFORE_BREAK, DESIGNS, MEANS, METHODS, STATISTICS
from macrodrift.papers.z01.frequencies import shares
from macrodrift.replication.counts import lookup

Drawer = Callable[[Axes, pd.DataFrame], None]
_REGRESSIONS = {"differences": "Differences", "ar1": "AR(1)"}


def _by_case(paths: pd.DataFrame, cases: dict[str, str], columns: dict[str, Drawer]) -> Figure:
    """A row of panels for each case."""
    paths = paths.set_index("t") if "t" in paths else paths
    height = 0.8 + (1.25 if len(cases) > 2 else 1.7) * len(cases)
    with canvas(len(cases), len(columns), height=height, sharex=True) as (figure, panels):
        remaining = iter(panels)
        for case, title in cases.items():
            for (heading, draw), panel in zip(columns.items(), remaining, strict=False):
                draw(panel, paths[paths["case"] == case])
                panel.set(title=title, ylabel=heading)
    return figure


def _estimate(kind: str, name: str, panel: Axes, own: pd.DataFrame) -> None:
    own = own.dropna(subset=f"{kind} {name}")
    marker = "." if len(own) < 30 else ""
    band(panel, own[f"{kind} {name}"], 2 * own[f"{kind} {name} se"], marker=marker)
    limit_view(panel, 0.08 * (kind == "recursive"))


def _estimates(kind: str) -> dict[str, Drawer]:
    return {
        "Intercept": partial(_estimate, kind, "const"),
        "Slope": partial(_estimate, kind, "slope"),
    }


def _cusum(name: str) -> Drawer:
    return lambda panel, own: path_in_band(
        panel, own.filter(regex=f"^{name} ").rename(columns=lambda c: c.split()[-1])
    )


def _wald(panel: Axes, own: pd.DataFrame) -> None:
    path_with_threshold(panel, own["wald"].dropna(), own["wald critical"].max())


def _outcome(panel: Axes, own: pd.DataFrame) -> None:
    data_line(panel, own["y"])


_CUSUMS = {name: _cusum(name) for name in ("CUSUM", "CUSUMSQ", "OLS-CUSUM")}


def data(example_paths: pd.DataFrame) -> Figure:
    with canvas(len(DESIGNS), 2, height=7.0, sharex="col", width_ratios=[2, 1]) as (figure, panels):
        for (case, title), left, right in zip(
            DESIGNS.items(), panels[::2], panels[1::2], strict=True
        ):
            own = example_paths[example_paths["case"] == case].set_index("t")
            data_line(left, own["y"])
            left.set(title=title, ylabel="y")
            halves = {"First half": own.iloc[:BEFORE_BREAK], "Second half": own.iloc[BEFORE_BREAK:]}
            for (label, half), marker in zip(halves.items(), ".x", strict=True):
                right.plot(
                    half["slope"],
                    half["y"],
                    linestyle="",
                    marker=marker,
                    markersize=2.5,
                    label=label,
                )
        panels[-1].set_xlabel("x")
    return figure


def rolling(example_paths: pd.DataFrame) -> Figure:
    return _by_case(example_paths, DESIGNS, _estimates("rolling"))


def recursive(example_paths: pd.DataFrame) -> Figure:
    return _by_case(example_paths, DESIGNS, _estimates("recursive"))


def cusum(example_paths: pd.DataFrame) -> Figure:
    return _by_case(example_paths, DESIGNS, _CUSUMS)


def wald(example_paths: pd.DataFrame) -> Figure:
    return _by_case(example_paths, DESIGNS, {"Wald, 2F": _wald})


def autoregression(example_paths: pd.DataFrame) -> Figure:
    columns = {
        "y": _outcome,
        "Rolling coefficient": _estimates("rolling")["Slope"],
        "Wald, 2F": _wald,
    }
    return _by_case(example_paths, {"autoregression": ""}, columns)


def distributions(draws: pd.DataFrame, printed_draws: pd.DataFrame) -> Figure:
    printed = printed_draws.set_index("id")["value"]
    rows = np.arange(len(DESIGNS))
    with canvas(1, len(STATISTICS), height=2.7, sharey=True, sharex=True) as (figure, panels):
        for panel, (key, title) in zip(panels, STATISTICS.items(), strict=True):
            distributions = [lookup(draws, f"{design} {key}").distribution for design in DESIGNS]
            for tail, width, label in ((0.005, 1.2, "Central 99%"), (0.25, 5, "Central 50%")):
                low, high = (
                    [distribution.quantile(level)[0] for distribution in distributions]
                    for level in (tail, 1 - tail)
                )
                panel.hlines(rows, low, high, color=COLOURS[0], linewidth=width, label=label)
            marks = [printed[f"z01.simulated.{design}.{key}"] for design in DESIGNS]
            panel.plot(
                marks, rows, linestyle="", marker="x", color=COLOURS[1], label="Printed draw"
            )
            panel.set(title=title, xscale="log", xlabel="Statistic", ylim=(len(rows) - 0.5, -0.5))
            panel.set_xticks([0.1, 1, 10], ["0.1", "1", "10"])
            panel.minorticks_off()
        panels[0].set_yticks(rows, DESIGNS.values())
    return figure


def forward_data(forward_paths: pd.DataFrame) -> Figure:
    titles = {"differences": "Change in the spot rate", "ar1": "Forward discount"}
    return _by_case(forward_paths, titles, {"Percent a month": _outcome})


def forward_rolling24(forward_paths: pd.DataFrame) -> Figure:
    return _by_case(forward_paths, _REGRESSIONS, _estimates("rolling24"))


def forward_rolling48(forward_paths: pd.DataFrame) -> Figure:
    return _by_case(forward_paths, _REGRESSIONS, _estimates("rolling48"))


def forward_recursive(forward_paths: pd.DataFrame) -> Figure:
    return _by_case(forward_paths, _REGRESSIONS, _estimates("recursive") | {"Wald, 2F": _wald})


def forward_cusum(forward_paths: pd.DataFrame) -> Figure:
    return _by_case(forward_paths, _REGRESSIONS, _CUSUMS)


def discount_regimes(break_dates: pd.DataFrame, break_fits: pd.DataFrame) -> Figure:
    models = break_fits.columns[1:]
    with canvas(len(models), height=5.0, sharex=True) as (figure, panels):
        for panel, model in zip(panels, models, strict=True):
            dates = break_dates.loc[break_dates["case"] == model, ["low", "break", "high"]].map(
                pd.Period
            )
            fit_with_breaks(panel, break_fits["y"], break_fits[model], dates)
            panel.set(title=model, ylabel="Percent a month")
    return figure


def discount_levels(break_fits: pd.DataFrame) -> Figure:
    with canvas(height=2.7) as (figure, [panel]):
        data_line(panel, break_fits["y"], "Forward discount")
        line(panel, break_fits["Mean"], "Its mean between the estimated breaks", linewidth=2)
        panel.set_ylabel("Percent a month")
    return figure


def drifting_coefficients(tvp_paths: pd.DataFrame) -> Figure:
    parts = (tvp_paths.filter(regex=f"^{name} ") for name in ("smoothed", "se", "filtered"))
    return coefficient_paths(*(part.set_axis(["Intercept", "Slope"], axis=1) for part in parts))


def date_errors(dates: pd.DataFrame) -> Figure:
    found, errors = shares(dates), range(-10, 11)
    designs = list(MEANS)[:2]
    with canvas(len(designs), 3, height=4.0, sharex=True, sharey="row") as (figure, panels):
        for position, panel in enumerate(panels):
            design, which = designs[position // 3], f"break {position % 3 + 1}"
            for method in METHODS:
                panel.plot(
                    found[design, method, which].reindex(errors, fill_value=0),
                    label=method.capitalize(),
                )
            panel.set(title=f"Design {design}, {which}", xlabel="Error in the date", ylabel="Share")
            panel.label_outer()
    return figure
