"""The updated edition's question for each paper: does its finding still hold?"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

import pandas as pd

from macrodrift.data.series import period, periods_a_year
from macrodrift.errors import InputError
from macrodrift.methods.diagnosis.monitor import monitor
from macrodrift.replication.table import Label, Table
from macrodrift.replication.wording import p_value

_PUBLISHED = Label("published", "Published")
FORMAT = 1
# A p-value within this factor of its level is a close call, as it is for `diagnose`.
_CLOSE = 1.5
# A part of the sample is tested only if it has this many years.
_FEWEST_YEARS = 8
Today = tuple[dict[str, Any], pd.DataFrame]


@dataclass(frozen=True)
class Finding:
    """`topic` is its short name, `sentence` what its authors found, and `rule` what decides it.

    `statistic` labels the picture's axis, which is `logarithmic` for a p-value.
    """

    topic: str
    sentence: str
    rule: str
    statistic: str
    logarithmic: bool = True


class Reading(NamedTuple):
    """A finding's test on one sample. `close` says why it is a close call, if it is one."""

    value: float
    holds: bool
    text: str
    close: str = ""


def by_pvalue(pvalue: float, level: float, holds_if_rejected: bool = True) -> Reading:
    close = (
        f"that is close to the {level:.0%} level" if 1 / _CLOSE < pvalue / level < _CLOSE else ""
    )
    return Reading(float(pvalue), bool(pvalue < level) == holds_if_rejected, p_value(pvalue), close)


def named(thing: str, place: str) -> str:
    """US growth, or growth in Japan."""
    return f"US {thing}" if place == "US" else f"{thing} in {place}"


@dataclass(frozen=True)
class Span:
    """A sample's `dates`, and how they divide at the end of the paper's own."""

    dates: pd.PeriodIndex
    paper_end: str

    @property
    def old(self) -> pd.PeriodIndex:
        return self.dates[self.dates <= period(self.paper_end).asfreq(self.dates.freq, "E")]

    @property
    def new(self) -> pd.PeriodIndex:
        return self.dates[len(self.old) :]

    def enough(self, part: pd.PeriodIndex) -> bool:
        return len(part) >= max(_FEWEST_YEARS * periods_a_year(self.dates), 30)

    @property
    def ends(self) -> list[str]:
        """Once a year, from the paper's end or from halfway, whichever leaves more to see."""
        a_year, count = periods_a_year(self.dates), len(self.dates)
        first = min(max(len(self.old), count // 2), count - min(10 * a_year, count // 4)) - 1
        return [str(self.dates[at]) for at in sorted({*range(first, count, a_year), count - 1})]

    def alarm(self, series: pd.Series, what: str) -> str:
        """The one source of a date at which a constant mean stopped holding."""
        if self.old.empty or self.new.empty:
            return ""
        try:
            found = monitor(series, since=self.old[-1])
        except InputError:
            return ""
        heard = "no alarm" if found.alarm is None else f"an alarm in {found.alarm}"
        return (
            f"Someone who had monitored {what} every quarter since {found.since} would have had "
            f"{heard}."
        )


@dataclass(frozen=True)
class Answer:
    """A finding, judged once on all the data. The texts are whole sentences.

    `then` is its reading on the paper's years, and `path` its statistic for each of `span.ends`.
    """

    finding: Finding
    span: Span
    reading: Reading
    then: Reading | None
    now: str
    why: str
    new_years: str
    robustness: str
    path: Sequence[float]
    threshold: float
    alarm: str = ""
    place: str = "US"
    # False if the data are not of a kind that could overturn the finding.
    conclusive: bool = True

    def facts(self) -> dict[str, Any]:
        verdict = "holds" if self.reading.holds else "fails" if self.conclusive else "cannot judge"
        return asdict(self.finding) | {
            "verdict": verdict if len(self.span.new) else "no new data",
            "paper_end": self.span.paper_end,
            "has_paper_years": self.then is not None,
            "last": str(self.span.dates[-1]),
            "then": self.then and self.then._asdict(),
            "now": self.reading._asdict(),
            "doubts": [self.reading.close] if self.reading.close else [],
            "story": {"then": self.finding.sentence, "now": self.now, "why": self.why},
            "new_years": self.new_years or "There are too few new years to test on their own.",
            **{key: getattr(self, key) for key in ("robustness", "alarm", "place")},
            # Release 0.2 filled these by testing again at every date.
            "others": {},
            "spells": [],
        }

    def by_end(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "finding": self.finding.topic
                + ("" if self.place == "US" else f", on {self.place}"),
                "statistic": self.finding.statistic,
                "logarithmic": self.finding.logarithmic,
                "threshold": self.threshold,
                "paper_end": self.span.paper_end,
                "end": self.span.ends,
                "value": self.path,
            }
        )


class Latest(NamedTuple):
    """An estimate in percent, with its standard error and 95% band. `how` names its model.

    An unbounded band has no ends.
    """

    name: str
    date: str
    value: float
    error: float
    how: str
    low: float | None
    high: float | None


def today_json(
    answers: Sequence[Answer], estimates: Sequence[Latest] = (), **details: Any
) -> dict[str, Any]:
    """`details` serve the report's prose."""
    return {
        "format": FORMAT,
        "findings": [answer.facts() for answer in answers],
        "estimates": [estimate._asdict() for estimate in estimates],
        "diagnoses": {},
        "details": details,
    }


def today_results(
    answers: Sequence[Answer], estimates: Sequence[Latest] = (), **details: Any
) -> Today:
    """A paper's today.json and by_end.csv."""
    return today_json(answers, estimates, **details), pd.concat([own.by_end() for own in answers])


class Estimate(NamedTuple):
    """`printed` is the id of the paper's number, without the paper's name."""

    value: float
    printed: str = ""
    digits: int = 2


# A row is an estimate, or a finding that holds or does not.
Results = Mapping[str, Estimate | bool]


def headline_table(
    results: Callable[[bool, list[str] | None], Results], omit: list[str] | None, prefix: str
) -> pd.DataFrame:
    """`results` is told whether to run to date, and what to omit."""
    table, same_sample = Table(), results(False, None)
    columns = {
        Label("same_sample", "Same sample"): same_sample,
        Label("to_date", "To date"): results(True, omit),
        Label("nothing_omitted", "To date, with every period"): results(True, None),
    }
    for row, first in same_sample.items():
        if isinstance(first, Estimate):
            table.add(row, _PUBLISHED, "", quotes=first.printed and f"{prefix}.{first.printed}")
        else:
            table.add(row, _PUBLISHED, "yes")
        for column, found in columns.items():
            if isinstance(result := found[row], Estimate):
                table.add(row, column, result.value, result.digits)
            else:
                table.add(row, column, "yes" if result else "no")
    return table.frame()


def usable_vintages(vintages: pd.DataFrame, sample_end: str) -> list[tuple[pd.Period, pd.Series]]:
    """Those that cover the paper's sample. A few, made during revisions, start only in 1959."""
    series = ((pd.Period(str(name)), column.dropna()) for name, column in vintages.items())
    return [
        (v, s)
        for v, s in series
        if s.index[0] == vintages.index[0] and s.index[-1] >= pd.Period(sample_end)
    ]
