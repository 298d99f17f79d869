"""What changed between two runs, and the text that ends a run of the updated edition."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from macrodrift.data.catalogue import catalogue
from macrodrift.methods.results.text import counted
from macrodrift.replication.wording import joined, rounded
from macrodrift.report.manifest import Fresh, fallback_lines, freshness
from macrodrift.report.updated.history import Run

# Values that all move by one factor, to within this share, have only a new base.
_REBASED = 0.02
Columns = dict[str, dict[str, float]]
Facts = Mapping[str, Any]
# With a blank line on each side and the two paths of the report, that makes 25.
MOST_LINES = 21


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

        totals = {
            kind: sum(len(getattr(own, kind)) for own in self.observations)
            for kind in ("new", "revised", "dropped")
        }
        seen = [counted(n, f"{kind} observation") for kind, n in totals.items() if n]
        causes = joined([*seen, *self.also]) if seen or self.also else "the same data"
        moved = f"{counted(len(self.verdicts), 'verdict')} and {counted(len(self.estimates), 'estimate')}"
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
    fresh, changed, dropped = (
        sorted({date for _, date in keys}) for keys in (added, revised, old.keys() - new)
    )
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


def _table(*rows: Sequence[str]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def _details(changes: Changes) -> list[str]:
    lines = [f"  {move.label}: {move.before} -> {move.after}" for move in changes.verdicts]
    for own in changes.observations:
        kinds = {"new": own.new, "revised": own.revised, "dropped": own.dropped}
        lines.append(
            f"  {own.series}: {', '.join(f'{k} {span(p)}' for k, p in kinds.items() if p)}"
        )
    return lines + [f"  {move.label}: {move.before} -> {move.after}" for move in changes.estimates]


def summary(
    findings: Sequence[Facts],
    fresh: Iterable[Fresh],
    fallbacks: list[str],
    changes: Changes | None,
    quick: bool,
    changed: list[str],
) -> str:
    """The details of what changed, and then the blank lines, get the room that is left."""
    warnings = ["QUICK RUN: few replications, so simulated numbers are rough."] if quick else []
    if places := {own.get("place", "US") for own in findings} - {"US"}:
        warnings.append(f"NOT US DATA: some verdicts are for {joined(sorted(places))}.")
    warnings += [f"CHANGED SETTINGS: {', '.join(changed)}."] if changed else []
    verdicts = _table(
        ("Do the findings still hold?", "Verdict", "Data to", "Test"),
        *((own["topic"], own["verdict"], own["last"], own["now"]["text"]) for own in findings),
    )
    data = _table(
        ("Series", "Last", "Obtained"), *((own.series, own.last, own.obtained) for own in fresh)
    )
    parts = [[" ".join(warnings), *verdicts] if warnings else verdicts, data + fallbacks]
    if changes:
        room = MOST_LINES - sum(map(len, parts)) - 3
        parts.append([changes.sentence(), *_details(changes)[: max(room, 0)]])
    if sum(map(len, parts)) > MOST_LINES:
        # The table of data can be read without its heading.
        parts[1] = data[1:] + fallbacks
    roomy = sum(map(len, parts)) + len(parts) - 1 <= MOST_LINES
    return ("\n\n" if roomy else "\n").join(map("\n".join, parts)) + "\n"


def paper_summary(
    files: list[Path], paper: str, quick: bool, changed: list[str], today: Facts | None = None
) -> str:
    """Of one paper, as commands of earlier releases ask for it. `files` are its exhibits."""
    own = [key for key in changed if key.startswith(f"{paper}.")]
    findings = today["findings"] if today else []
    return summary(findings, freshness(files), fallback_lines(files), None, quick, own)
