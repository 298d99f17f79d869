"""The pictures of the economy today."""

import math

import pandas as pd
from matplotlib.figure import Figure

from macrodrift.methods.drawing.charts import breaks_by_year
from macrodrift.methods.drawing.style import COLOURS, canvas, line, named_band, zero_line
from macrodrift.replication.wording import decimals


def standing(paths: pd.DataFrame) -> Figure:
    groups = list(paths.groupby("name", sort=False))
    rows = math.ceil(len(groups) / 3)
    with canvas(rows, 3, 0.4 + 1.55 * rows, len(groups)) as (figure, panels):
        for panel, (name, own) in zip(panels, groups, strict=True):
            own = own.set_axis(pd.PeriodIndex([pd.Period(str(date)) for date in own["date"]]))
            band = own.rename(columns={"low": "value low", "high": "value high"})
            named_band(panel, band, "value", "Our estimate and its 95% band")
            if "other" in own and own["other"].count():
                who = own["who"].iloc[0]
                line(
                    panel, own["other"], who, linewidth=1.0, color=COLOURS[1 if who == "CBO" else 2]
                )
            if own["low"].min() < 0:
                zero_line(panel)
            value, low, high = (decimals(own[key].iloc[-1], 1) for key in ("value", "low", "high"))
            panel.set_title(f"{name}\n{own.index[-1]}: {value}% ({low} to {high})", fontsize=7.5)
            panel.set_xlabel("")
    return figure


def real_time(gaps: pd.DataFrame) -> Figure:
    shown = gaps.loc[min(gaps["then ours"].first_valid_index(), gaps.index[-80:][0]) :]
    with canvas(height=2.7) as (figure, [panel]):
        line(panel, shown["now ours"], "As it looks today")
        line(
            panel,
            shown["then ours"],
            "As it looked at the time",
            marker=".",
            markersize=3,
            linewidth=0.7,
        )
        zero_line(panel)
        panel.set_ylabel("Output gap, percent")
    return figure


def break_years(common_dates: pd.DataFrame) -> Figure:
    return breaks_by_year(common_dates.set_index("year"))
