"""A series' cells as numbers: its decimal mark, and the codes that stand for a missing value.

The notes above and below the table may say what its signs mean.
"""

import re

import numpy as np
import pandas as pd

from macrodrift.data.reading.cells import (
    MAGNITUDE,
    MARKS,
    Sheet,
    folded,
    is_number,
    number,
    spread,
    text_of,
)
from macrodrift.data.reading.dates import is_date
from macrodrift.data.reading.entry import Places
from macrodrift.errors import InputError

_NINES = re.compile(r"-9{2,}(\.9+)?|9{3,}(\.9+)?")
_MISSING = re.compile("missing|not available|no data|not applicable|manquant|fehlend|unbekannt")
_ZERO = re.compile(r"\b(zero|nil|null|nul|cero|neant|nihil|nichts vorhanden)\b|= ?0\b")
_DENIED = re.compile(r"\b(not|non|nicht|pas)\W(zero|nil|null|nul)|confidential|suppressed")
_SIGN = r"""["'(]?([-–—]{1,3})["')]?"""
# A dash on its own, and its meaning as far as the next sign.
_DASH = re.compile(
    rf"(?:^|[;,:(.] |[;,:(]|\bdash\W*?){_SIGN}[ =:]+([^;]{{1,60}}?)(?= \W{{1,3}} |;|\. |$)"
)
_DASH_LAST = re.compile(
    rf"([^;.]{{1,60}}?)(?: ?[=:]| (?:is|are) \w+ (?:as|by|with))(?: an? dash)? ?{_SIGN}(?=[;.,]|$)"
)
_LEGEND = re.compile(rf"^(symbols?|signs?|legend|key)\b.*:|{_MISSING.pattern}")
_POWERS = {"k": 3, "th": 3, "m": 6, "b": 9, "t": 12}


def numbers(
    cells: np.ndarray,
    places: Places,
    sheet: Sheet,
    decimal: str | None,
    dotted_dates: bool,
    notices: list[str],
) -> np.ndarray:
    suffixes = np.full(len(cells), "", object)
    marked = {cell for cell in cells if isinstance(cell, str) and not cell[-1:].isdigit()}
    if marked - {"", "n/a", "NA"}:
        cells, suffixes = _without_magnitudes(_without_signs(cells, places, sheet, notices))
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
    return _scaled(read, suffixes, places, sheet, notices) if any(suffixes) else read


def _scaled(
    read: np.ndarray, suffixes: np.ndarray, places: Places, sheet: Sheet, notices: list[str]
) -> np.ndarray:
    """A lone letter may be a flag. It multiplies if all have one, or if 1.2K follows on from 990."""
    powers = [_POWERS.get(suffix[:2], _POWERS.get(suffix[:1], 0)) for suffix in suffixes]
    # Through text, since 20.28 times a billion is not quite 20,280,000,000.
    scaled = np.array(
        [float(f"{v * 10.0**p:.15g}") if p else v for v, p in zip(read, powers, strict=True)]
    )
    marked, letters = suffixes != "", set(suffixes) - {""}
    bare = (~marked & (np.abs(read) > 0)).sum()
    # Such as "M = modelled", but not "M = millions".
    legend = r"(?<![\w.])([kmbt])(?: ?[=:)]| [-–])(?![^;=]*(?:illi|thousand|tausend|000))"
    flags = letters <= set(re.findall(legend, ";".join(_notes(sheet))))
    if (
        min(map(len, letters)) > 1
        or not (bare or flags)
        or _by_continuity({"flag": read, "factor": scaled}, marked) == "factor"
    ):
        return scaled
    at = int(marked.argmax())
    said = f"{suffixes[at].upper()!r} after {read[at]:.12g}"
    # An occasional B marks a break in the series.
    if not bare or not (flags or (letters == {"b"} and marked.sum() <= bare)):
        raise InputError(
            f"{places.at(at)}: the {said} may be a multiplier or a flag. Write the number in full, "
            "or take the letter away."
        )
    notices.append(f"The {said} ({places.at(at)}) is read as a flag, and not as a multiplier.")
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
    sized = np.abs(next(iter(values.values()))) > 0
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
    declared = _missing_codes(sheet)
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


