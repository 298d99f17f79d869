"""The ways of writing dates that no single cell reveals, each settled from the whole axis."""

from datetime import date
from itertools import accumulate, pairwise

import numpy as np

from macrodrift.data.reading.dates import Stamp
from macrodrift.data.reading.headings import part_heading

# How far ahead a projection with two-digit years may start and end.
_LATEST_START, _HORIZON = 5, 30


def settled(stamps: list[Stamp], heading: str, notices: list[str]) -> list[Stamp]:
    """Afterwards each is of the kind "year", "half", "quarter", "month" or "day"."""
    stamps = _with_centuries(_without_decimals(_with_fiscal_years(stamps, notices)), notices)
    return _with_quarter_numbers(_in_order_of_day_and_month(stamps, notices), heading, notices)


def exists(stamp: Stamp) -> bool:
    try:
        date(stamp.year, stamp.month, stamp.day)
    except ValueError:
        return False
    return True


def _with_fiscal_years(stamps: list[Stamp], notices: list[str]) -> list[Stamp]:
    """2001-02 is a fiscal year if all its like are followed by the next year's digits."""
    kinds = {"fiscal", "numbered"}
    open_ = [stamp for stamp in stamps if stamp.kind in kinds]
    spans = [s for s in open_ if s.kind == "fiscal" or s.month == (s.year + 1) % 100]
    if not spans or len(spans) < len(open_) or (len(spans) == 1 and spans[0].kind != "fiscal"):
        # Among months, a lone 1999-00 is a slip: a month 0 gets it refused.
        return [s._replace(kind="month", month=0) if s.kind == "fiscal" else s for s in stamps]
    year = spans[0].year
    notices.append(f"A fiscal year such as {year}-{(year + 1) % 100:02} is dated {year}.")
    return [Stamp("year", s.year) if s.kind in kinds else s for s in stamps]


def _without_decimals(stamps: list[Stamp]) -> list[Stamp]:
    """The digits count months (1871.01), quarters (1960.1), or are a share of the year (1960.25)."""
    digits = [stamp.digits for stamp in stamps if stamp.kind == "decimal"]
    if not digits:
        return stamps
    shares = {float(f"0.{text}") for text in digits}
    whole_years = any(stamp.kind == "year" for stamp in stamps)
    if not whole_years and shares <= {month / 100 for month in range(1, 13)}:
        return [_numbered(s, round(100 * float(f"0.{s.digits}"))) for s in stamps]
    if not whole_years and len(shares) > 1 and {*digits} <= {str(n) for n in range(1, 13)}:
        counts = [int(s.digits or 0) for s in stamps]
        # A spreadsheet drops the last zero of 1960.10.
        beside = zip([0, *counts[:-1]], counts, [*counts[1:], 0], strict=True)
        counts = [10 if n == 1 and {a, b} & {9, 11} else n for a, n, b in beside]
        return [_numbered(s, n, "colon") for s, n in zip(stamps, counts, strict=True)]
    if not whole_years and len(shares) > 1 and shares <= {0.1, 0.2, 0.3, 0.4}:
        return [_numbered(s, round(10 * float(f"0.{s.digits}")), "colon") for s in stamps]
    # The allowance is for shares that were rounded down, as 1960.08 is.
    months = [int(12 * float(f"0.{s.digits}") + 0.1) for s in stamps]
    return [
        Stamp("month", s.year + n // 12, n % 12 + 1) if s.kind in ("decimal", "year") else s
        for s, n in zip(stamps, months, strict=True)
    ]


def _numbered(stamp: Stamp, count: int, kind: str = "numbered") -> Stamp:
    return Stamp(kind, stamp.year, count) if stamp.kind == "decimal" else stamp


def _with_centuries(stamps: list[Stamp], notices: list[str]) -> list[Stamp]:
    """Two-digit years run on through 99 to 00, and end in the past unless they look projected."""
    if all(stamp.year >= 100 for stamp in stamps):
        return stamps
    if any(stamp.year >= 100 for stamp in stamps):
        return _in_neighbours_century(stamps)
    moves = [(later.year - earlier.year + 50) % 100 - 50 for earlier, later in pairwise(stamps)]
    years, now = np.cumsum([stamps[0].year, *moves]), date.today().year
    years += 100 * ((now - years.max()) // 100)
    first, last = int(years.min()), int(years.max())
    horizon = _HORIZON if first >= 1900 else 2.5 * _HORIZON
    if first + 100 <= now + 2 * _LATEST_START and last + 100 <= now + 2.5 * _HORIZON:
        shift = 100 * (first + 100 <= now + _LATEST_START and last + 100 <= now + horizon)
        years += shift
        notices.append(
            f"The two-digit years are read as {first + shift} to {last + shift}. If they mean "
            f"{first + 100 - shift} to {last + 100 - shift}, write them with four digits."
        )
    return [stamp._replace(year=int(year)) for stamp, year in zip(stamps, years, strict=True)]


def _in_neighbours_century(stamps: list[Stamp]) -> list[Stamp]:
    start = next(at for at, stamp in enumerate(stamps) if stamp.year >= 100)

    def nearest(last: Stamp, stamp: Stamp) -> Stamp:
        year = last.year + (stamp.year - last.year + 50) % 100 - 50
        return stamp if stamp.year >= 100 else stamp._replace(year=year)

    backwards = list(accumulate(stamps[start::-1], nearest))
    return [*backwards[:0:-1], *accumulate(stamps[start:], nearest)]


def _in_order_of_day_and_month(stamps: list[Stamp], notices: list[str]) -> list[Stamp]:
    if all(stamp.kind != "either" for stamp in stamps):
        return stamps
    swapped = [s._replace(month=s.day, day=s.month) if s.kind == "either" else s for s in stamps]

    def months(reading: list[Stamp]) -> int:
        return len({(stamp.year, stamp.month) for stamp in reading})

    # The likelier order is the one with fewer impossible dates, and then with more distinct months.
    best, other = sorted((stamps, swapped), key=lambda r: (-sum(map(exists, r)), -months(r)))
    if all(map(exists, other)) and months(other) == 1 < months(best):
        # Monthly data are dated the 1st, so on any other day these are likelier days.
        best, taken = (best, "months") if best[0].day == 1 else (other, "days")
        notices.append(
            f"The dates could be days or months, and are read as {taken}. Write them as "
            "2020-01-31 to settle it."
        )
    return [s._replace(kind="day") if s.kind == "either" else s for s in best]


def _with_quarter_numbers(stamps: list[Stamp], heading: str, notices: list[str]) -> list[Stamp]:
    """Months that never pass April, year after year, are quarters."""
    kinds = {"numbered", "colon"} | ({"day"} if all(s.day == 1 for s in stamps) else set())
    open_ = [stamp for stamp in stamps if stamp.kind in kinds]
    counts, years = {s.month for s in open_}, {s.year for s in open_}
    said = part_heading(heading)
    quarters = bool(open_) and max(counts) <= 4 and said != "month"
    sure = all(s.kind == "colon" for s in open_) or (said == "quarter" and len(counts) > 2)
    if quarters and not sure:
        quarters = len(years) > 1 and len(counts) > 2
        if quarters:
            notices.append("The periods run from 1 to 4 in each year, and are read as quarters.")
    if quarters:
        return [Stamp("quarter", s.year, 3 * s.month - 2) if s.kind in kinds else s for s in stamps]
    return [s._replace(kind="month") if s.kind in ("numbered", "colon") else s for s in stamps]
