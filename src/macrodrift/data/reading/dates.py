"""One cell as a date. What only the whole axis can settle is left to calendar.py.

Months, quarters and half-years have their names in the languages that statistical offices use.
"""

import re
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from macrodrift.data.reading.cells import SUPERSCRIPTS, Cell, folded, text_of

_YEAR = r"(?P<year>1[5-9]\d\d|2[01]\d\d)"
_ANY_YEAR, _GAP = r"(?P<year>1[5-9]\d\d|2[01]\d\d|'?\d\d)", r"(?:[-/.:,_ ]+|(?: de )?)"
_NAME, _DAY = r"(?P<name>[a-z]{3,10})", r"(?P<day>\d\d?)(?:st|nd|rd|th|er)?"
_MONTH = r"(?P<month>\d\d?)"
_TIME = re.compile(r"(?<=\d)[ t]\d\d?:\d\d(:\d\d(\.\d+)?)? ?([ap]m)? ?(z|utc|gmt|[+-]\d\d:?\d\d)?$")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)(day|sday|nesday|rsday|urday)?,? ")
_STATUS = (
    r"[abefpr]|rev|est|prov|proj|prel|(?:revis|estim|provis|prelim|forecast|project|actual)\w*"
)
# A footnote or a status after a date: 2023*, 2023p, 2023 (est.), 2023 1), 1960 [YR1960].
_MARK = re.compile(
    rf"(?: ?(?:[*†‡#§+]+|\([\w. ]{{1,14}}\)|\[[\w. ]{{1,14}}\])| \d\d?[)/]| /\d| ?[a-z][)/]|\^\d"
    rf"|(?:(?<=\d)| )(?:{_STATUS})\.?)$"
)
_RAISED = re.compile(f"[{SUPERSCRIPTS}][{SUPERSCRIPTS},)/]*")
_FORMS = [
    (kind, re.compile(form))
    for kind, form in (
        ("year", rf"(?:x|y|yr|year|fy|cy)?[ _]?{_YEAR}(?:\.0*|年度?)?"),
        ("year", r"ad (?P<year>[1-9]\d\d\d?)"),
        ("decimal", rf"{_YEAR}[.,](?P<digits>\d+)"),
        ("day", rf"{_YEAR}[-/.年m]{_MONTH}[-/.月d]{_DAY}日?"),
        ("day", rf"{_YEAR}(?P<month>[01]\d)(?P<day>[0-3]\d)(?:\.0+)?"),
        ("either", rf"{_MONTH}[-/] ?(?P<day>\d\d?)[-/] ?{_ANY_YEAR}"),
        ("either", rf"(?P<day>\d\d?)\. ?{_MONTH}\. ?{_ANY_YEAR}"),
        ("numbered", rf"{_YEAR}(?P<month>[01]\d)(?:\.0+)?"),
        ("numbered", rf"{_YEAR}[-/ _]{_MONTH}"),
        ("numbered", rf"{_MONTH}[-/.]{_YEAR}"),
        ("month", rf"{_YEAR}年{_MONTH}月"),
        ("colon", rf"{_YEAR}:{_MONTH}"),
        ("fiscal", rf"(?:fy ?)?{_YEAR} ?[-/] ?(?P<digits>\d\d|\d{{4}})"),
        ("year", r"fy ?(?P<year>'?\d\d)"),
        ("week", rf"{_YEAR}-?w(?P<digits>\d\d?)"),
        ("day", rf"{_YEAR}{_GAP}{_NAME}{_GAP}{_DAY}"),
        ("day", rf"{_DAY}{_GAP}{_NAME}{_GAP}{_ANY_YEAR}"),
        ("day", rf"{_NAME}{_GAP}{_DAY}[-/, ]+{_ANY_YEAR}"),
        ("part", rf"x?{_YEAR}{_GAP}(?P<part>.+)"),
        ("part", rf"(?P<part>.+?){_GAP}{_YEAR}"),
        # M110 and T123 are likelier codes than periods of 2010 and 2023.
        ("part", rf"(?P<part>.*?[a-z]|q\d|.*?[a-z] ?\d(?=\W)){_GAP}(?P<year>'?\d\d)"),
        ("part", rf"(?P<year>'?\d\d){_GAP}(?P<part>q.+)"),
    )
]
_ERAS = {
    "明治": 1867,
    "大正": 1911,
    "昭和": 1925,
    "平成": 1988,
    "令和": 2018,
    "民國": 1911,
    "民国": 1911,
}
_ANY_OTHER_NUMBER = re.compile(r"-[\d.]+|(\d{1,3}|[03-9]\d+)(\.\d*)?(?<!\.\d{4})")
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


