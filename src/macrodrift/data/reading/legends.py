"""What the notes above and below a table say about the signs in its cells."""

import re

import numpy as np

from macrodrift.data.reading.cells import Sheet, folded
from macrodrift.data.reading.dates import is_date

_MISSING = re.compile("missing|not available|no data|not applicable|manquant|fehlend|unbekannt")
_ZERO = re.compile(r"\b(zero|nil|null|nul|cero|neant|nihil|nichts vorhanden)\b|= ?0\b")
_DENIED = re.compile(r"\b(not|non|nicht|pas)\W(zero|nil|null|nul)|confidential|suppressed")
# A dash on its own, and its meaning as far as the next sign.
_DASH = re.compile(
    r"""(?:^|[;,:(] ?|\bdash\W*)["'(]?([-–—])["')]?[ =:]+([^;]{1,60}?)(?= \W{1,3} |;|\. |$)"""
)


def _notes(sheet: Sheet) -> list[str]:
    rows = np.concatenate([sheet.cells[:30, :20], sheet.cells[-30:, :20]])
    return [folded(" ".join(map(str, row))).strip() for row in rows if not is_date(row[0])]


def missing_codes(sheet: Sheet) -> list[float]:
    notes = " ".join(line for line in _notes(sheet) if _MISSING.search(line))
    found = re.findall(r"(?<![\w.-])(-([789])\2+(?:\.\2+)?|-9\.9+|9{3,}(?:\.9+)?)(?!\.?\d)", notes)
    return [float(code) for code, _ in found]


def dashes_for_zero(sheet: Sheet) -> set[str]:
    """A legend that explains only one kind of dash speaks for all, since typists mix them up."""
    meanings = dict(pair for line in _notes(sheet) for pair in _DASH.findall(line))
    zero = {
        dash
        for dash, meaning in meanings.items()
        if _ZERO.search(f"= {meaning}")
        and not _MISSING.search(meaning)
        and not _DENIED.search(meaning)
    }
    return set("-–—") if zero and zero == set(meanings) else zero


def footnote_numbers(sheet: Sheet) -> set[str]:
    marks = (re.match(r"\(?(\d\d?)[).:/]? ?[a-z]{2}", line) for line in _notes(sheet))
    return {mark[1] for mark in marks if mark}
