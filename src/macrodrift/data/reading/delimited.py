"""Text as a sheet: which character parts its cells.

Where spaces do, only position can show that a cell is blank.
"""

import csv
import re
from bisect import bisect
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from macrodrift.data.reading.cells import (
    Row,
    Sheet,
    cleaned,
    is_missing,
    is_number,
    is_word,
    sheet_of,
)
from macrodrift.data.reading.dates import parse_date, part_of_year
from macrodrift.data.reading.headings import is_time_heading
from macrodrift.errors import InputError

# In order of preference. A space stands for any run of white space.
_DELIMITERS = "\t;|, "
_MOST_ROWS, _ALIGNED_MEGABYTES = 2_000_000, 12
_WORD = re.compile(r'"[^"]*"(?!\S)|\S+')
# Where wide gaps part the cells, one space between two words does not.
_PHRASE = re.compile(r'"[^"]*"(?!\S)|[^\W\d][^\s\d]+(?: [^\W\d][^\s\d]+(?!\S))+|\S+')
Span = tuple[int, int]


def text_sheet(text: str) -> Sheet:
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if (count := text.count("\n")) > _MOST_ROWS:
        raise InputError(
            f"it has {count:,} rows, and the limit is {_MOST_ROWS:,}. Cut it down to the series that "
            "you need."
        )
    lines = text.split("\n")
    delimiter = _delimiter(lines[:: 1 + len(lines) // 100])
    if delimiter != " ":
        return sheet_of("", _rows(lines, delimiter), delimiter)
    if len(text) > _ALIGNED_MEGABYTES * 1e6:
        raise InputError(
            f"its cells are parted by spaces, and the limit for such text is {_ALIGNED_MEGABYTES} MB. "
            "Save it with commas or tabs."
        )
    return _aligned_sheet(lines)


@lru_cache(4096)
def _understood(text: str) -> int:
    cell = cleaned(text)
    return len(str(cell)) if is_number(cell) or parse_date(cell) else 0


def _delimiter(lines: list[str]) -> str:
    """The one that turns the most text into dates and numbers."""

    def understood(line: str, delimiter: str) -> int:
        row = (
            line.split() if delimiter == " " else next(csv.reader([line], delimiter=delimiter), [])
        )
        return sum(map(_understood, row)) if len(row) > 1 else 0

    scores = {d: sum(understood(line[:3000], d) for line in lines) for d in _DELIMITERS}
    return next(d for d, score in scores.items() if score >= 0.6 * max(scores.values()))


def _rows(lines: list[str], delimiter: str) -> Iterator[Row]:
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            if reader.line_num > line and any(_swallowed(cell, delimiter) for cell in row):
                raise csv.Error
            yield line, row
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(f"row {line}: a quotation mark is not closed.") from None


def _swallowed(cell: str, delimiter: str) -> bool:
    """A quoted note may run over several lines, but none of them is a row of data."""
    rows = ([cleaned(part) for part in line.split(delimiter)] for line in cell.split("\n")[1:])
    return any(
        len(row) > 1 and 2 * sum(bool(is_number(c) or parse_date(c)) for c in row) >= len(row)
        for row in rows
    )


class _Word(NamedTuple):
    start: int
    end: int
    text: str


def _words(line: str, pattern: re.Pattern[str]) -> list[_Word]:
    return [_Word(m.start(), m.end(), m[0].strip('"')) for m in pattern.finditer(line.expandtabs())]


def _is_data(words: list[_Word]) -> bool:
    """Prose has numbers too, but neither starts with a date nor ends in a run of numbers."""
    if not words or words[0].text.startswith("#") or words[0].text.endswith(":"):
        return False
    if not _says_something(words):
        return False
    known = [bool(is_number(w.text) or is_missing(w.text) or parse_date(w.text)) for w in words]
    if parse_date(words[0].text):
        return 2 * sum(known) >= len(known)
    return 2 * sum(known) > len(known) > 1 or (len(known) <= 4 and known[-2:] == [True, True])


def _aligned_sheet(lines: list[str]) -> Sheet:
    rows = {n: _words(line, _PHRASE if "  " in line else _WORD) for n, line in enumerate(lines, 1)}
    data = {n: words for n, words in rows.items() if _is_data(words)}
    dated = {n: words for n, words in data.items() if parse_date(words[0].text)}
    if len(dated) > 0.7 * len(data):
        # What comes before the first date is a title or a header, whatever numbers it has.
        first, last = min(dated), max(dated)
        data = {n: words for n, words in data.items() if first <= n <= last}
    if not data:
        return sheet_of("", [], " ")
    rows = {n: data.get(n) or _words(lines[n - 1], _WORD) for n in rows if _says_something(rows[n])}
    top = min(data)
    header = max((n for n in rows if n < top), default=None)
    spans, widest = _spans(list(data.values())), max(map(len, data.values()))
    full = [words for words in data.values() if len(words) == widest]
    # Single spaces can line up by chance, so a blank needs a wider gap somewhere to count as one.
    wide = any("  " in lines[n - 1].strip().expandtabs() for n in data)
    if wide and all(_apart(words, spans) for words in data.values()):
        names = rows[header] if header else []
        if len(names) > len(spans):
            spans = _with_empty_columns(spans, names)
        even = len(spans) == widest and bool(full)
        placed = {
            n: [w.text for w in words] if even and len(words) == widest else _placed(words, spans)
            for n, words in rows.items()
        }
        return sheet_of("", placed.items(), " ")
    cells = {n: [word.text for word in words] for n, words in rows.items()}
    counts = {n: _count_without_flags(words) for n, words in data.items()}
    most = max(counts.values())
    if header and len(cells[header]) == most - 1 and _lacks_first_name(cells[header], full[0]):
        cells[header].insert(0, "")
    short = frozenset(n for n, count in counts.items() if 1 < count < most)
    return replace(sheet_of("", cells.items(), " "), unplaced=short)


def _count_without_flags(words: list[_Word]) -> int:
    return max((at for at, word in enumerate(words, 1) if not is_word(word.text)), default=1)


def _says_something(words: list[_Word]) -> bool:
    """A ruled line does not."""
    return any(letter.isalnum() for word in words for letter in word.text)


def _lacks_first_name(header: list[str], row: list[_Word]) -> bool:
    """As when R writes row names, or when a date such as 1970 Q1 is two words."""
    second = row[1].text
    return not is_time_heading(header[0]) or bool(parse_date(second) or part_of_year(second))


def _spans(rows: list[list[_Word]]) -> list[Span]:
    """The stretches of the line that any row writes in."""
    used = np.zeros(max(words[-1].end for words in rows) + 2, int)
    for start, end in {word[:2] for words in rows for word in words}:
        used[start + 1 : end + 1] = 1
    edges = np.flatnonzero(np.diff(used)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def _overlap(word: _Word, span: Span) -> int:
    return min(word.end, span[1]) - max(word.start, span[0])


def _column(word: _Word, spans: list[Span]) -> int:
    """The span that the word overlaps most, or else the nearest."""
    after = bisect(spans, (word.end, 0))
    near = range(max(after - 1 - (word.end - word.start) // 2, 0), min(after + 1, len(spans)))
    return max(near, key=lambda column: _overlap(word, spans[column]))


def _apart(words: list[_Word], spans: list[Span]) -> bool:
    return len({bisect(spans, (word.end, 0)) for word in words}) == len(words)


def _with_empty_columns(spans: list[Span], names: list[_Word]) -> list[Span]:
    """A name that stands clear of its neighbours, over no value, heads a column of blanks."""
    lone = [
        name[:2]
        for name in names
        if all(_overlap(name, span) <= 0 for span in spans)
        and all(other is name or _overlap(name, other[:2]) < -1 for other in names)
    ]
    return sorted(spans + lone)


def _placed(words: list[_Word], spans: list[Span]) -> list[str]:
    row = [""] * len(spans)
    for word in words:
        row[_column(word, spans)] += f" {word.text}"
    return row
