"""Dates that can be read, but whose periods may not be the calendar's."""

import re
from calendar import monthrange

import numpy as np

from macrodrift.data.reading.cells import spread, text_of
from macrodrift.data.reading.dates import Stamp, parse_date
from macrodrift.errors import InputError

_FISCAL = re.compile(
    r"fiscal|financial|^fy(?![a-z])|^\d{4}[-/–]\d\d(\d\d)? [a-z]{3}", re.IGNORECASE
)
_LATE_IN_UTC = re.compile(r"[ T](1\d|2[0-3]):[03]0(:00(\.0+)?)? ?(Z|UTC|GMT|\+00:?00)$")
_REMEDY = "Give each month or quarter its calendar year."
# The days of a monthly release, such as third Fridays, lie within this many of each other.
_USUAL_SPREAD = 10


def refuse_fiscal_parts(stamps: list[Stamp]) -> None:
    """Sorting 2020's October … December, January … September would put jumps into the series."""
    months = np.array([stamp.month for stamp in stamps])
    steps = np.diff(months)[np.diff([stamp.year for stamp in stamps]) == 0]
    steps = steps[steps != 0]
    for step in (1, 3, -1, -3):
        if len(steps) > 2 and (steps % 12 == step % 12).all() and (steps != step).any():
            raise InputError(
                f"its months or quarters run past December within one year, as in a fiscal year. {_REMEDY}"
            )


def fiscal_hint(cells: np.ndarray, heading: str) -> str:
    """For an error about dates that may be parts of fiscal years."""
    return f" Parts of fiscal years cannot be read. {_REMEDY}" if _is_fiscal(cells, heading) else ""


def _is_fiscal(cells: np.ndarray, heading: str) -> bool:
    spans = any(stamp and stamp.kind == "fiscal" for stamp in map(parse_date, cells[:3]))
    return spans or any(_FISCAL.search(text_of(cell)) for cell in (heading, *cells[:3]))


def doubts(cells: np.ndarray, stamps: list[Stamp], code: str, heading: str) -> list[str]:
    """About dates that are read at the frequency `code`."""
    found = []
    if code in "MQ" and stamps[0].kind != "day" and _is_fiscal(cells, heading):
        found.append("The years are called fiscal, but their parts are dated as the calendar's.")
    if code in "DW" or any(stamp.kind != "day" for stamp in stamps):
        return found
    days = np.array([stamp.day for stamp in stamps])
    left = np.array([monthrange(stamp.year, stamp.month)[1] for stamp in stamps]) - days
    if not left.any() and all(_LATE_IN_UTC.search(text_of(cell)) for cell in spread(cells)):
        found.append(
            "Each date is late on a period's last day in UTC, and is read so. If it is midnight "
            "further east, the series belongs one period later."
        )
    # A series may move from the first of the month to its last day, and its last date may be today.
    days, left = days[1:-1], left[1:-1]
    if ((days > 4) & (left > 4)).any() and np.ptp(days) > _USUAL_SPREAD:
        found.append(
            "The dates fall on uneven days, as those of events do. Each stands for its whole period."
        )
    return found
