"""What each run of the updated edition saw and found, kept in history/ and never overwritten.

Two runs are compared in their observations, verdicts and estimates.
"""

import csv
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from macrodrift.data.catalogue import catalogue
from macrodrift.data.storage import checksum, read_json, to_json, write_whole
from macrodrift.replication.wording import joined, rounded

FORMAT = 1
Run = dict[str, Any]
_CONTENT = ("data", "verdicts", "estimates")
_ANSWERS = {"yes": "holds", "no": "fails"}
# Values that all move by one factor, to within this share, have only a new base.
_REBASED = 0.02
Columns = dict[str, dict[str, float]]


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _observations(path: Path) -> dict[str, dict[str, float]]:
    rows = _rows(path)
    return {
        column: {row["period"]: float(row[column]) for row in rows if row[column]}
        for column in rows[0]
        if column != "period"
    }


def describe(data: Iterable[Path], headlines: Iterable[Path], manifest: Mapping[str, Any]) -> Run:
    """From the files that every release writes. Results are keyed by paper and then by label."""
    run: Run = {
        "format": FORMAT,
        "made": datetime.now(UTC).isoformat(timespec="seconds"),
        "code": manifest["code"],
        "config": manifest["config"],
        "data": {path.stem: _observations(path) for path in data},
        "verdicts": {},
        "estimates": {},
    }
    for path in headlines:
        paper = path.name.partition(".")[0]
        verdicts, estimates = (run[kind].setdefault(paper, {}) for kind in _CONTENT[1:])
        for cell in (cell for cell in _rows(path) if cell["column"] == "To date"):
            if cell["text"] in _ANSWERS:
                # The first release put the data's last year into one label.
                verdicts[cell["row"].partition(", on data to")[0]] = _ANSWERS[cell["text"]]
            else:
                estimates[cell["row"]] = cell["text"]
    return run


def _files(folder: Path) -> list[Path]:
    numbered = (path for path in (folder / "history").glob("*.json") if path.stem.isdecimal())
    return sorted(numbered, key=lambda path: int(path.stem))


def _read(path: Path) -> Run | None:
    try:
        run = read_json(path)
        whole = all(isinstance(run[key], dict) for key in (*_CONTENT, "config"))
        return run if whole and run["format"] == FORMAT and run["made"] and run["code"] else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def _same(one: Run | None, other: Run) -> bool:
    return one is not None and all(one[key] == other[key] for key in _CONTENT)


def earlier(folder: Path, run: Run) -> tuple[Run | None, list[Path]]:
    """The last kept run with other data or results, and the later files that could not be read."""
    unread = []
    for path in reversed(_files(folder)):
        if (kept := _read(path)) is None:
            unread.append(path)
        elif not _same(kept, run):
            return kept, unread
    return None, unread


def keep(folder: Path, run: Run, summary: str) -> None:
    """In a new file, unless the last one says the same."""
    files = _files(folder)
    if not (files and _same(_read(files[-1]), run)):
        number = int(files[-1].stem) + 1 if files else 1
        write_whole(folder / "history" / f"{number:04}.json", to_json(run | {"summary": summary}))


def keep_older_run(folder: Path) -> None:
    """Before any step runs: save a finished run of a release that kept no history."""
    record, summary = folder / "manifest.json", folder / "summary.txt"
    if _files(folder) or not (record.is_file() and summary.is_file()):
        return
    try:
        manifest = read_json(record)
        digests = {name: sha for step in manifest["steps"] for name, sha in step["outputs"].items()}
    except (ValueError, KeyError, TypeError):
        return

    def intact(paths: Iterable[Path]) -> list[Path]:
        """A later, partial run may have replaced some."""
        return [p for p in paths if p.is_file() and digests.get(p.as_posix()) == checksum(p)]

    named = (name for name, entry in catalogue()["inputs"].items() if "name" in entry)
    data = intact(folder / "data" / f"{name}.csv" for name in named)
    run = describe(data, intact(sorted(folder.glob("tables/*.headline.csv"))), manifest)
    made = datetime.fromtimestamp(record.stat().st_mtime, UTC).isoformat(timespec="seconds")
    keep(folder, run | {"made": made, "migrated": True}, summary.read_text(encoding="utf-8"))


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


def _compared(name: str, before: Columns, after: Columns, migrated: bool) -> Observations:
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
        _compared(name, before["data"][name], own, before.get("migrated", False))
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
