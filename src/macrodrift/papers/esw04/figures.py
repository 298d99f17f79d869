"""The figures of Eliasz, Stock and Watson (2004)."""

import pandas as pd
from matplotlib.figure import Figure

from macrodrift.data.series import five_year_average
from macrodrift.methods.drawing.charts import series_with_trends
from macrodrift.methods.drawing.style import ENVELOPE, canvas, line
from macrodrift.papers.esw04.design import POWER_SERIES
from macrodrift.papers.esw04.power import curve


def _power_panels(
    panels_by_k: dict[int, dict[str, pd.Series]], columns: int, benchmark: str
) -> Figure:
    """The curve named `benchmark` is drawn wide and grey behind the others."""
    rows = len(panels_by_k) // columns
    height = 0.9 + 1.9 * rows
    with canvas(rows, columns, height, sharex=True, sharey=True) as (figure, panels):
        for panel, (k, curves) in zip(panels, panels_by_k.items(), strict=True):
            for name, rates in curves.items():
                panel.plot(rates, label=name, **(ENVELOPE if name == benchmark else {}))
            panel.set(
                title=f"k = {k}", xlabel="g = Tγ", ylabel="Power at the 5% level", xlim=(0, 30)
            )
            panel.label_outer()
    return figure


def figure1(curves: pd.DataFrame) -> Figure:
    names = {"B": "Envelope", "sup": "sup", "trace": "trace"}
    panels = {
        k: {label: curve(curves, k, test) for test, label in names.items()} for k in POWER_SERIES
    }
    return _power_panels(panels, 2, "Envelope")


def figure2(curves: pd.DataFrame) -> Figure:
    panels = {
        k: {"Envelope": curve(curves, k, "B")}
        | {test: curve(curves, k, test, "fixed") for test in ("B", "sup", "trace")}
        for k in POWER_SERIES[1:]
    }
    return _power_panels(panels, 3, "Envelope")


def figure3(curves: pd.DataFrame) -> Figure:
    single = curve(curves, 1, "B")
    directed = {
        f"|S′P| = {share}": single.set_axis(single.index / share) for share in (1.0, 0.9, 0.7, 0.5)
    }
    return _power_panels(
        {k: {"Invariant": curve(curves, k, "B")} | directed for k in (5, 10)}, 2, "Invariant"
    )


def figure4(growth: pd.DataFrame, trends: pd.DataFrame) -> Figure:
    return series_with_trends(growth, trends, "Percent a year")


def slowdown(growth: pd.DataFrame, trends: pd.DataFrame) -> Figure:
    """Figure 4 for a newcomer. The countries' trends differ only by a constant."""
    with canvas(height=2.8) as (figure, [panel]):
        for country in growth:
            line(panel, five_year_average(growth[country]), country, linewidth=1.1)
        line(
            panel, trends.mean(axis=1), "Common trend", color="black", linestyle="-", linewidth=2.4
        )
        panel.set(title="Growth per head, five-year averages", ylabel="Percent a year")
    return figure
