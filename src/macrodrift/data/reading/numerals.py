"""One cell as a number. What only the whole series can settle is left to numbers.py."""

import math
import re
from functools import lru_cache

from macrodrift.data.reading.cells import SUPERSCRIPTS, Cell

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
MAGNITUDE = r"[kmbt]| ?[mbt]n| (?-i:[KMT])"


# Each cell is tried several times in a row.
@lru_cache(4096)
def _bare(cell: str) -> str:
    if re.fullmatch(r"\d+\.[A-Za-z]+", cell):
        return cell  # A code, such as 482015.D.
    # Only with decimals, since 3M is a maturity. The whole series settles what the letter means.
    cell = re.sub(rf"(?i)([.,]\d+)(?:{MAGNITUDE})$", r"\1", cell)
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
