"""A sheet of cleaned cells, which is what every kind of file is turned into."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any
from unicodedata import combining, normalize

import numpy as np
import pandas as pd

from macrodrift.errors import InputError

LARGEST_MEGABYTES = 50
_MOST_CELLS, _BATCH = 30_000_000, 200_000
SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾ᵃᵇᶜᵈᵉᶠᵖʳ"
_INVISIBLE = re.compile(r"[\u200b\u200e\u200f\ufeff\x1a]|\x1b\[[\d;]*m")
_ON_THE_LINE = re.compile(f"[^{SUPERSCRIPTS}]+")
Cell = str | float | date
Row = tuple[int, Sequence[Any]]


@dataclass(frozen=True)
class Sheet:
    """The rows that are not empty, padded with "" to one width."""

    name: str
    cells: np.ndarray
    lines: np.ndarray  # Each row's number in the file.
    widths: np.ndarray  # How many cells each row had before the padding.
    delimiter: str = ""
    unplaced: frozenset[int] = frozenset()  # Lines that lack a cell, with no telling which.


def refuse_large(size: int) -> None:
    if size > LARGEST_MEGABYTES * 1e6:
        raise InputError(
            f"it holds {size / 1e6:.0f} MB, and the limit is {LARGEST_MEGABYTES} MB. Cut it "
            "down to the series that you need."
        )


def cleaned(value: object) -> Cell:
    if isinstance(value, str):
        if not (value.isascii() and value.isprintable()):
            # Normalising a superscript would turn a footnote mark into a digit.
            value = _ON_THE_LINE.sub(lambda m: normalize("NFKC", m[0]), _INVISIBLE.sub("", value))
        return " ".join(value.split())
    if pd.isna(value) is True:
        return ""
    if isinstance(value, date):
        return value
    return float(value) if isinstance(value, int | float) else str(value)


def hashable(value: Any) -> Any:
    """Lists and mappings become text, as does True, which would pass for the number 1."""
    return str(value) if isinstance(value, bool | list | dict) else value


def text_of(cell: Cell) -> str:
    return f"{cell:.12g}" if isinstance(cell, float) else str(cell)


def folded(cell: Cell) -> str:
    """Without letter case or accents."""
    text = text_of(cell).casefold()
    if text.isascii():
        return text
    return "".join(letter for letter in normalize("NFKD", text) if not combining(letter))


def each(function: Callable[[Any], Any], cells: np.ndarray, kind: type = object) -> np.ndarray:
    """`function` of every cell, worked out once for each distinct one."""
    codes, distinct = pd.factorize(cells.ravel())
    # None and NaN get the code −1, and so the last result.
    distinct = [*distinct, None] if (codes < 0).any() else distinct
    results: np.ndarray = np.fromiter(map(function, distinct), kind, len(distinct))
    return results[codes].reshape(cells.shape)


def spread(items: np.ndarray, count: int = 100) -> np.ndarray:
    """A sample: the first `count` items, and as many again from all the rest."""
    rest = items[count:]
    picks = np.unique(np.linspace(0, len(rest) - 1, min(count, len(rest))).astype(int))
    return np.concatenate([items[:count], rest[picks]])


def filled_forward(cells: np.ndarray) -> np.ndarray:
    """Each blank takes the last cell before it, as under a merged cell."""
    return cells[np.maximum.accumulate(np.where(cells != "", np.arange(len(cells)), 0))]


def sheet_of(name: str, rows: Iterable[Row], delimiter: str = "") -> Sheet:
    """Built in batches, in which equal cells share one object, to keep a bulk file small."""
    batches, lines, widths = [], [], []
    batch: list[Any] = []
    for line, row in rows:
        lines.append(line)
        widths.append(len(row))
        batch += row
        if len(batch) > _BATCH:
            batches.append(each(cleaned, np.fromiter(batch, object)))
            batch = []
    batches.append(each(cleaned, np.fromiter(batch, object)))
    sizes = np.array(widths, int)
    widest = sizes.max(initial=1)
    if widest * len(sizes) > _MOST_CELLS:
        raise InputError(
            f"it has over {_MOST_CELLS:,} cells. Cut it down to the series that you need."
        )
    cells = np.full((len(sizes), widest), "", object)
    cells[np.arange(widest) < sizes[:, None]] = np.concatenate(batches)
    used = cells[:, 0] != ""
    used[~used] = (cells[~used] != "").any(axis=1)
    return Sheet(name, cells[used], np.array(lines, int)[used], sizes[used], delimiter)
