"""Whether result files are still what their steps wrote, and keeping those that are not."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from macrodrift.data.storage import checksum, read_json, write_whole
from macrodrift.errors import InputError
from macrodrift.pipeline.provenance import FORMAT, Record, record_path

RESULTS = Path("results")
EDITED = RESULTS / "edited"
CHANGED = "was changed after it was made"
MISSING = "is missing"
NO_RECORD = "has no record of how it was made"
BAD_RECORD = "has a record that cannot be read"
_FIELDS: dict[str, Any] = {
    "format": int,
    "function": str,
    "line": int,
    "settings": dict,
    "inputs": dict,
    "outputs": dict,
    "command": str,
    "seconds": int | float,
}


@dataclass(frozen=True)
class Fault:
    path: Path
    cause: str

    def __str__(self) -> str:
        return f"{self.path.as_posix()} {self.cause}"


def sound_record(output: Path) -> Record | None:
    try:
        record = read_json(record_path(output))
        whole = all(isinstance(record[key], kind) for key, kind in _FIELDS.items())
    except (OSError, ValueError, LookupError, TypeError):
        return None
    whole = whole and isinstance(record.get("assets", {}), dict) and record["format"] <= FORMAT
    return record if whole and output.as_posix() in record["outputs"] else None


class Inspector:
    """It reads each file once. Times of change are not trusted, as copies and editors set them."""

    def __init__(self) -> None:
        self._digests: dict[Path, str | None] = {}

    def digest(self, path: Path) -> str | None:
        if path not in self._digests:
            try:
                self._digests[path] = checksum(path) if path.is_file() else None
            except OSError as error:
                raise InputError(f"Cannot read {path}: {error.strerror}.") from None
        return self._digests[path]

    def against(self, digests: Mapping[str, str]) -> list[Fault]:
        found = ((Path(name), self.digest(Path(name)), digest) for name, digest in digests.items())
        return [Fault(p, CHANGED if now else MISSING) for p, now, then in found if now != then]

    def faults(self, output: Path) -> list[Fault]:
        """Of one result against its own record. Those of a page include the files it links to."""
        record, name = sound_record(output), output.as_posix()
        if record:
            return self.against({name: record["outputs"][name]} | record.get("assets", {}))
        if not output.is_file():
            return [Fault(output, MISSING)]
        return [Fault(output, BAD_RECORD if record_path(output).exists() else NO_RECORD)]

    def faults_behind(self, *outputs: Path) -> list[Fault]:
        """Of these results and of all under results/ that they were made from."""
        found: list[Fault] = []
        pending, seen = list(outputs), set(outputs)
        while pending:
            found += self.faults(output := pending.pop())
            record = sound_record(output)
            for name, digest in record["inputs"].items() if record else ():
                path = Path(name)
                if path.is_relative_to(RESULTS / "raw"):
                    found += self.against({name: digest})
                elif path.is_relative_to(RESULTS) and not path.is_relative_to(
                    RESULTS / "reference"
                ):
                    source = sound_record(path)
                    if source and source["outputs"][name] != digest:
                        found.append(Fault(output, f"was made from another version of {name}"))
                    if path not in seen:
                        seen.add(path)
                        pending.append(path)
        return sorted(set(found), key=str)


def recorded(folder: Path) -> list[Path]:
    """The results that the records directly in a folder speak of."""
    return [folder / record.stem for record in sorted(folder.glob(".provenance/*.json"))]


def edited_raw_files() -> Iterator[Path]:
    """The folder of a raw file is named after its checksum."""
    for path in sorted(RESULTS.glob("raw/*/[!.]*")):
        if path.is_file() and not checksum(path).startswith(path.parent.name):
            yield path


def keep_aside(path: Path) -> tuple[Path, bool]:
    """Where a copy is, and whether it is new. No earlier copy is replaced, and none is repeated."""
    folder = EDITED / path.parent.relative_to(RESULTS)
    try:
        content = path.read_bytes()
        copies = len(list(folder.glob("*")))
        names = [folder / f"{path.stem}.{number}{path.suffix}" for number in range(1, copies + 2)]
        for copy in names:
            if copy.is_file() and copy.read_bytes() == content:
                return copy, False
        copy = next(name for name in names if not name.exists())
        write_whole(copy, content)
    except OSError as error:
        raise InputError(
            f"{path} does not match its record, and no copy of it can be kept in {folder}: "
            f"{error.strerror}. Nothing was rebuilt."
        ) from None
    return copy, True
