"""A series' cells as numbers: its decimal mark, and the codes that stand for a missing value."""

import re

import numpy as np

from macrodrift.data.reading.cells import Sheet, spread
from macrodrift.data.reading.dates import is_date
from macrodrift.data.reading.entry import Places
from macrodrift.data.reading.numerals import MARKS, is_number, number
from macrodrift.errors import InputError

_NINES = re.compile(r"-9{2,}(\.9+)?|9{3,}(\.9+)?")
_SAYS_MISSING = re.compile("missing|not available|no data|manquant|fehlend", re.IGNORECASE)


def numbers(
    cells: np.ndarray,
    places: Places,
    sheet: Sheet,
    decimal: str | None,
    dotted_dates: bool,
    notices: list[str],
) -> np.ndarray:
    readings = {mark: [number(cell, mark) for cell in cells] for mark in decimal or MARKS}
    mark = min(readings, key=lambda mark: readings[mark].count(None))
    if None in readings[mark]:
        at = readings[mark].index(None)
        cause = (
            f"has another decimal mark than {mark!r}" if is_number(cells[at]) else "is not a number"
        )
        raise InputError(
            f"{places.at(at)}: {str(cells[at])!r} {cause}. Leave a missing value empty."
        )
    values = {mark: np.array(read, float) for mark, read in readings.items() if None not in read}
    if len(values) > 1 and (doubtful := np.abs(values["."] - values[","]) > 0).any():
        at = int(np.argmax(doubtful))
        example, place = str(cells[at]), places.at(at)
        own = "," if "," in example else "."
        mark = (
            _by_continuity(values, doubtful)
            or _by_other_cells(sheet)
            or _by_convention(own, sheet.delimiter, dotted_dates)
        )
        if not mark:
            raise InputError(
                f"{place}: {example!r} may have a decimal mark or a thousands separator. Say "
                'which with --decimal "." or --decimal ",".'
            )
        if mark != own:
            notices.append(
                f"In {example!r} ({place}) the {own!r} is read as a thousands separator. If it is "
                f'a decimal mark, pass --decimal "{own}".'
            )
    read = _without_codes(values[mark], places, sheet, notices)
    notices += _about_run_on_digits(read, places)
    return read


def _about_run_on_digits(values: np.ndarray, places: Places) -> list[str]:
    """Saved as text, 4129 with a raised 1 becomes 41291."""
    with np.errstate(all="ignore"):
        ratios = values[:, None] / np.c_[np.r_[np.nan, values[:-1]], np.r_[values[1:], np.nan]]
    tenfold, unknown = np.abs(ratios - 10) < 1, np.isnan(ratios)
    odd = (tenfold | unknown).all(axis=1) & tenfold.any(axis=1) & (values % 1 == 0) & (values > 999)
    return [
        f"The value {values[at]:.0f} ({places.at(at)}) is ten times its neighbours. Its last digit "
        "may be a footnote's."
        for at in np.flatnonzero(odd)[:3].tolist()
    ]


def _by_continuity(values: dict[str, np.ndarray], doubtful: np.ndarray) -> str:
    """Beside 999, 1,010 is a thousand and ten. Beside 1 it is one and a little."""
    sized = np.abs(values["."]) > 0
    borders = np.diff(doubtful[sized].astype(int)) != 0
    if not borders.any():
        return ""
    jumps = {
        mark: np.median(np.abs(np.diff(np.log10(np.abs(read[sized]))))[borders])
        for mark, read in values.items()
    }
    return next((mark for mark, jump in jumps.items() if jump < 1 < max(jumps.values()) - 1), "")


def _by_other_cells(sheet: Sheet) -> str:
    """The mark of the sheet's numbers that can be read in one way only, if they all agree."""
    sample = sheet.cells[spread(np.arange(len(sheet.cells)), 50), :100].ravel()
    texts = {cell for cell in sample if isinstance(cell, str) and not is_date(cell)}
    fits = [[mark for mark in MARKS if number(cell, mark) is not None] for cell in texts]
    marks = [fit[0] for fit in fits if len(fit) == 1]
    return marks[0] if len(marks) > 2 and len(set(marks)) == 1 else ""


def _by_convention(own: str, delimiter: str, dotted_dates: bool) -> str:
    """As spreadsheets write numbers with that delimiter and such dates."""
    if own == ".":
        return "." if delimiter != ";" else ("," if dotted_dates else "")
    return "," if delimiter == ";" or dotted_dates else ("." if delimiter == "," else "")


def _without_codes(
    values: np.ndarray, places: Places, sheet: Sheet, notices: list[str]
) -> np.ndarray:
    """A run of nines is a code if the file says so, or if it lies far from every other value."""
    declared = _declared_codes(sheet)
    codes = [v for v in np.unique(values) if v in declared or _NINES.fullmatch(f"{v:.12g}")]
    others = values[~np.isin(values, codes) & ~np.isnan(values)]
    for code in codes:
        reach = (others * np.sign(code)).max(initial=0) / abs(code)
        where = values == code
        said = f"{code:.12g} ({places.at(int(np.argmax(where)))}, {where.sum()} in all)"
        far = 0.1 if code > 0 else 0.9 if code % 1 else 0.5
        if code in declared or (reach < far and (code < 0 or others.size)):
            values = np.where(where, np.nan, values)
            notices.append(f"The value {said} is read as a code for a missing value.")
        elif code < 0 and reach < 1:
            notices.append(f"The value {said} is read as data, but may stand for a missing value.")
    return values


def _declared_codes(sheet: Sheet) -> list[float]:
    rows = np.concatenate([sheet.cells[:30, :20], sheet.cells[-30:, :20]])
    lines = (" ".join(map(str, row)) for row in rows if not any(map(is_date, row[:1])))
    notes = " ".join(line for line in lines if _SAYS_MISSING.search(line))
    found = re.findall(r"(?<![\w.-])(-([789])\2+(?:\.\2+)?|-9\.9+|9{3,}(?:\.9+)?)(?!\.?\d)", notes)
    return [float(code) for code, _ in found]
