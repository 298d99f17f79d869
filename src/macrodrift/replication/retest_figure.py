"""The deciding statistic of each finding, as the sample grows."""

import textwrap

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from macrodrift.methods.drawing.style import COLOURS, GREY, canvas, line, times

_SMALLEST_PVALUE = 0.001
_TICKS = (0.001, 0.01, 0.05, 0.1, 0.5, 1)
# In characters: a longer line runs past the top of the figure.
_LABEL_WIDTH = 24


def deciding_statistics(by_end: pd.DataFrame) -> Figure:
    findings = list(by_end.groupby("finding", sort=False))
    with canvas(1, len(findings), 2.7) as (figure, panels):
        for panel, (topic, path) in zip(panels, findings, strict=True):
            _draw(panel, path.set_axis(pd.PeriodIndex([pd.Period(str(e)) for e in path["end"]])))
            panel.set(title=topic, xlabel="The sample's end")
    return figure


def _draw(panel: Axes, path: pd.DataFrame) -> None:
    about, values = path.iloc[0], path[["value", "nothing_omitted"]].astype(float)
    if about["logarithmic"]:
        values = values.clip(lower=_SMALLEST_PVALUE)
        panel.set_yscale("log")
        panel.set_yticks(_TICKS, ["≤ 0.001", *(f"{tick:g}" for tick in _TICKS[1:])])
        least = min(values.min().min(), about["threshold"])
        panel.set_ylim(0.8 * max(tick for tick in _TICKS if tick <= least), 1)
        panel.minorticks_off()
    line(panel, values["value"], "Deciding statistic", linewidth=1.8)
    if values["nothing_omitted"].notna().any():
        line(panel, values["nothing_omitted"], "Nothing omitted", color=GREY)
    if about["threshold"]:
        panel.axhline(about["threshold"], color="black", lw=0.8, ls=":", label="Threshold")
    x = times(path.index)
    then = path.index == pd.Period(str(about["paper_end"]))
    panel.plot(x[then], values["value"][then], "ko", ms=4, label="The paper's years", clip_on=False)
    if not path["holds"].all():
        # Each end's answer is shaded up to the next end.
        edges = np.column_stack([x, np.append(x[1:], x[-1] + np.diff(x[-2:]).sum())]).ravel()
        panel.fill_between(
            *(edges, 0, 1, np.repeat(~path["holds"].to_numpy(), 2)),
            transform=panel.get_xaxis_transform(),
            color=COLOURS[1],
            alpha=0.15,
            linewidth=0,
            label="The finding fails",
        )
    panel.set_ylabel(textwrap.fill(about["statistic"], _LABEL_WIDTH))
