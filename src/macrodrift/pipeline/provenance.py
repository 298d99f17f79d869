"""The record that each step leaves beside its outputs, and the chain that these records form."""

from pathlib import Path
from typing import Any

from macrodrift.data.storage import read_json
from macrodrift.errors import InputError
from macrodrift.pipeline.old_names import current_name
from macrodrift.pipeline.source_code import facts_of, module_file

Record = dict[str, Any]
FORMAT = 1
# From the most like the authors' data to the least. Simulations have none.
STATUSES = ("none", "authors", "near", "substitute")


def record_path(output: Path) -> Path:
    return output.parent / ".provenance" / f"{output.name}.json"


def log_path(output: Path) -> Path:
    return output.parent / "logs" / f"{output.name}.log"


def current_function(record: Record) -> str:
    return f"macrodrift.{current_name(record['function'].removeprefix('macrodrift.'))}"


def current_line(record: Record) -> int:
    """Where the step's function is today. A new comment moves it, and reruns nothing."""
    module, _, name = current_function(record).partition(":")
    functions = facts_of(module)["functions"] if module_file(module) else {}
    return functions[name]["line"] if name in functions else record["line"]


def chain(*outputs: Path) -> list[Record]:
    """The records of the steps behind these files, each step after those that it reads."""
    records: dict[str, Record] = {}
    seen: set[Path] = set()

    def visit(path: Path) -> None:
        if path in seen:
            return
        seen.add(path)
        if record_path(path).is_file():
            record = read_json(record_path(path))
            for name in record["inputs"]:
                visit(Path(name))
            records[record["command"]] = record

    for output in outputs:
        if not record_path(output).is_file():
            raise InputError(f"{output} has no record of how it was made. Delete it and run again.")
        visit(output)
    return list(records.values())


def origins(*outputs: Path) -> dict[str, Record]:
    """The data behind these files: each input's `status`, `about` and `stand_in`."""
    ingested = (record for record in chain(*outputs) if "origin" in record["settings"])
    return {Path(next(iter(r["outputs"]))).stem: r["settings"]["origin"] for r in ingested}


def data_status(sources: dict[str, Record]) -> str:
    return max(
        (origin["status"] for origin in sources.values()), key=STATUSES.index, default="none"
    )
