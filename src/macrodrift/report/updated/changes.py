"""What changed between two runs: observations, verdicts and estimates."""

import math
from dataclasses import dataclass
from statistics import median
from typing import NamedTuple

from macrodrift.data.catalogue import catalogue
from macrodrift.replication.wording import joined, rounded
from macrodrift.report.updated.history import Run

# Values that all move by one factor, to within this share, have only a new base.
_REBASED = 0.02
Columns = dict[str, dict[str, float]]


class Observations(NamedTuple):
    """Each list holds periods, in order."""

    series: str
    new: list[str]
    revised: list[str]
    dropped: list[str]
    size: str


class Move(NamedTuple):
    paper: str
    label: str
    before: str
    after: str


@dataclass(frozen=True)
class Changes:
    since: str
    observations: list[Observations]
    verdicts: list[Move]
    estimates: list[Move]
    # What differs besides the data.
    also: list[str]

    def sentence(self) -> str:
        def count(n: int, thing: str) -> str:
            return f"{n:,} {thing}{'s' if n != 1 else ''}"

        totals = {
            kind: sum(len(getattr(own, kind)) for own in self.observations)
            for kind in ("new", "revised", "dropped")
        }
        seen = [count(n, f"{kind} observation") for kind, n in totals.items() if n]
        causes = joined([*seen, *self.also]) if seen or self.also else "the same data"
        moved = (
            f"{count(len(self.verdicts), 'verdict')} and {count(len(self.estimates), 'estimate')}"
        )
        return f"Since the run of {self.since}: {causes}; {moved} moved."


def span(periods: list[str]) -> str:
    """2026Q2, or 3 (2026Q2 to 2026Q4)."""
    return f"{len(periods):,} ({periods[0]} to {periods[-1]})" if periods[1:] else "".join(periods)


def _size(revised: dict[tuple[str, str], tuple[float, float]]) -> str:
    if not revised:
        return ""
    ratios = [new / old for old, new in revised.values() if old]
    factor = median(ratios) if len(ratios) == len(revised) > 10 else 1.0
    if abs(factor - 1) > _REBASED and all(abs(r - factor) < _REBASED * factor for r in ratios):
        return f"all by about the factor {rounded(factor)}, as after a change of base"
    (column, date), (old, new) = max(revised.items(), key=lambda item: abs(item[1][1] - item[1][0]))
    where = date if column in ("value", "published") else f"{column}, {date}"
    return f"most at {where}, from {old:.7g} to {new:.7g}"


def _observations(name: str, before: Columns, after: Columns, migrated: bool) -> Observations:
    old, new = (
        {(column, date): value for column, own in run.items() for date, value in own.items()}
        for run in (before, after)
    )
    revised = {
        key: (value, new[key])
        for key, value in old.items()
        if key in new and not math.isclose(value, new[key], rel_tol=1e-9, abs_tol=1e-9)
    }
    added = new.keys() - old.keys()
    if migrated:
        # The first release stored a paper's outliers as gaps.
        added = {key for key in added if not min(old)[1] < key[1] < max(date for _, date in old)}
    periods = (sorted({date for _, date in keys}) for keys in (added, revised, old.keys() - new))
    fresh, changed, dropped = periods
    series = catalogue()["inputs"][name]["name"]
    return Observations(series, fresh, changed, dropped, _size(revised))


def _moves(before: dict[str, dict[str, str]], after: dict[str, dict[str, str]]) -> list[Move]:
    return [
        Move(paper, label, before[paper][label], text)
        for paper, results in after.items()
        for label, text in results.items()
        if before.get(paper, {}).get(label, text) != text
    ]


def changes(before: Run, after: Run) -> Changes:
    """Estimates are compared as they are shown, so one that moves has moved visibly."""
    compared = (
        _observations(name, before["data"][name], own, before.get("migrated", False))
        for name, own in after["data"].items()
        if name in before["data"]
    )
    others = {"config": "other settings", "code": "another version of the program"}
    return Changes(
        since=f"{before['made'][:10]} {before['made'][11:16]} UTC",
        observations=[own for own in compared if own.new or own.revised or own.dropped],
        verdicts=_moves(before["verdicts"], after["verdicts"]),
        estimates=_moves(before["estimates"], after["estimates"]),
        also=[words for key, words in others.items() if before[key] != after[key]],
    )
