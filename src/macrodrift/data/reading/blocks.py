"""The tables that stand one below another along a time axis, each with the rows that head it."""

import re
from dataclasses import dataclass, field

import numpy as np

from macrodrift.data.reading import headings
from macrodrift.data.reading.axes import Axis
from macrodrift.data.reading.cells import (
    Sheet,
    each,
    folded,
    is_number,
    is_word,
    number,
    spread,
    text_of,
)
from macrodrift.data.reading.dates import parse_date, part_of_year, starts_like_date
from macrodrift.data.reading.parts import year_in
from macrodrift.errors import InputError

_MOST_UNDATED, _LONGEST_HEADER = 20_000, 40
_SEQUEL = re.compile(r"(?i)\b(cont|page|proj|forecast|estimate|prelim)")


@dataclass
class Block:
    runs: list[np.ndarray]
    header: list[int]
    title: str
    series_id: str
    undated: dict[int, str]
    notices: list[str] = field(default_factory=list)

    @property
    def rows(self) -> np.ndarray:
        return np.concatenate(self.runs).astype(int)


class _Rows:
    """What the rows without a date are."""

    def __init__(self, sheet: Sheet, axis: Axis) -> None:
        self.sheet, self.axis = sheet, axis
        self.cells = sheet.cells[:, axis.span.start : axis.span.stop]
        others = [c for c in axis.span if c != axis.column and c not in axis.parts]
        sample = sheet.cells[spread(np.flatnonzero(axis.dated), 40)]
        self._columns = [c for c in others if any(map(is_number, sample[:, c]))] or others

    def values(self, row: int) -> np.ndarray:
        return self.sheet.cells[row, self._columns]

    def stub(self, row: int) -> str:
        return text_of(self.axis.dates[row])

    def text(self, row: int) -> str:
        return " ".join(text_of(cell) for cell in self.cells[row] if cell != "")

    def kind(self, row: int) -> str:
        stamp = parse_date(self.axis.dates[row])
        return stamp.kind if stamp and stamp.kind in ("year", "quarter") else ""

    def has_numbers(self, row: int) -> bool:
        return any(map(is_number, self.values(row)))

    def has_cells(self, row: int) -> bool:
        return bool((self.values(row) != "").any())

    def has_names(self, row: int) -> bool:
        if headings.is_time_heading(self.stub(row)) and not part_of_year(self.stub(row)):
            return self.has_cells(row)
        return sum(map(is_word, self.values(row))) > sum(map(is_number, self.values(row)))

    def has_numbers_for_names(self, row: int) -> bool:
        """As the maturities of bonds are."""
        names = [number(cell, ".") for cell in self.values(row)]
        steps = np.diff(np.array(names, float))
        rising = len(names) > 1 and all(steps > 0) and all(n and n % 0.25 == 0 for n in names)
        return rising and not any(map(str.isdigit, self.stub(row))) and ":" not in self.stub(row)

    def is_slip(self, row: int) -> bool:
        """Data under a date that cannot be read, which must stop the series and not be lost."""
        period = (part_of_year(self.stub(row)) or ("year",))[0] != "year"
        return (starts_like_date(self.stub(row)) or period) and self.has_numbers(row)

    def left_out(self, rows: list[int]) -> dict[int, str]:
        lost = (row for row in rows if self.has_numbers(row) and not self.has_names(row))
        return {row: self.stub(row) for row in lost if not headings.is_footnote(self.stub(row))}


def blocks_of(sheet: Sheet, axis: Axis) -> list[Block]:
    rows = _Rows(sheet, axis)
    comment = each(lambda cell: bool(re.match("#(?!N/A)", str(cell))), sheet.cells[:, 0], bool)
    dated = np.flatnonzero(axis.dated & ~comment)
    if not dated.size:
        return []
    # A comment may be the header, but only above the data.
    comment[: dated[0]] = False
    undated = np.flatnonzero(~axis.dated & ~comment)
    undated = undated[(rows.cells[undated] != "").any(axis=1)]
    if len(undated) > _MOST_UNDATED:
        raise InputError(f"{len(undated):,} of its rows have no date that can be read.")
    # The runs of dated rows, and the gap above each and below the last.
    runs = np.split(dated, np.flatnonzero(np.diff(np.searchsorted(undated, dated))) + 1)
    gaps = np.split(undated, np.searchsorted(undated, [run[0] for run in runs]))
    blocks: list[Block] = []
    gap: list[int] = []
    for run, more in zip(runs, gaps, strict=False):
        gap += more.tolist()
        lone = len(run) == 1 < len(runs) and not rows.has_cells(run[0])
        if lone and (not blocks or run is runs[-1]):
            continue  # A date in a title or a footnote.
        if not blocks:
            blocks.append(_opened(rows, gap, run))
        elif block := _continued(blocks[-1], rows, gap, run):
            blocks.append(block)
        gap = []
    if blocks:
        _close(blocks[-1], rows, gap + gaps[-1].tolist())
        blocks[0].undated |= rows.left_out(np.flatnonzero(comment)[:1000].tolist())
    return blocks


