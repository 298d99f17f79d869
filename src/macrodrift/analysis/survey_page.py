"""`analyze --all`: every series of a file, as a page that can be sorted and filtered, and as CSV."""

import warnings
from argparse import Namespace
from contextlib import suppress
from html import escape

import numpy as np
import pandas as pd

import macrodrift as md
from macrodrift.analysis.output import embedded
from macrodrift.analysis.prepare import UNITS, transformed
from macrodrift.data.reading.table import NoCodes
from macrodrift.data.series import between_dates, omitted
from macrodrift.errors import InputError, InputWarning, readable
from macrodrift.methods.diagnosis.survey import Survey
from macrodrift.methods.results.text import pvalue_text
from macrodrift.pipeline.figure_files import figure_bytes
from macrodrift.pipeline.files import inert
from macrodrift.report import html
from macrodrift.report.markup import fill, parse, template

_KINDS = {"stable": "no clear change", "unclear": "break or drift"}


def _table(options: Namespace) -> tuple[pd.DataFrame, str]:
    """The file's series, and what was done to them."""
    asked = {key: getattr(options, key) for key in ("decimal", "frequency", "how", "sheet")}
    if options.transform is None:
        with suppress(NoCodes):
            return md.read_table(options.file, transform=True, **asked), "by the file's own codes"
    table, transform = md.read_table(options.file, **asked), options.transform or "level"
    for name in table:
        try:
            table[name] = transformed(table[name], transform)
        except InputError as error:
            table[name], table.attrs["problems"][name] = np.nan, str(error)
    return table, UNITS[transform]


def survey_files(options: Namespace) -> tuple[str, dict[str, str]]:
    """The console's text, and the files by name."""
    with warnings.catch_warnings(record=True, action="always", category=InputWarning) as caught:
        table, unit = _table(options)
    chosen = between_dates(table, options.start, options.end).copy()
    chosen.loc[omitted(chosen.index, options.omit)] = np.nan
    chosen.attrs, name = table.attrs, readable(options.file.name)
    found, notices = md.survey(chosen), [str(own.message) for own in caught]
    about = f"Every series of {name} ({unit}), {chosen.index[0]} to {chosen.index[-1]}."
    prose = parse(
        fill("survey.md", {"about": about, "said": found._sentences(), "notices": notices})
    )
    blocks = {"years": embedded(figure_bytes(found.plot(), "svg"))}
    rows = template("survey.html", rows="\n".join(_row(found, own) for own in found.table.index))
    dates = {key: found.table[key].map(_dates) for key in ("breaks", "variance_breaks")}
    numbers = inert(found.table.assign(**dates).rename_axis("series").reset_index())
    return "\n\n".join([about, str(found), *(f"Warning: {text}" for text in notices)]), {
        "index.html": html.page(prose, blocks, f"Slow change in {name}", after=rows),
        "survey.csv": numbers.to_csv(index=False, lineterminator="\n"),
    }


def _dates(dates: list[object]) -> str:
    return " ".join(map(str, dates))


def _row(found: Survey, name: str) -> str:
    row = found.table.loc[name]

    def cell(text: str, key: object = "") -> str:
        return f'<td data-key="{escape(str(key))}">{escape(text)}</td>'

    if row["problem"]:
        return f'<tr>{cell(name)}{cell("not tested")}<td colspan="6">{escape(row["problem"])}</td></tr>'
    now = "change of " if row["tested"] == "changes" else ""
    now += f"{row['now']:.3g} ({row['now low']:.3g} to {row['now high']:.3g})"
    kind = "short episode" if row["temporary"] else _KINDS.get(row["kind"], row["kind"])
    cells = [
        cell(name),
        cell(f"{kind}, in its changes" if row["tested"] == "changes" else kind),
        f'<td><details><summary aria-label="Enlarge">{_picture(found, name)}</summary></details></td>',
        cell(pvalue_text(row["qvalue"]), row["qvalue"]),
        cell(_dates(row["breaks"])),
        cell(_dates(row["variance_breaks"])),
        cell(now.replace("-", "−").replace("e−", "e-"), row["now"]),
        cell(f"{row['first']} to {row['last']}"),
    ]
    return f"<tr>{''.join(cells)}</tr>"


def _picture(found: Survey, name: str) -> str:
    """The data and their mean. The scale leaves out the extremes, which would flatten the rest."""
    data = found.tested(name)
    low, high = data.quantile([0.02, 0.98])
    spread = (high - low) or data.max() - data.min()

    def line(values: pd.Series, kind: str) -> str:
        heights = (90 - 80 * (values.to_numpy(float) - low) / spread).clip(0, 100)
        points = " ".join(f"{x},{y:.0f}" for x, y in enumerate(heights) if not np.isnan(y))
        return f'<polyline class="{kind}" points="{points}"/>'

    lines = line(data, "data") + line(found.paths[name].reindex(data.index), "mean")
    return f'<svg viewBox="0 0 {len(data)} 100" preserveAspectRatio="none" role="img">{lines}</svg>'
