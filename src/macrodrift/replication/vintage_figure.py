"""The layout that both vintage studies share."""

import pandas as pd
from matplotlib.figure import Figure

from macrodrift.methods.drawing.style import canvas, line

_SAMPLES = {
    " then": "The paper's sample",
    " now": "All data in the vintage",
    "": "The paper's sample",
}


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
