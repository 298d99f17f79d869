"""Where one number, claim, table or figure comes from."""

import json
import textwrap
from pathlib import Path

import pandas as pd

from macrodrift.errors import InputError, suggestion
from macrodrift.pipeline.files import read_table
from macrodrift.pipeline.provenance import Record, chain, current_line
from macrodrift.report.verdicts import VERDICTS
from macrodrift.storage import checksum

SCORES = ("scorecard", "claims", "errata")


def exhibit_files(folder: Path) -> dict[str, Path]:
    paths = [*sorted(folder.glob("tables/*.csv")), *sorted(folder.glob("figures/*.svg"))]
    return {path.stem: path for path in paths}


def explain(id: str, folder: Path) -> str:
    heading, source = look_up(id, folder)
    return f"{heading}\n\n{steps_text(source)}".lstrip()


def look_up(id: str, folder: Path) -> tuple[str, Path]:
    """What the scores say of an id, if it is scored, and the file that it comes from."""
    exhibits = exhibit_files(folder)
    if not exhibits:
        raise InputError(f"There are no results in {folder}. Run `macrodrift replicate` first.")
    if id in exhibits:
        return "", exhibits[id]
    known = list(exhibits)
    for name in SCORES:
        if not (folder / f"{name}.csv").exists():
            continue
        rows = read_table(folder / f"{name}.csv").set_index("id")
        if id in rows.index and name == "scorecard":
            row = rows.loc[id]
            return _number(id, row), folder / "tables" / f"{row['exhibit']}.csv"
        if id in rows.index:
            return _fields(id, rows.loc[id].to_dict()), folder / id.partition(".")[
                0
            ] / f"{name}.csv"
        known += list(rows.index)
    unscored = "" if len(known) > len(exhibits) else "Numbers are scored by a run with no target. "
    raise InputError(f"Nothing in {folder} has the id {id!r}. {unscored}{suggestion(id, known)}")


def _fields(title: str, fields: dict[str, object]) -> str:
    lines = (
        textwrap.fill(f"  {key:<11}{value}", 100, subsequent_indent=" " * 13)
        for key, value in fields.items()
        if value != "" and not pd.isna(value)
    )
    return "\n".join([title, *lines])


def _number(id: str, row: pd.Series) -> str:
    fields = {
        "printed": row["printed"],
        "ours": f"{row['ours']:.6g}",
        "tolerance": f"{row['tolerance']:.3g}, for a number of kind {row['kind']}",
        "verdict": f"{row['verdict']}: {VERDICTS[row['verdict']][1]}",
    }
    return _fields(id, fields | {key: row[key] for key in ("variant", "data", "note", "exhibit")})


def steps_text(output: Path) -> str:
    records = chain(output)[::-1]
    steps = [_step(number, record) for number, record in enumerate(records, start=1)]
    return "\n\n".join([f"The steps behind {output.as_posix()}, back to the raw files:", *steps])


def _step(number: int, record: Record) -> str:
    module, _, function = record["function"].partition(":")
    lines = [
        f"{number}. {function}() in {module.replace('.', '/')}.py, line {current_line(record)} "
        f"({record['seconds']} s)"
    ]
    for key, value in record["settings"].items():
        lines.append(f"   setting  {key} = {json.dumps(value, ensure_ascii=False)}")
    if versions := record.get("versions"):
        lines.append(f"   ran with {', '.join(map(' '.join, versions.items()))}")
    for verb, files in (("reads ", record["inputs"]), ("writes", record["outputs"])):
        for name, digest in files.items():
            intact = Path(name).is_file() and checksum(Path(name)) == digest
            lines.append(f"   {verb}   {name}{'' if intact else '  (CHANGED OR GONE SINCE)'}")
            lines.append(f"            sha256 {digest}")
    return "\n".join([*lines, f"   rerun    {record['command']}"])
