"""The text that ends a run of the updated edition."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from macrodrift.replication.wording import joined
from macrodrift.report.manifest import Fresh, fallback_lines, freshness
from macrodrift.report.updated.changes import Changes, span

Facts = Mapping[str, Any]
# With a blank line on each side and the two paths of the report, that makes 25.
MOST_LINES = 21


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
    findings: Iterable[Facts],
    fresh: Iterable[Fresh],
    fallbacks: list[str],
    changes: Changes | None,
    quick: bool,
    changed: list[str],
) -> str:
    """The details of what changed, and then the blank lines, get the room that is left."""
    warnings = ["QUICK RUN: few replications, so simulated numbers are rough."] if quick else []
    findings = list(findings)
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