class Stamp(NamedTuple):
    """`year` may lack its century. `kind` is "year", "half", "quarter", "month" or "day", or open:

    either    month and day may be the other way round
    numbered  2001-02, whose last part may count months or quarters, or end a fiscal year
    colon     2001:2, likewise but more often a quarter
    fiscal    1995-96
    decimal   1960.25, with the `digits` after the point
    """

    kind: str
    year: int
    month: int = 1
    day: int = 1
    digits: str = ""

    @property
    def time(self) -> float:
        """Roughly, in years."""
        fraction = float(f"0.{self.digits}")
        return self.year + fraction + (self.month - 1) / 12 + (self.day - 1) / 372


@lru_cache(maxsize=50_000)
def parse_date(cell: Cell) -> Stamp | None:
    if isinstance(cell, date):
        return Stamp("day", cell.year, cell.month, cell.day)
    text = text_of(cell) if text_of(cell).isascii() else _in_common_era(text_of(cell))
    if len(text) > 40 or _ANY_OTHER_NUMBER.fullmatch(text) or not re.search(r"\d\d", text):
        return None
    text = re.sub("[–—‐−]", "-", folded(_RAISED.sub("", text))).strip(" *'")
    text = _WEEKDAY.sub("", _TIME.sub("", text))
    for _ in range(3):
        stamps = (
            _stamp(kind, m.groupdict()) for kind, form in _FORMS if (m := form.fullmatch(text))
        )
        if stamp := next(filter(None, stamps), None):
            return stamp
        text, marks = _MARK.subn("", text)
        if not marks:
            break
    return None


def _in_common_era(text: str) -> str:
    """Japan and Taiwan count years from an era's start, and Korea has its own signs for the parts."""
    text = re.sub(r"(?<=[年月]) ", "", text.translate(str.maketrans("년월일", "年月日")))
    if era := re.match(rf"({'|'.join(_ERAS)}) ?(\d{{1,3}}|元)(?=年)", text):
        return f"{_ERAS[era[1]] + int(era[2].replace('元', '1'))}{text[era.end() :]}"
    return text


def from_era_letter(cell: Cell) -> Cell:
    """H25.1 is January of the 25th year of Heisei."""
    if not (era := re.fullmatch(r"([SHR])\.?(\d\d?)((?:[./]\d\d?){0,2})", text_of(cell))):
        return cell
    start = _ERAS[{"S": "昭和", "H": "平成", "R": "令和"}[era[1]]]
    return f"{start + int(era[2])}{era[3].replace('.', '/')}"


def _stamp(kind: str, parts: dict[str, str]) -> Stamp | None:
    year, digits = int(parts["year"].lstrip("'")), parts.get("digits", "")
    if kind == "part":
        part = part_of_year(parts["part"])
        return Stamp(part[0], year, part[1]) if part else None
    if kind == "fiscal":
        return Stamp(kind, year) if str(year + 1).endswith(digits) else None
    if kind == "week":
        try:
            return parse_date(date.fromisocalendar(year, int(digits), 1))
        except ValueError:
            return None
    month = month_number(parts["name"]) if "name" in parts else int(parts.get("month", 1))
    day = int(parts.get("day", 1))
    if not month or not 1 <= day <= 31 or (min(month, day) if kind == "either" else month) > 12:
        return None
    return Stamp(kind, year, month, day, digits)


def is_date(cell: Cell) -> bool:
    return parse_date(cell) is not None


def starts_like_date(cell: Cell) -> bool:
    """A date with a slip in it, as against a word or a span of years such as 2010-2020."""
    text = text_of(cell)
    span = re.match(r"\d{4} ?[-–/] ?(\d{4}|[2-9]\d)(?![-/\d])", text)
    ends = re.split(r" ?[-–] ?| to ", text)
    if len(ends) == 2 and all(len(end) > 4 and is_date(end) for end in ends):
        return False
    return not span and bool(re.match(r"\d+[-/.:qm]\d|\d{3,8}$", text, re.IGNORECASE))


def serial_date(cell: Cell) -> date | None:
    """A spreadsheet's count of days, which is what a date turns into when it loses its format."""
    match = re.fullmatch(r"([1-6]\d{4})(\.0+)?", text_of(cell))
    return date(1899, 12, 30) + timedelta(int(match[1])) if match else None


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
