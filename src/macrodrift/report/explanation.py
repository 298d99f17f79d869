"""Where one number, claim, table or figure comes from."""

import json
import textwrap
from pathlib import Path

import pandas as pd

from macrodrift.errors import InputError, suggestion
from macrodrift.pipeline.files import read_table
from macrodrift.pipeline.integrity import Inspector
from macrodrift.pipeline.provenance import Record, chain, current_function, current_line
from macrodrift.report.terms import (
    CLAIM_OUTCOMES,
    DATA,
    ERRATUM_KINDS,
    KINDS,
    OUTCOMES,
    VERDICTS,
    Outcome,
)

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
        if id in rows.index:
            row = rows.loc[id]
            if name == "scorecard":
                fields, source = number_fields(row), folder / "tables" / f"{row['exhibit']}.csv"
            else:
                fields = claim_fields(row) if name == "claims" else erratum_fields(row)
                source = folder / id.partition(".")[0] / f"{name}.csv"
            return _as_text(id, fields), source
        known += list(rows.index)
    unscored = "" if len(known) > len(exhibits) else "Numbers are scored by a run with no target. "
    raise InputError(f"Nothing in {folder} has the id {id!r}. {unscored}{suggestion(id, known)}")


def _given(fields: dict[str, str]) -> dict[str, str]:
    return {key: text for key, text in fields.items() if text != "" and pd.notna(text)}


def _as_text(title: str, fields: dict[str, str]) -> str:
    lines = (
        textwrap.fill(f"  {key:<11}{text}", 100, subsequent_indent=" " * 13)
        for key, text in fields.items()
    )
    return "\n".join([title, *lines])


def _outcome(outcome: Outcome | None) -> str:
    return f"{outcome.name}: {outcome.meaning}" if outcome else ""


def number_fields(row: pd.Series) -> dict[str, str]:
    """What the console and the report's pages say of a row of the scorecard."""
    computed = pd.notna(row["ours"])
    tolerance = f"{row['tolerance']:.3g}, {KINDS[row['kind']]}"
    return _given(
        {
            "printed": row["printed"],
            "ours": f"{row['ours']:.6g}" if computed else "not computed",
            # The first release's scorecards have no outcome.
            "outcome": _outcome(OUTCOMES.get(row.get("outcome", ""))),
            "verdict": f"{row['verdict']}: {VERDICTS[row['verdict']]}" if computed else "",
            "tolerance": tolerance if pd.notna(row["tolerance"]) else "",
            "computed": "with a mistake of the paper repeated" if row["variant"] == "slip" else "",
            "data": DATA[row["data"]],
            "note": row["note"],
            "exhibit": row["exhibit"],
        }
    )


def claim_fields(row: pd.Series) -> dict[str, str]:
    outcome = row.get("outcome", "holds" if row["holds"] else "fails")
    return _given(
        {
            "claim": row["claim"],
            "place": row.get("place", ""),
            "outcome": _outcome(CLAIM_OUTCOMES[outcome]),
            "evidence": row["evidence"],
            "rule": row.get("rule", ""),
            "data": DATA["substitute"] if row.get("data") == "substitute" else "",
        }
    )


def erratum_fields(row: pd.Series) -> dict[str, str]:
    return _given(
        {
            "mistake": row["mistake"],
            "listed in": ERRATUM_KINDS.get(row.get("kind", ""), ""),
            "confirmed": "yes" if row["confirmed"] else "not by this run",
            "evidence": row["evidence"],
            "rule": row.get("rule", ""),
        }
    )


def steps_text(output: Path, inspector: Inspector | None = None) -> str:
    records, inspector = chain(output)[::-1], inspector or Inspector()
    steps = [_step(number, record, inspector) for number, record in enumerate(records, start=1)]
    return "\n\n".join([f"The steps behind {output.as_posix()}, back to the raw files:", *steps])


def _step(number: int, record: Record, inspector: Inspector) -> str:
    module, _, function = current_function(record).partition(":")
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
            intact = inspector.digest(Path(name)) == digest
            lines.append(f"   {verb}   {name}{'' if intact else '  (CHANGED OR GONE SINCE)'}")
            lines.append(f"            sha256 {digest}")
    return "\n".join([*lines, f"   rerun    {record['command']}"])