def _opened(rows: _Rows, gap: list[int], run: np.ndarray) -> Block:
    slips = [row for row in gap if rows.is_slip(row)]
    above = sorted(set(gap) - set(slips))
    header = [row for row in above[-_LONGEST_HEADER:] if rows.has_cells(row)]
    named = [row for row in header if rows.has_names(row)]
    named = named or [row for row in header[-1:] if rows.has_numbers_for_names(row)]
    titles = [row for row in above if not rows.has_cells(row) and row < max(named, default=run[0])]
    title = next((t for t in map(rows.text, titles[::-1]) if any(map(str.isalpha, t))), "")
    undated = {
        row: stub
        for row, stub in rows.left_out(sorted(set(above) - set(named))).items()
        if not headings.is_description(stub)
        # A title such as "Real GDP, 2024" holds no observation.
        and not (
            row < max(named, default=0) and all(map(year_in, filter(is_number, rows.values(row))))
        )
    }
    said = re.search(r"series id:\s*(\S+)", " ".join(map(rows.text, above)), re.IGNORECASE)
    return Block([np.array(slips), run], header, title, said[1] if said else "", undated)


def _continued(last: Block, rows: _Rows, gap: list[int], run: np.ndarray) -> Block | None:
    """Adds the run to the last block, or returns the new block that it opens."""
    start = next(
        (at for at, r in enumerate(gap) if rows.has_names(r) or not rows.has_cells(r)), None
    )
    if start is None:
        summaries = [row for row in gap if headings.is_summary(rows.stub(row))]
        last.undated |= {row: rows.stub(row) for row in summaries}
        last.runs += [np.setdiff1d(gap, summaries), run]
        return None
    _close(last, rows, gap[:start])
    block, dates = _opened(rows, gap[start:], run), rows.axis.dates
    earlier = np.concatenate(last.runs[:2] + last.runs[2:][-20:]).astype(int)
    goes_on = rows.kind(earlier[-1]) == rows.kind(run[0]) and set(dates[run]).isdisjoint(
        dates[earlier]
    )
    named = [r for r in block.header if rows.has_names(r) or rows.has_numbers_for_names(r)]
    earlier_names = [[*map(folded, rows.values(row))] for row in last.header]
    repeated = bool(named) and [*map(folded, rows.values(named[-1]))] in earlier_names
    stubs = {rows.stub(row) for row in last.header}
    heads = [r for r in named if headings.is_time_heading(rows.stub(r)) or rows.stub(r) in stubs]
    line = rows.sheet.lines[run[0]]
    if named and not repeated and (heads or not goes_on):
        if goes_on:
            last.notices.append(f"From row {line}, other dates follow under another header.")
        return block
    caption = block.title if repeated or not named else rows.text(named[-1])
    # A whole table with a title of its own is another one, even if its dates follow on.
    words = [re.sub(r"[\W\d]", "", title) for title in (last.title, caption)]
    rival = repeated and all(words) and words[0] != words[1] and not _SEQUEL.search(caption)
    if rival or (caption not in ("", last.title) and not goes_on):
        block.header = block.header if len(named) > 1 else last.header
        return block
    last.runs += block.runs
    last.undated |= block.undated
    if caption not in ("", last.title):
        last.notices.append(
            f"The rows under {caption!r}, from row {line}, are read as the same series."
        )
    return None


def _close(block: Block, rows: _Rows, gap: list[int]) -> None:
    """What follows the last date: notes, totals, or data whose date has a slip."""
    slips = [row for row in gap if rows.is_slip(row)]
    block.runs.append(np.array(slips))
    block.undated |= rows.left_out(sorted(set(gap) - set(slips)))
