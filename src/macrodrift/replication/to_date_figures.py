"""The updated edition's pictures of a statistic as the sample grows, and on each vintage."""

import textwrap

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from macrodrift.methods.drawing.style import canvas, line, times

_SAMPLES = {
    " then": "The paper's sample",
    " now": "All data in the vintage",
    "": "The paper's sample",
}

_SMALLEST_PVALUE = 0.001
_TICKS = (0.001, 0.01, 0.05, 0.1, 0.5, 1)
# In characters: a longer line runs past the top of the figure.
_LABEL_WIDTH = 24


def deciding_statistics(by_end: pd.DataFrame) -> Figure:
    findings = list(by_end.groupby("finding", sort=False))
    with canvas(1, len(findings), 2.7) as (figure, panels):
        for panel, (topic, path) in zip(panels, findings, strict=True):
            _draw(panel, path.set_axis(pd.PeriodIndex([pd.Period(str(e)) for e in path["end"]])))
            panel.set(title=f"Testing: {topic}", xlabel="The sample's end")
    return figure


def _draw(panel: Axes, path: pd.DataFrame) -> None:
    about, values = path.iloc[0], path[["value"]].astype(float)
    if about["logarithmic"]:
        values = values.clip(lower=_SMALLEST_PVALUE)
        panel.set_yscale("log")
        panel.set_yticks(_TICKS, ["≤ 0.001", *(f"{tick:g}" for tick in _TICKS[1:])])
        least = min(values.min().min(), about["threshold"])
        panel.set_ylim(0.8 * max(tick for tick in _TICKS if tick <= least), 1)
        panel.minorticks_off()
    line(panel, values["value"], "The statistic", linewidth=1.8)
    if about["threshold"]:
        panel.axhline(
            about["threshold"], color="black", lw=0.8, ls=":", label="Critical value for one test"
        )
    x = times(path.index)
    then = path.index == pd.Period(str(about["paper_end"])).asfreq(path.index.freq, "E")
    label = "The paper's years" if then.any() else None
    panel.plot(x[then], values["value"][then], "ko", ms=4, label=label)
    panel.set_ylabel(textwrap.fill(about["statistic"], _LABEL_WIDTH))


def vintage_panels(estimates: pd.DataFrame, labels: dict[str, str]) -> Figure:
    """A panel for each estimate. A vintage that could not be used leaves a gap."""
    estimates = estimates.reindex(pd.period_range(estimates.index[0], estimates.index[-1]))
    with canvas(len(labels), height=0.9 + 1.5 * len(labels), sharex=True) as (figure, panels):
        for panel, (name, unit) in zip(panels, labels.items(), strict=True):
            for suffix, label in _SAMPLES.items():
                if name + suffix in estimates:
                    line(
                        panel,
                        estimates[name + suffix],
                        label,
                        marker=".",
                        markersize=3,
                        linewidth=0.9,
                    )
            panel.set_ylabel(unit)
        panels[-1].set_xlabel("Vintage")
    return figure
