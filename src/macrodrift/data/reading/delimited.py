"""Text as a sheet: which character parts its cells."""

import csv
from collections.abc import Iterator
from functools import lru_cache

from macrodrift.data.reading.aligned import aligned_sheet
from macrodrift.data.reading.cells import Row, Sheet, cleaned, is_number, sheet_of
from macrodrift.data.reading.dates import parse_date
from macrodrift.errors import InputError

# In order of preference. A space stands for any run of white space.
_DELIMITERS = "\t;|, "
_MOST_ROWS, _ALIGNED_MEGABYTES = 2_000_000, 12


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
    return aligned_sheet(lines)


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