def _without_signs(
    cells: np.ndarray, places: Places, sheet: Sheet, notices: list[str]
) -> np.ndarray:
    """A dash may be a zero, and (3) a footnote's mark, if the sheet's notes say so."""
    text = pd.Series(cells, dtype=object).map(text_of)
    dashes, marks = text.str.fullmatch("[-–—]{1,3}"), text.str.extract(r"^\((\d\d?)\)$")[0]
    notes = _notes(sheet) if dashes.any() else []
    legend = _dash_legend(notes)
    if (zeros := text.isin([dash for dash in legend if legend[dash]])).any():
        cells = np.where(zeros, 0.0, cells)
        notices.append("A dash is read as zero, as the file's legend says.")
    signed = text.str.match(r"[-−+]\d").any() and not text.str.fullmatch("[0.,]+").any()
    if (unexplained := dashes & ~text.isin(legend)).any() and (
        signed or any(map(_ZERO.search, notes))
    ):
        notices.append(
            f"A dash ({places.at(unexplained.argmax())}) is read as missing. It may mean zero."
        )
    noted = marks.isin(_footnote_numbers(sheet) if marks.count() else [])
    # Accountants bracket every negative number, and write it with as many decimals as the others.
    unlike = text.str.match(r"[-−]\d").any() or text.str.contains(r"\.\d\d?$").mean() > 0.7
    noted &= unlike or not (marks.notna() & ~noted).any()
    if noted.any():
        notices.append(
            f"{text[noted.argmax()]} ({places.at(noted.argmax())}) is read as a footnote's mark."
        )
    if (doubtful := marks.notna() & ~noted).any() and unlike:
        raise InputError(
            f"{places.at(doubtful.argmax())}: {text[doubtful.argmax()]!r} may be a negative number or a "
            "footnote's mark. Write it with a minus sign, or leave it empty."
        )
    return np.where(noted, "", cells)


def _without_magnitudes(cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """And the suffix of each, as in 20.28B."""
    parts = pd.Series(cells, dtype=object).map(text_of).str.extract(f"(?i)^(.*\\d)({MAGNITUDE})$")
    suffixes = parts[1].fillna("").str.strip().str.lower()
    return np.where(parts[0].notna(), parts[0], cells), suffixes.to_numpy(object)


def _notes(sheet: Sheet) -> list[str]:
    rows = np.concatenate([sheet.cells[:30, :20], sheet.cells[-30:, :20]])
    return [folded(" ".join(map(str, row))).strip() for row in rows if not is_date(row[0])]


def _missing_codes(sheet: Sheet) -> list[float]:
    notes = " ".join(line for line in _notes(sheet) if _MISSING.search(line))
    found = re.findall(r"(?<![\w.-])(-([789])\2+(?:\.\2+)?|-9\.9+|9{3,}(?:\.9+)?)(?!\.?\d)", notes)
    return [float(code) for code, _ in found]


def _dash_legend(notes: list[str]) -> dict[str, bool]:
    """Whether each dash means zero. One kind may speak for all, since typists mix them up."""
    meanings: dict[str, str] = {}
    for note in notes:
        line = re.sub(r"\b(an? )?(dash(es)?|hyphens?)\b(?!\W*[-–—])", "-", note)
        # Only in a legend does a dash after a word start anew, unlike in "Yields - zero coupon".
        if _LEGEND.search(line):
            line = re.sub(r"(?<=[a-z]{3}) (?=[-–—]+ )", "; ", line)
        meanings |= {dash: meaning for meaning, dash in _DASH_LAST.findall(line)}
        meanings |= dict(_DASH.findall(line))
    zero = {
        dash: bool(_ZERO.search(f"= {meaning}"))
        and not (_MISSING.search(meaning) or _DENIED.search(meaning))
        for dash, meaning in meanings.items()
    }
    alike = {kind * len(dash): True for dash in zero for kind in "-–—"}
    return alike if all(zero.values()) else zero


def _footnote_numbers(sheet: Sheet) -> set[str]:
    marks = (re.match(r"\(?(\d\d?)[).:/]? ?[a-z]{2}", line) for line in _notes(sheet))
    return {mark[1] for mark in marks if mark}
