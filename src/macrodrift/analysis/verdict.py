"""The section that opens an analysis, and why a later one may disagree with it."""

import math

import numpy as np
import pandas as pd

from macrodrift.analysis.output import Section
from macrodrift.analysis.treatment import Treatment
from macrodrift.methods.diagnosis.result import Diagnosis
from macrodrift.methods.diagnosis.summary import notes, opening, regimes
from macrodrift.methods.results.text import joined

_MANY_GAPS = 0.01
_ROWS, _COLUMNS, _MARGIN = 9, 84, 10


def verdict_section(treatment: Treatment, found: Diagnosis) -> Section:
    figure = found.plot()
    figure.axes[0].set_ylabel(treatment.data.unit)
    fields = {
        "changed": found.changed,
        "pvalue": found.pvalue,
        "kind": found.kind,
        "breaks": " ".join(map(str, found.breaks)),
        "detectable": found.detectable,
        "variance_breaks": " ".join(map(str, found.variance_breaks)),
        "variance_pvalue": found.variance_pvalue,
        "outliers": " ".join(map(str, found.outliers)),
        "seasonal": found.seasonal,
        "ar": found.ar,
        "near_unit_root": found.near_unit_root,
        "latest_pvalue": found.latest.pvalue if found.latest else math.nan,
    }
    records = {
        "verdict": pd.Series(fields, dtype=object).to_frame("value"),
        "change": found.change(),
    }
    if found.breaks:
        records["dates"] = found.intervals().astype(str)
    # One mean for a sample that merely passed the test would look surer than the path does.
    shown = found.kind in ("break", "unclear") and not found.near_unit_root
    if found.kind == "stable" and not found.near_unit_root:
        records["regimes"] = regimes(found)
    advice = "The series looks integrated or trending: try --transform growth or --transform diff."
    differenced = treatment.options.transform in ("diff", "growth")
    return Section(
        "diagnosis",
        "Verdict",
        " ".join(opening(found)),
        {"regimes": regimes(found)} if shown else {},
        found.path,
        figure,
        "The data, with what changed and what was set aside.",
        sketch=sketch(found, with_mean=treatment.data.X is None and not found._trending),
        notes=[
            *[advice] * (found.near_unit_root and not differenced),
            *notes(found),
            _below(treatment),
        ],
        records=records,
    )


def _below(treatment: Treatment) -> str:
    steps = ["leave the outliers out"] if treatment.outliers else []
    steps += ["remove the seasonal means"] if treatment.seasonal else []
    steps += [
        f"allow for AR({treatment.ar}) errors"
        if treatment.ar
        else "take the errors to be independent"
    ]
    flags = _overriding_flags(treatment)
    asked = f" With {joined(flags)}, that is not what the verdict did." if flags else ""
    return f"The sections below give the textbook methods. They {joined(steps)}.{asked}"


def _overriding_flags(treatment: Treatment) -> list[str]:
    found, options = treatment.verdict, treatment.options
    if found is None:
        return []
    overriding = {
        f"--ar {options.ar}": treatment.ar != found.ar,
        "--keep-outliers": options.keep_outliers and found.outliers,
        "--keep-seasons": options.keep_seasons and found.seasonal,
    }
    return [flag for flag, applies in overriding.items() if applies]


def disagreement(
    treatment: Treatment, finds_change: bool, *, too_often: str = "", too_seldom: str = ""
) -> list[str]:
    """A note if a method disagrees with the verdict. The last two are that method's own failings."""
    found = treatment.verdict
    if found is None:
        return []
    if found.near_unit_root:
        return ["Do not rely on this: it assumes errors with no trend and far from a unit root."]
    if finds_change == found.changed:
        return []
    causes = [f"it follows {joined(flags)}"] if (flags := _overriding_flags(treatment)) else []
    if own := (too_often if finds_change else too_seldom):
        causes.append(own)
    if treatment.data.y.isna().mean() > _MANY_GAPS:
        causes.append("it treats the gaps in its own way")
    causes = causes or ["it looks for one kind of change, where the verdict weighs several"]
    return [
        f"This finds {'change' if finds_change else 'no change'}, unlike the verdict. "
        f"The likely cause{'s are' if causes[1:] else ' is'} that {', and that '.join(causes)}."
    ]


def one_variance(treatment: Treatment) -> str:
    moved = treatment.verdict and treatment.verdict.variance_breaks
    return "it assumes one variance, and the variance changed" if moved else ""


def sketch(found: Diagnosis, with_mean: bool) -> str:
    """The verdict's picture in characters, for a console."""
    data = found.cleaned
    width, low, high = min(_COLUMNS, len(data)), data.min(), data.max()
    columns = np.arange(len(data)) * width // len(data)
    cells = np.full((_ROWS, width), " ")

    def draw(values: np.ndarray, mark: str) -> None:
        known = ~np.isnan(values)
        depths = np.clip((high - values[known]) / (high - low), 0, 1)
        cells[np.rint(depths * (_ROWS - 1)).astype(int), columns[known]] = mark

    draw(data.to_numpy(), ".")
    if with_mean:
        draw(found.path["const"].to_numpy(), "=")
    marks = np.full(width, "-")
    breaks = found.breaks if found.kind == "break" else []
    events = {"v": found.variance_breaks, "x": found.outliers, "B": breaks}
    for mark, dates in events.items():
        marks[columns[data.index.isin(dates)]] = mark
    names = {"v": "volatility changes", "x": "set aside", "B": "break"}
    key = [
        ". data",
        *(["= mean"] if with_mean else []),
        *(f"{m} {names[m]}" for m in events if events[m]),
    ]
    scale = [f"{high:.4g}", *[""] * (_ROWS - 2), f"{low:.4g}"]
    lines = [f"{value:>{_MARGIN}} |{''.join(row)}" for value, row in zip(scale, cells, strict=True)]
    first, last, indent = str(data.index[0]), str(data.index[-1]), " " * (_MARGIN + 2)
    lines += [
        f"{indent[1:]}+{''.join(marks)}",
        f"{indent}{first} {last:>{max(width - len(first) - 1, 0)}}",
    ]
    return "\n".join(line.rstrip() for line in [*lines, indent + "   ".join(key)])
