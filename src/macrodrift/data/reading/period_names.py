"""The names of months, quarters and half-years, in the languages that statistical offices use."""

import re
from functools import lru_cache

from macrodrift.data.reading.cells import Cell, folded

# English, French, German, Spanish, Italian, Portuguese and Dutch, without accents.
_MONTHS = (
    "january janvier januar janner enero gennaio janeiro januari",
    "february fevrier februar febrero febbraio fevereiro februari",
    "march mars marz maerz mrz marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei maj",
    "june juin juni junio giugno junho",
    "july juillet juli julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october octobre oktober octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december decembre dezember diciembre dicembre dezembro",
)
_COUNTS = (
    "1 01 i first premier primer primo erstes",
    "2 02 ii second deuxieme segundo secondo zweites",
    "3 03 iii third troisieme tercer terzo drittes",
    "4 04 iv fourth quatrieme cuarto quarto viertes",
)
_COUNT = {word: n for n, words in enumerate(_COUNTS, start=1) for word in words.split()}
_NUMBER = rf"({'|'.join(_COUNT)})(?:st|nd|rd|th|er|re|eme|e|o|°)?"
_WORDS = {
    "quarter": "q|qtr|qrtr|quarter|t|tr|trim|trimestre|quart|quartal|vj|vierteljahr|k|kw|kwartaal",
    "half": "h|s|half|sem|semester|semestre|hj|halbjahr",
}
_COUNTED = [
    (kind, re.compile(form))
    for kind, words in _WORDS.items()
    for form in (rf"(?:{words})[. ]*{_NUMBER}", rf"{_NUMBER}[. ]*(?:{words})")
]
# With the BLS's codes for annual averages.
_WHOLE_YEAR = re.compile(r"m13|q05|s03|a01|annual|year|jahr|annee")


def month_number(name: str) -> int | None:
    """From a folded name, or from three or more of its first letters."""
    found = [
        month
        for month, names in enumerate(_MONTHS, start=1)
        if len(name) > 2 and f" {name}" in f" {names}" and " " not in name
    ]
    return found[0] if len(found) == 1 else None


@lru_cache(maxsize=5000)
def part_of_year(cell: Cell) -> tuple[str, int] | None:
    """The kind of period and its first month. A bare number names none."""
    if not isinstance(cell, str) or len(cell) > 30:
        return None
    text = re.sub(r"(?: ?\(\w\)| [pre]|[*†.¹²³])+$", "", cell.lower())
    text = folded(text).replace("–", "-").strip("()")
    if _WHOLE_YEAR.fullmatch(text):
        return "year", 1
    if text in ("i", "ii", "iii", "iv"):
        return "quarter", 3 * _COUNT[text] - 2
    for kind, form in _COUNTED:
        if match := form.fullmatch(text):
            month = 1 + (_COUNT[match[1]] - 1) * (3 if kind == "quarter" else 6)
            return (kind, month) if month <= 12 else None
    if match := re.fullmatch(r"(?:m|mm|month|monat) ?(0?[1-9]|1[012])|(\d|1[012])月", text):
        return "month", int(match[1] or match[2])
    if match := re.fullmatch(r"([a-z]+)\.?(?: ?- ?| to )([a-z]+)", text):
        first, last = map(month_number, match.groups())
        return ("quarter", first) if first and first % 3 == 1 and last == first + 2 else None
    named = month_number(text)
    return ("month", named) if named else None
