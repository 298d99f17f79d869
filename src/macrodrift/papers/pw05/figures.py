"""The figures of Perron and Wada (2005). Grey bars are NBER recessions."""

import pandas as pd
from matplotlib.figure import Figure

from macrodrift.methods.drawing.style import canvas, data_line, fan, line, shade, times, zero_line
from macrodrift.papers.pw05.results import estimates_of
from macrodrift.replication.to_date_figures import vintage_panels

_LEVEL, _CYCLE = "100 × log GDP", "Percent of trend"


def _decompositions(
    y: pd.Series, rows: dict[str, tuple[pd.Series, pd.Series]], recessions: pd.DataFrame
) -> Figure:
    """Each row's trend on the left and its cycle on the right."""
    height = 0.7 + 1.75 * len(rows)
    with canvas(len(rows), 2, height, sharex=True, sharey="col") as (figure, panels):
        for (name, (trend, cycle)), left, right in zip(
            rows.items(), panels[::2], panels[1::2], strict=True
        ):
            data_line(left, y, "Data")
            line(left, trend, "Estimate", linewidth=1.0)
            line(right, cycle)
            zero_line(right)
            left.set(title=f"{name}: trend", ylabel=_LEVEL)
            right.set(title=f"{name}: cycle", ylabel=_CYCLE)
            shade(right, recessions)
    return figure


def _fitted(components: pd.DataFrame, recessions: pd.DataFrame, titles: dict[str, str]) -> Figure:
    rows = {t: (components[f"{n} trend"], components[f"{n} cycle"]) for n, t in titles.items()}
    return _decompositions(components["y"], rows, recessions)


def figure1(components: pd.DataFrame, recessions: pd.DataFrame) -> Figure:
    titles = {"UC0": "UC0", "ARIMA": "Beveridge–Nelson", "Random slope": "Random slope"}
    return _fitted(components, recessions, titles)


def figure2(components: pd.DataFrame, recessions: pd.DataFrame) -> Figure:
    return _fitted(components, recessions, {name: name for name in ("UC073", "UCUR73", "ARIMA73")})


def figure3(mixture_components: pd.DataFrame, recessions: pd.DataFrame) -> Figure:
    titles = {"Mixture": "Filtered", "Mixture smoothed": "Smoothed"}
    return _fitted(mixture_components, recessions, titles)


def figure4(slopes: pd.DataFrame, slopes_2004: pd.DataFrame) -> Figure:
    with canvas() as (figure, [panel]):
        fan(panel, slopes.filter(like="quantile"))
        panel.lines[0].set(label="The paper's route", linewidth=1.8)
        line(panel, slopes["exact"], "Exact likelihood")
        line(panel, slopes_2004["collapsed"], "The paper's route, data to 2004Q2")
        panel.set_ylabel("Trend growth, percent a quarter")
    return figure


def agreement(components: pd.DataFrame, recessions: pd.DataFrame, break_date: str) -> Figure:
    titles = {"": "With constant trend growth", "73": f"With one change, after {break_date}"}
    with canvas(1, 2, 2.9, sharey=True) as (figure, panels):
        for (suffix, title), panel in zip(titles.items(), panels, strict=True):
            line(panel, components[f"UC0{suffix} cycle"], "Unobserved components", linewidth=2.2)
            line(
                panel,
                components[f"ARIMA{suffix} cycle"],
                "Beveridge–Nelson",
                linestyle="-",
                linewidth=1,
            )
            zero_line(panel)
            shade(panel, recessions)
            panel.set_title(title, fontsize=11)
        panels[0].set_ylabel("Business cycle, percent of trend")
    return figure


def _beside_uc073(
    name: str, cycles: pd.DataFrame, components: pd.DataFrame, recessions: pd.DataFrame
) -> Figure:
    with canvas(height=2.8) as (figure, [panel]):
        line(panel, cycles[name], name)
        line(panel, components["UC073 cycle"], "UC073", linewidth=0.9)
        zero_line(panel)
        shade(panel, recessions)
        panel.set_ylabel(_CYCLE)
    return figure


def figure5(cycles: pd.DataFrame, components: pd.DataFrame, recessions: pd.DataFrame) -> Figure:
    return _beside_uc073("HP 1,600", cycles, components, recessions)


def figure6(cycles: pd.DataFrame, components: pd.DataFrame, recessions: pd.DataFrame) -> Figure:
    return _beside_uc073("Baxter–King", cycles, components, recessions)


def figure7(cycles: pd.DataFrame, recessions: pd.DataFrame) -> Figure:
    y, cycle = cycles["y"], cycles["HP 800,000"]
    return _decompositions(y, {"HP 800,000": (y - cycle, cycle)}, recessions)


def break_dates(profile: pd.DataFrame, fits: pd.DataFrame, break_date: str) -> Figure:
    unbroken = estimates_of(fits).loc["loglike"]
    with canvas(2, height=4.2, sharex=True, height_ratios=[2, 1]) as (figure, [top, bottom]):
        for model in ("UC0", "ARIMA"):
            line(top, profile[model] - unbroken[model], model)
        line(bottom, profile["sigma_trend"])
        for panel in (top, bottom):
            year = times(pd.PeriodIndex([break_date], freq="Q"))[0]
            panel.axvline(year, color="black", linewidth=0.5, linestyle="-")
        top.set_ylabel("Gain in log-likelihood")
        bottom.set(ylabel="UC0's trend shock,\nstandard deviation", xlabel="Break date")
    return figure


def vintages(by_vintage: pd.DataFrame) -> Figure:
    labels = {
        "sigma": "Trend shock's standard\ndeviation, percent",
        "fall": "Fall in growth,\npercent a year",
        "theta": "MA coefficient",
    }
    return vintage_panels(by_vintage, labels)
