"""The figures of McCulloch (2005), and ours beside them. Bands are ± one standard error."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from macrodrift.methods.drawing.style import band, canvas, data_line, limit_view, line, zero_line
from macrodrift.papers.mc05.forecasts import once_a_decade

_RATE, _INFLATION = "Percent of the labour force", "Percent a year"
# The first estimates rest on a handful of observations and would dwarf the rest.
_SETTLING = 0.06


@contextmanager
def _chart(unit: str, zoom: bool = False) -> Iterator[tuple[Figure, Axes]]:
    with canvas(height=2.7) as (figure, [panel]):
        yield figure, panel
        panel.set_ylabel(unit)
        if zoom:
            limit_view(panel, _SETTLING)


def _series(values: pd.Series, unit: str, zero: bool = False) -> Figure:
    with _chart(unit) as (figure, panel):
        line(panel, values, linewidth=0.6 if zero else 1.1)
        if zero:
            zero_line(panel)
    return figure


def _lines(
    paths: pd.DataFrame, labels: dict[str, str], unit: str, bands: bool = False, noisy: str = ""
) -> Figure:
    """The path named `noisy` is kept in the background."""
    with _chart(unit, zoom=True) as (figure, panel):
        for name, label in labels.items():
            if bands:
                band(panel, paths[name], paths[f"{name} se"], label)
            elif name == noisy:
                data_line(panel, paths[name], label)
            else:
                line(panel, paths[name], label, linewidth=1.0)
        zero_line(panel)
    return figure


def _coefficients(paths: pd.DataFrame, kind: str, suffix: str = "") -> dict[str, str]:
    lags = paths.filter(regex=rf"^{kind} lag\d+$").shape[1]
    names = {"const": "Intercept"} | {f"lag{lag}": f"Lag {lag}" for lag in range(1, lags + 1)}
    return {f"{kind} {name}{suffix}": label for name, label in names.items()}


def _long_run(paths: pd.DataFrame, kind: str, data: str, label: str, unit: str) -> Figure:
    with _chart(unit) as (figure, panel):
        data_line(panel, paths["y"], data)
        panel.set_ylim(min(0, panel.get_ylim()[0]), panel.get_ylim()[1] + 1)
        band(panel, paths[f"{kind} mean"], paths[f"{kind} mean se"], label)
    return figure


def figure1(unemployment_paths: pd.DataFrame) -> Figure:
    return _series(unemployment_paths["y"], _RATE)


def figure2(unemployment_paths: pd.DataFrame) -> Figure:
    return _lines(
        unemployment_paths, _coefficients(unemployment_paths, "filtered"), "Coefficient", True
    )


def figure3(unemployment_paths: pd.DataFrame) -> Figure:
    labels = _coefficients(unemployment_paths, "filtered", " se")
    return _lines(unemployment_paths, labels, "Standard error")


def figure4(unemployment_paths: pd.DataFrame) -> Figure:
    labels = {"filtered const": "Intercept", "filtered sum": "Sum of the lags"}
    return _lines(unemployment_paths, labels, "Coefficient", bands=True)


def figure5(unemployment_paths: pd.DataFrame) -> Figure:
    return _long_run(
        unemployment_paths, "filtered", "Unemployment", "Natural rate, filtered", _RATE
    )


def figure6(unemployment_paths: pd.DataFrame) -> Figure:
    return _series(unemployment_paths["error"], "Percentage points", zero=True)


def figure7(unemployment_paths: pd.DataFrame) -> Figure:
    return _lines(
        unemployment_paths, _coefficients(unemployment_paths, "smoothed"), "Coefficient", True
    )


def figure8(unemployment_paths: pd.DataFrame) -> Figure:
    return _long_run(
        unemployment_paths, "smoothed", "Unemployment", "Natural rate, smoothed", _RATE
    )


def figure9(unemployment_paths: pd.DataFrame) -> Figure:
    with _chart(_RATE) as (figure, panel):
        data_line(panel, unemployment_paths["y"], "Unemployment")
        panel.set_ylim(0, panel.get_ylim()[1] + 1)
        for kind in ("filtered", "smoothed"):
            line(panel, unemployment_paths[f"{kind} mean"], f"Natural rate, {kind}")
    return figure


def natural_rate_gap(unemployment_paths: pd.DataFrame) -> Figure:
    paths = unemployment_paths
    with canvas(1, 2, height=2.9, sharey=True) as (figure, panels):
        for panel, kind in zip(panels, ("filtered", "smoothed"), strict=True):
            delta = (paths["y"] - paths[f"{kind} mean"]) / paths[f"{kind} mean se"]
            data_line(panel, delta, "Delta method")
            line(panel, paths[f"{kind} excess"], "Linear restriction")
            for level in (-1.96, 1.96):
                zero_line(panel, level)
            panel.set(title=f"Against the {kind} natural rate", ylim=(-6, 6))
        panels[0].set_ylabel("t-ratio")
    return figure


def figure10(inflation_paths: pd.DataFrame) -> Figure:
    with _chart("Price index, log scale") as (figure, panel):
        for name in ("CPI-UX", "CPI-U"):
            line(panel, inflation_paths[name], name)
        panel.set_yscale("log")
        panel.yaxis.set_major_formatter("{x:g}")
        panel.yaxis.set_minor_formatter(lambda x, _: f"{x:g}" if f"{x:e}"[0] in "25" else "")
    return figure


def figure11(inflation_paths: pd.DataFrame) -> Figure:
    return _series(inflation_paths["y"], _INFLATION, zero=True)


def figure12(inflation_paths: pd.DataFrame) -> Figure:
    months = inflation_paths.loc[:, "Jan":"Dec"]
    with canvas(2, 2, height=4.6, sharex=True, sharey=True) as (figure, panels):
        for quarter, panel in enumerate(panels):
            names = months.columns[3 * quarter : 3 * quarter + 3]
            for name, place in zip(names, ("First", "Second", "Third"), strict=True):
                line(panel, months[name].iloc[int(_SETTLING * len(months)) :], f"{place} month")
            zero_line(panel)
            panel.set(title=", ".join(names), ylabel="" if quarter % 2 else _INFLATION)
    return figure


def figure13(inflation_paths: pd.DataFrame) -> Figure:
    names = inflation_paths.filter(regex=r"^INF\d+$")
    return _lines(inflation_paths, {name: name for name in names}, "Coefficient")


def figure14(inflation_paths: pd.DataFrame) -> Figure:
    chosen = once_a_decade(inflation_paths.filter(regex=r"^lag \d+$"))
    with canvas(1, 2, height=3.0, sharey=True) as (figure, panels):
        for position, (date, row) in enumerate(chosen.iterrows()):
            panel = panels[2 * position // len(chosen)]
            panel.plot(np.arange(1, len(row) + 1), row.to_numpy(), label=str(date))
        for panel in panels:
            zero_line(panel)
            panel.set_xlabel("Lag in months")
            panel.legend()
        panels[0].set_ylabel("Net coefficient")
    return figure


def figure15(inflation_paths: pd.DataFrame) -> Figure:
    labels = {f"lag {lag}": f"Lag {lag}" for lag in (1, 2, 4, 7, 13)}
    return _lines(inflation_paths, labels, "Net coefficient")


def figure16(inflation_paths: pd.DataFrame) -> Figure:
    return _lines(inflation_paths, {"INF24": "INF24"}, "Coefficient on INF24", bands=True)


def figure17(inflation_paths: pd.DataFrame) -> Figure:
    labels = {"intercept": "Adjusted intercept, percent a year", "sum": "Sum of the lags"}
    return _lines(inflation_paths, labels, "Coefficient")


def figure18(inflation_paths: pd.DataFrame) -> Figure:
    labels = {"as described": "One month ahead", "long run": "Long run"}
    return _lines(inflation_paths, labels, _INFLATION, noisy="as described")


def figure19(inflation_paths: pd.DataFrame) -> Figure:
    return _series(inflation_paths["error"], _INFLATION, zero=True)


def horizons(inflation_paths: pd.DataFrame) -> Figure:
    labels = {
        name: f"Month {name.split()[1]} ahead" for name in inflation_paths.filter(like="horizon")
    }
    return _lines(inflation_paths, labels, _INFLATION, noisy=next(iter(labels)))


def garch(unemployment_paths: pd.DataFrame, inflation_paths: pd.DataFrame) -> Figure:
    both = {"Unemployment": unemployment_paths, "Inflation": inflation_paths}
    with canvas(2, 2, height=4.2, sharex="col") as (figure, panels):
        for column, (name, paths) in enumerate(both.items()):
            line(panels[column], paths["garch sigma"], linewidth=0.9)
            line(panels[2 + column], paths["garch error"], linewidth=0.5)
            panels[column].set(title=name, ylim=(0, None))
        panels[0].set_ylabel("Standard deviation, points")
        panels[2].set_ylabel("Standardised error")
    return figure


def gdp_growth(growth_paths: pd.DataFrame) -> Figure:
    return _long_run(growth_paths, "filtered", "Growth", "Long-run growth, filtered", _INFLATION)
