"""A sheet of cleaned cells, which is what every kind of file is turned into, and one cell as a number.

What only the whole series can settle about a number is left to numbers.py.
"""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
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
_MISSING = re.compile(
    r"[-–—.…*_]*|[:/xf]|: ?@?[a-z]{1,3}|#?n/?a|n\.[ad]\.?|n/d|nd|nc|nan|null|none"
    r"|\((na|nd|[a-z])\)|\[[a-z]\]|\.[a-z]|#n/a n/a|<na>"
)
_CURRENCY = re.compile(r"^[$€£¥] ?|(?<=^-)[$€£¥]| ?[%$€£¥]$")
# Footnotes and status flags. The letters leave out k, m, t and bn, which scale the number.
_MARK = re.compile(
    rf"(?<=[-\d.%)])(?: ?(?:[*†‡#§]++|[{SUPERSCRIPTS}][{SUPERSCRIPTS},)/]*+|\(\w{{1,2}}\)|\[[\w ]{{1,8}}\])"
    r"| \d[)/]| /\d| ?[a-z][)/]|\^\d| ?\\\d+\\|[a-fprsu]| (?!bn)[a-finprsuz]{1,3}){1,4}$"
    rf"|^(?:[pre] |\([pre]\) ?|[*{SUPERSCRIPTS}]+ ?)(?=[-\d])"
)
_FORMS = {
    mark: re.compile(
        rf"[-+]?((\d+|[1-9]\d{{0,2}}([{other} '’]\d{{3}})+{lakhs})([{mark}]\d*)?|[{mark}]\d+)(e[-+]?\d+)?",
        re.ASCII,
    )
    for mark, other, lakhs in ((".", ",", r"|[1-9]\d?(,\d\d)+,\d{3}"), (",", ".", ""))
}
_PLAIN = re.compile(r"-?\d{1,30}(\.\d+)?", re.ASCII)
MARKS = tuple(_FORMS)
_IN_WORDS = " ?(?:thousand|million|billion|trillion)"
MAGNITUDE = rf"[kmbt]| ?[mbt]n| (?-i:[KMT])|{_IN_WORDS}"


@dataclass(frozen=True)
class Sheet:
    """The rows that are not empty, padded with "" to one width."""

    name: str
    cells: np.ndarray
    lines: np.ndarray  # Each row's number in the file.
    widths: np.ndarray  # How many cells each row had before the padding.
    delimiter: str = ""
    unplaced: frozenset[int] = frozenset()  # Lines that lack a cell, with no telling which.
    guess: str = ""  # Its code page, where another would fit as well.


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


# Each cell is tried several times in a row.
@lru_cache(4096)
def _bare(cell: str) -> str:
    if re.fullmatch(r"\d+\.[A-Za-z]+", cell):
        return cell  # A code, such as 482015.D.
    # Only with decimals, since 3M is a maturity. The whole series settles what the letter means.
    cell = re.sub(rf"(?i)([.,]\d+)(?:{MAGNITUDE})$|(?<=\d){_IN_WORDS}$", r"\1", cell)
    text = _CURRENCY.sub("", _MARK.sub("", re.sub(r"^[−–-] ?(?=[\d.,$€£¥])", "-", cell.lower())))
    return f"-{text[1:-1]}" if re.fullmatch(r"\([\d., ]+\)", text) else text


def is_missing(cell: Cell) -> bool:
    if not isinstance(cell, str) or len(cell) > 20 or _PLAIN.fullmatch(cell):
        return False
    return bool(_MISSING.fullmatch(cell.lower()) or _MISSING.fullmatch(_bare(cell)))


def number(cell: Cell, mark: str) -> float | None:
    """With `mark` as the decimal mark: NaN if the cell says it is missing, None if it is no number."""
    if not isinstance(cell, str):
        return cell if isinstance(cell, float) and math.isfinite(cell) else None
    if is_missing(cell):
        return math.nan
    if len(cell) > 60 or not _FORMS[mark].fullmatch(text := _bare(cell)):
        return None
    value = float(re.sub(rf"[^-+\de{mark}]", "", text).replace(",", "."))
    return value if math.isfinite(value) else None


def is_number(cell: Cell) -> bool:
    if isinstance(cell, str) and (not cell or _PLAIN.fullmatch(cell)):
        return bool(cell)
    return not is_missing(cell) and any(number(cell, mark) is not None for mark in MARKS)


def is_word(cell: Cell) -> bool:
    """Anything but a number or a sign that one is missing."""
    return not is_number(cell) and not is_missing(cell)
