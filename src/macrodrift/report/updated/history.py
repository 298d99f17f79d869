"""What each run of the updated edition saw and found, kept in history/ and never overwritten."""

import csv
from collections.abc import Iterable, Mapping
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from macrodrift.data.catalogue import catalogue
from macrodrift.data.storage import checksum, read_json, to_json, write_whole

FORMAT = 1
Run = dict[str, Any]
_CONTENT = ("data", "verdicts", "estimates")
_ANSWERS = {"yes": "holds", "no": "fails"}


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
