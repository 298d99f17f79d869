"""What the words at the head of a column or a row say about it."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache

from macrodrift.data.reading.cells import Cell, folded
from macrodrift.data.reading.dates import month_number

_YEAR = "years?|yr|yyyy|fiscalyear|fy|annees?|jahre?|anos?|anno|jaar"
_PARTS = {
    "quarter": "quarters?|qtr|q|trimestre|trim|quartale?|kwartaal",
    "month": "months?|mon|mo|mm|mth|m|mois|monate?|mes|mese|maand",
    "period": "period|periode|periodo|per",
    "day": "days?|dd|dy|d|jour|tag|dia|giorno|dag",
}
# From the surest to the least sure.
_TIMES = (
    "timeperiod|refdate|observationdate",
    "dates?|datum|fecha|data|sasdate|daten|[qm]date|yyyy(mm|q|mmdd)|date[1-9]",
    _YEAR,
    "time|zeit|zeitraum|temps",
    "period[eo]?|quarter|trimestre|quartal|month|mois|monat|meses|week|weekend(ing|ed)|day",
)
_ABOUT = re.compile(
    "transform|factors|unit|multipl|decimal|noobs|collectionmonth|scale|base|frequency|lastupdate"
)
_SUMMARY = re.compile(
    "^(year|jahr|annee)$|total|sum|averag|avg|mean|median|annual|chang|moyenne|durchschnitt|insgesamt"
)


@lru_cache(maxsize=5000)
def _key(cell: Cell) -> str:
    return re.sub(r"[^a-z0-9]", "", re.split(r": |:(?=[a-z])| \(", folded(cell))[0])


def _mentions(words: str) -> Callable[[Cell], bool]:
    pattern = re.compile(words)
    return lambda cell: bool(pattern.search(_key(cell)))


is_year_heading = _mentions(f"^({_YEAR})$")
is_standard_time_heading = _mentions(f"^({_TIMES[0]})$")
mentions_time = _mentions("date|datum|year|quarter|month|period|time")
# A date that is not the observation's own, such as that of its release.
is_other_date = _mentions(
    "releas|updat|vintage|publi|realtime|revis|matur|expir|settle|miseajour|estimatesstart|"
    "series(start|end)|found|birth|born|base"
)
is_value_heading = _mentions("^(obsvalue|value|valeur|wert)$")
is_key_heading = _mentions(
    "^(country(name|code)?|geo(graphy)?|refarea|location|iso[23]?|series(id|name|code)?|entity|"
    "indicator(name|code)?|variable|subject|ticker|freq(uency)?|id|ccode)$"
)
is_remark_heading = _mentions("status|flag|note|comment|conf")
is_identifier_heading = _mentions("^(seriesid|cdid|idbank|mnemonic|seriescode|code|id|key)$")
is_label_heading = _mentions(
    "^(series|variable|country|indicator|)(title|label|name|description|meaning|definition|)(?<=.)$"
)
counts_things = _mentions("^(id|code|no|nr|number|zip|postcode|room)$")
is_footnote = _mentions("^(source|note|quelle|copyright)")


def time_rank(cell: Cell) -> int:
    """How surely this heads the dates: higher is surer, and 0 not at all."""
    ranks = (len(_TIMES) - at for at, words in enumerate(_TIMES) if re.fullmatch(words, _key(cell)))
    return next(ranks, 0)


def is_time_heading(cell: Cell) -> bool:
    return time_rank(cell) > 0


def part_heading(cell: Cell) -> str | None:
    """ "quarter", "month", "day", or "period", which may be either of the first two."""
    return next((part for part, words in _PARTS.items() if re.fullmatch(words, _key(cell))), None)


def states_frequencies(row: Sequence[Cell]) -> bool:
    words = {folded(cell) for cell in row[1:]} - {""}
    return _key(row[0]) == "frequency" and words <= {"month", "quarter", "annual"}


def is_description(cell: Cell) -> bool:
    """Heads a row that tells of the series, so that a number in it is no observation."""
    return is_identifier_heading(cell) or is_time_heading(cell) or bool(_ABOUT.match(_key(cell)))


def is_summary(cell: Cell) -> bool:
    """Such as an annual mean, or a total for Jan.-July."""
    ends = re.split(r"\.? ?[-–/] ?| to | bis ", folded(cell).rstrip("."))
    return bool(_SUMMARY.search(_key(cell))) or (len(ends) == 2 and all(map(month_number, ends)))


def is_unit(cell: Cell) -> bool:
    pattern = (
        r"\(.*\)|\[.*\]|.*= ?100\)?|(in )?\W*(%|percent|index|[mb]illions?|thousands?)( of .*)?\W*"
    )
    return bool(re.fullmatch(pattern, folded(cell)))
