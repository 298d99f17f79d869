"""A paper's finding, tested again as the sample's end moves from the paper's to today."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass
from itertools import groupby
from typing import Any, NamedTuple

import pandas as pd

from macrodrift.data.series import omitted, period, periods_a_year
from macrodrift.methods.diagnosis.diagnose import diagnose
from macrodrift.methods.diagnosis.summary import opening
from macrodrift.replication.wording import decimals, p_value

FORMAT = 1
# A p-value within this factor of its level is a close call, as it is for `diagnose`.
CLOSE = 1.5
# With no new data, the picture shows this many years before the end.
_YEARS_BEFORE = 10


class Reading(NamedTuple):
    """The deciding statistic on one sample. `close` says why it is a close call, if it is one."""

    value: float
    holds: bool
    text: str
    close: str = ""


def by_pvalue(pvalue: float, level: float, holds_if_rejected: bool = True) -> Reading:
    close = bool(level / CLOSE < pvalue < level * CLOSE)
    text = f"p = {decimals(pvalue, 3)}" if close else p_value(pvalue)
    holds = bool(pvalue < level) == holds_if_rejected
    return Reading(
        float(pvalue), holds, text, (f"that is close to the {level:.0%} level" if close else "")
    )


@dataclass(frozen=True)
class Finding:
    """`topic` is its short name, `sentence` what its authors would say, and `rule` what decides it.

    `statistic` labels the picture's axis, which is `logarithmic` for a p-value.
    """

    topic: str
    sentence: str
    rule: str
    statistic: str
    logarithmic: bool = True


class Retest(NamedTuple):
    facts: dict[str, Any]
    path: pd.DataFrame


Read = Callable[[str, list[str] | None], Reading]


def retest(
    finding: Finding,
    read: Read,
    dates: pd.PeriodIndex,
    paper_end: str,
    omit: list[str] | None,
    threshold: float,
    every: int = 1,
    others: Mapping[str, Reading] | None = None,
    new_after: str | None = None,
) -> Retest:
    """`read` takes the sample's end and the periods to omit. It is called at `every` so many dates.

    others: today's reading by other fair tests, under names such as "with GARCH errors".
    new_after: data that end by this date are not new, though they may go beyond `paper_end`.
    """
    last = dates[-1]
    then = min(period(paper_end).asfreq(dates.freq, "E"), last)
    is_new = last > max(then, period(new_after or paper_end).asfreq(dates.freq, "E"))
    before = min(_YEARS_BEFORE * periods_a_year(dates), len(dates) // 2)
    first = then if is_new else min(then, last - before)
    ends = pd.PeriodIndex(sorted({*pd.period_range(first, last)[::every], then, last}))
    readings = {end: read(str(end), omit) for end in ends}
    left_out = dates[omitted(dates, omit)]
    affected = ends[ends >= left_out[0]] if len(left_out) else []
    kept = {end: read(str(end), None) for end in affected}

    spells = []
    for holds, run in groupby(ends[ends >= then], lambda end: readings[end].holds):
        inside = list(map(str, run))
        spells.append({"holds": holds, "first": inside[0], "last": inside[-1]})
    years = "–".join(map(str, dict.fromkeys(left_out.year[[0, -1]]))) if kept else ""
    fair = {**({f"with all of {years} kept": kept[last]} if kept else {}), **(others or {})}
    now = readings[last]
    doubts = [now.close] if now.close else []
    doubts += [
        f"it {'holds' if other.holds else 'fails'} {how} ({other.text})"
        for how, other in fair.items()
        if other.holds != now.holds
    ]
    verdict = "borderline" if doubts else "holds" if now.holds else "fails"
    facts = asdict(finding) | {
        "verdict": verdict if is_new else "no new data",
        "paper_end": str(then),
        "has_paper_years": True,
        "last": str(last),
        "then": readings[then]._asdict(),
        "now": now._asdict(),
        "others": {how: other._asdict() for how, other in fair.items()},
        "doubts": doubts,
        "spells": spells,
    }
    path = {
        "finding": finding.topic,
        "statistic": finding.statistic,
        "logarithmic": finding.logarithmic,
        "threshold": threshold,
        "paper_end": str(then),
        "end": ends.astype(str),
        "value": [reading.value for reading in readings.values()],
        "holds": [reading.holds for reading in readings.values()],
        "nothing_omitted": [kept[end].value if end in kept else None for end in ends],
    }
    return Retest(facts, pd.DataFrame(path))


class Latest(NamedTuple):
    """A headline estimate in percent, with its standard error. `how` names its model."""

    name: str
    date: str
    value: float
    error: float
    how: str


def today_results(
    retests: Sequence[Retest],
    estimates: Sequence[Latest],
    series: Mapping[str, pd.Series],
    seed: int,
    **details: Any,
) -> tuple[dict[str, Any], pd.DataFrame]:
    """A paper's today.json and by_end.csv. Each of `series` is diagnosed; `details` serve its prose."""
    return {
        "format": FORMAT,
        "findings": [own.facts for own in retests],
        "estimates": [estimate._asdict() for estimate in estimates],
        "diagnoses": {
            name: " ".join(opening(diagnose(values, seed=seed))) for name, values in series.items()
        },
        "details": details,
    }, pd.concat([own.path for own in retests], ignore_index=True)
