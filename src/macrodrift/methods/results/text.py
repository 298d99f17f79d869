"""A summary is lines and tables. Here they become plain text, HTML or LaTeX."""

import math
import re
from collections.abc import Sequence
from html import escape
from typing import Any, TypeAlias

import pandas as pd

from macrodrift.methods.results.latex_escape import tex

Part: TypeAlias = str | pd.DataFrame
_MOST_LISTED = 6
# In characters.
_PAGE_WIDTH = 72


def pvalue_text(pvalue: float, level: float = 0.05) -> str:
    """Three decimals, and more where those would round it to or across this level or a usual one."""
    if pvalue < 0.001:
        return "< 0.001"
    for places in range(3, 9):
        shown = round(pvalue, places)
        if shown == pvalue or all((shown - x) * (pvalue - x) > 0 for x in (level, 0.01, 0.05, 0.1)):
            break
    return f"{pvalue:.{places}f}"


def pvalue_phrase(pvalue: float, level: float = 0.05) -> str:
    return f"p {'' if pvalue < 0.001 else '= '}{pvalue_text(pvalue, level)}"


def counted(count: int, noun: str) -> str:
    """1 break, 2 breaks."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def dated(label: Any) -> str:
    if isinstance(label, pd.Timestamp) and label == label.normalize():
        return str(label.date())
    return str(int(label) if isinstance(label, float) and label.is_integer() else label)


def joined(words: Sequence[str]) -> str:
    if len(words) > _MOST_LISTED + 1:
        words = [*words[:_MOST_LISTED], f"{len(words) - _MOST_LISTED} more"]
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else words[0]


def number(value: float, scale: float) -> str:
    """To the second digit of `scale`."""
    if not 1e-5 < scale < 1e12:
        return f"{value:.3g}"
    return f"{value:z,.{max(0, 1 - math.floor(math.log10(scale)))}f}"


def _cell(value: object, column: object) -> str:
    if not isinstance(value, float):
        return str(value)
    return "" if pd.isna(value) else pvalue_text(value) if column == "pvalue" else f"{value:.5g}"


def _as_text(table: pd.DataFrame) -> pd.DataFrame:
    columns = [[_cell(value, name) for value in column] for name, column in table.items()]
    return pd.DataFrame(list(zip(*columns, strict=True)), table.index, table.columns)


def _unwrapped(paragraph: str) -> str:
    return " ".join(paragraph.split())


def summary_text(*parts: Part) -> str:
    return "\n".join(
        part
        if isinstance(part, str)
        else part.to_string(
            formatters={"pvalue": pvalue_text}, float_format="{:.5g}".format, na_rep=""
        )
        for part in parts
    )


def summary_html(*parts: Part) -> str:
    pieces = (
        f"<p>{escape(_unwrapped(part))}</p>" if isinstance(part, str) else _as_text(part).to_html()
        for part in parts
        if len(part)
    )
    # The classes keep a notebook from reading two dollar signs in names as mathematics.
    return '<div class="tex2jax_ignore mathjax_ignore">\n{}\n</div>'.format("\n".join(pieces))


def _tex_cell(text: str) -> str:
    return f"${text}$" if re.fullmatch(r"-[\d.]+", text) else tex(text)


def _booktabs(table: pd.DataFrame) -> str:
    """A table that is too wide for a page goes on in further ones."""
    rows = [["", *table.columns], *_as_text(table).itertuples()]
    width = sum(max(len(str(cell)) for cell in column) + 3 for column in zip(*rows, strict=True))
    if width > _PAGE_WIDTH and (half := table.shape[1] // 2):
        return f"{_booktabs(table.iloc[:, :half])}\n\n{_booktabs(table.iloc[:, half:])}"
    head, *body = (" & ".join(_tex_cell(str(cell)) for cell in row) + r" \\" for row in rows)
    opening = rf"\begin{{tabular}}{{l{'r' * table.shape[1]}}}"
    return "\n".join(
        [opening, r"\toprule", head, r"\midrule", *body, r"\bottomrule", r"\end{tabular}"]
    )


def summary_latex(*parts: Part) -> str:
    pieces = (
        tex(_unwrapped(part)) if isinstance(part, str) else _booktabs(part)
        for part in parts
        if len(part)
    )
    return "\n\n".join(pieces) + "\n"
