"""Dates that are written in parts: a year in one cell, and its quarter or month in another."""

import re
from dataclasses import replace

import numpy as np

from macrodrift.data.reading.cells import Cell, each, filled_forward, spread, text_of
from macrodrift.data.reading.dates import parse_date, part_of_year
from macrodrift.data.reading.entry import Entry, Table
from macrodrift.data.reading.headings import part_heading

_PREFIXES = {"quarter": "Q", "month": "M", "period": ":"}


def year_in(cell: Cell) -> str:
    """The year, if the cell holds no more than that."""
    stamp = parse_date(cell)
    return str(stamp.year) if stamp and stamp.kind == "year" else ""


def count_in(cell: Cell) -> int:
    text = text_of(cell).removesuffix(".0")
    return int(text) if len(text) < 3 and text.isascii() and text.isdecimal() else 0


def are_named_parts(cells: np.ndarray, least: int = 2) -> bool:
    filled = [cell for cell in cells if cell != ""]
    named = [part for cell in filled if (part := part_of_year(cell))]
    return len(set(named)) >= least and len(named) >= 0.7 * len(filled)


def part_prefix(years: np.ndarray, cells: np.ndarray, heading: Cell, adjacent: bool) -> str | None:
    """What joins `cells` to `years` to make dates, or None if they are no parts of those years."""
    said, sample = part_heading(heading), spread(cells, 200)
    if are_named_parts(sample, 1 if said else 2 if adjacent else 4):
        return " "
    counts = np.array([count_in(cell) for cell in sample if cell != ""], int)
    if not counts.size or np.mean((counts >= 1) & (counts <= 12)) < 0.9:
        return None
    if said:
        # Q and M are also quantity and money, which do not come with a repeated year.
        repeated = len(set(filled_forward(years[:400]))) < len(years[:400])
        return _PREFIXES.get(said) if repeated or len(text_of(heading)) > 2 else None
    # Unnamed, they must count up to 4 or 12 and start again just when the year changes.
    top, counts = counts.max(), np.array([count_in(cell) for cell in cells[:200]])
    years = filled_forward(years[:200])
    turns = years[1:] != years[:-1]
    steps = np.abs(np.diff(counts))
    cycles = turns.any() and (steps[turns] == top - 1).all() and (steps[~turns] <= 1).all()
    return ":" if adjacent and heading == "" and top in (4, 12) and cycles else None


def joined(years: np.ndarray, parts: np.ndarray, prefix: str) -> np.ndarray:
    """A year that is written once holds until its months or quarters start again."""
    own = each(year_in, years)
    written = each(lambda part: _written(part, prefix), parts)
    lent = (years == "") & (parts != "")
    year = np.where(lent, filled_forward(own), own)
    if lent.any():
        year[_lapsed(own, parts) & lent] = ""
    return np.where(year != "", year + written, np.where(lent, parts, years))


def _written(part: Cell, prefix: str) -> str:
    if count := count_in(part):
        return f"{prefix}{count}"
    return f" {text_of(part)}" if part != "" else ""


def _lapsed(years: np.ndarray, parts: np.ndarray) -> np.ndarray:
    """Where the parts have turned back since a year was last written."""
    named = [part_of_year(part) or ("count", count_in(part)) for part in parts]
    lapsed = np.zeros(len(years), bool)
    known = [int(year) for year in years if year]
    moves = np.diff([month for _, month in named if month])
    # The newest year may come first and still start with January.
    backwards = (np.sign(moves[np.abs(moves) <= 3]).sum() or sum(np.diff(known))) < 0
    last: dict[str, int] = {}
    for at, (year, (kind, month)) in enumerate(zip(years, named, strict=True)):
        last = {} if year else last
        turned = month and kind in last and (month - last[kind]) * (-1 if backwards else 1) < 0
        lapsed[at] = not year and (turned or (at > 0 and lapsed[at - 1]))
        last |= {kind: month} if month else {}
    return lapsed


def with_years_lent(cells: np.ndarray) -> np.ndarray:
    """For one line of cells that reads 2020 Nov, Dec, 2021 Jan, Feb."""
    if not are_named_parts(np.array([c for c in spread(cells) if part_of_year(c)], object)):
        return cells
    stamps = each(parse_date, cells)
    bare = each(lambda cell: (part_of_year(cell) or ("year",))[0] != "year", cells, bool)
    years = np.array([str(stamp.year) if stamp else "" for stamp in stamps], object)
    own = [
        f"{s.kind[0]}{s.month if s.kind == 'month' else s.month // 3 + 1}" if s else ""
        for s in stamps
    ]
    parts = np.where(bare, cells, np.array(own, object))
    return np.where(bare, joined(years, parts, " "), cells)


def _fiscal_start(cell: Cell, first_part: Cell) -> int:
    """The calendar year in which a fiscal year starts, or 0 if the cell does not tell."""
    if text_of(cell).endswith("年度") and part_of_year(first_part) == ("month", 4):
        return int(year_in(cell) or 0)
    span = re.fullmatch(r"(?i)(?:fy ?)?(\d{4}) ?[-/–] ?(\d\d|\d{4})\D*", text_of(cell))
    return int(span[1]) if span and str(int(span[1]) + 1).endswith(span[2]) else 0


def past_new_year(parts: np.ndarray) -> np.ndarray:
    """Which of these lie in a fiscal year's second calendar year, as in April to March."""
    named = [part_of_year(part) or ("", 0) for part in parts]
    # Q1 of a fiscal year could be any months.
    months = np.array([month for _, month in named])
    counted = any(kind == "quarter" for kind, _ in named) and any(map(str.isdigit, "".join(parts)))
    in_order = (np.diff(months) % 12 < 4).all() and not counted
    return (months < months[0]) & in_order


def are_years(cells: np.ndarray, parts: np.ndarray) -> bool:
    """The calendar's or fiscal ones, to which `parts` belong."""
    return all(year_in(cell) or _fiscal_start(cell, parts[0]) for cell in cells)


def grid_entry(
    name: str,
    labels: tuple[str, ...],
    table: Table,
    year_lines: np.ndarray,
    years: np.ndarray,
    part_lines: list[int],
    parts: np.ndarray,
) -> Entry:
    """The lines are the rows and columns, or the columns and rows, that hold each year and part."""
    year = np.repeat(each(lambda cell: year_in(cell) or text_of(cell), years), len(parts))
    starts = np.array([_fiscal_start(cell, parts[0]) for cell in years])
    if (wrapped := past_new_year(parts)).any() and starts.all():
        year = (starts[:, None] + wrapped).ravel().astype(str).astype(object)
        table = replace(table, time_heading="")  # These years are no longer fiscal.
    dates = year + " " + np.tile(parts, len(years))
    lines = np.repeat(year_lines, len(parts)), np.tile(part_lines, len(years))
    rows, columns = lines[::-1] if table.across else lines
    # The months of the last year that are still to come are no part of the series.
    latest = np.repeat(np.arange(len(years)) == year[:: len(parts)].argmax(), len(parts))
    known = np.flatnonzero(latest & (table.sheet.cells[rows, columns] != ""))
    kept = ~latest | (np.arange(len(dates)) <= known.max(initial=-1))
    return Entry(name, labels, table, rows[kept], columns[kept], dates[kept])
