"""Choose, for each input, the first recipe in the source list whose files can be had."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from macrodrift.data.catalogue import BUNDLED, USER, catalogue
from macrodrift.data.pinned import PinnedFiles
from macrodrift.data.storage import checksum, write_whole
from macrodrift.errors import InputError, suggestion

_AMERICA = ("US", "USA", "U.S.", "United States", "the US", "the United States")


@dataclass(frozen=True)
class Source:
    """How one input is made. `missing` names the files whose absence forced a fallback.

    `obtained` says in words where its main file came from, and is empty if it has none.
    """

    build: str
    files: tuple[Path, ...]
    inputs: tuple[str, ...]
    status: str
    about: str
    missing: tuple[str, ...]
    column: str | None
    obtained: str
    # Of a user's file: the `place` that it describes, any `caution`, and whether it is `foreign`.
    remarks: dict[str, Any] = field(default_factory=dict)

    @property
    def origin(self) -> dict[str, Any]:
        usual = {"status": self.status, "about": self.about, "stand_in": bool(self.missing)}
        return usual | self.remarks


def split_column(text: str) -> tuple[Path, str | None]:
    """FILE#NAME picks one series of several, unless a file has that very name."""
    path, mark, column = text.rpartition("#")
    return (Path(path), column) if mark and not Path(text).is_file() else (Path(text), None)


class Resolver:
    """Raw files are copied under `raw` by checksum, so a run keeps exactly what it read."""

    def __init__(
        self,
        edition: str,
        user_files: Mapping[str, str],
        pinned: PinnedFiles,
        downloads: Mapping[str, Path],
        raw: Path,
        places: Mapping[str, str] | None = None,
    ) -> None:
        self.places = places or {}
        self.edition, self.pinned, self.downloads, self.raw = edition, pinned, downloads, raw
        self.user_files = {name: split_column(text) for name, text in user_files.items()}
        self.sources: dict[str, Source] = {}
        accepted = [name for name in catalogue()["inputs"] if self._recipes(name, "user")]
        for name, (path, _) in self.user_files.items():
            if name not in accepted:
                raise InputError(
                    f"--data: the {edition} edition has no input {name!r}. "
                    f"{suggestion(name, accepted)}"
                )
            if not path.is_file():
                raise InputError(f"--data {name}: there is no file {path}.")
        for name in self.places.keys() - self.user_files.keys():
            raise InputError(f"--place {name} goes with --data {name}=FILE.")

    def _recipes(self, name: str, kind: str) -> list[dict[str, Any]]:
        entry = catalogue()["inputs"][name]
        return entry.get(kind, []) if self.edition in entry else []

    def source(self, name: str) -> Source:
        if name not in self.sources:
            source = self._first_available(name)
            if name in self.user_files:
                remarks = self._remarks(name, source)
                source = self._first_available(name, remarks.get("foreign", False))
                source.remarks.update(remarks)
            self.sources[name] = source
        return self.sources[name]

    def is_foreign(self, name: str) -> bool:
        return name in self.user_files and self.source(name).remarks.get("foreign", False)

    def place(self, *names: str) -> str:
        """Of the first of these inputs that the user gave."""
        for name in (name for name in names if name in self.user_files):
            return self.places.get(name, "your series") if self.is_foreign(name) else "US"
        return "US"

    def _remarks(self, name: str, source: Source) -> dict[str, Any]:
        from macrodrift.data import supplied

        remarks: dict[str, Any] = {"place": self.places[name]} if name in self.places else {}
        # A file that cannot be read is reported by its step, which has a log.
        with suppress(InputError):
            if name.startswith("us_"):
                build = getattr(supplied, source.build.removeprefix("supplied."))
                read = build(source.files[0], column=source.column)
                found = supplied.likeness(name, read["published"] if name == "us_cpi" else read)
                remarks |= found._asdict() if found.caution else {}
        if remarks.get("place", "US") not in _AMERICA and name.startswith("us_"):
            remarks["foreign"] = True
        return remarks

    def _first_available(self, name: str, skip_splice: bool = False) -> Source:
        """No recipe mixes another country's series with America's."""
        missing: list[str] = []
        for recipe in self._recipes(name, "user" if name in self.user_files else self.edition):
            # Someone who gives a population too is taken to give the right one.
            inputs = set(recipe.get("inputs", ()))
            given = inputs <= self.user_files.keys()
            mixed = {False} if given else set(map(self.is_foreign, inputs))
            if len(mixed) > 1 or ("us_cpi_u_x1.csv" in recipe.get("files", ()) and skip_splice):
                continue
            found = {file: self._find(file, name) for file in recipe.get("files", [])}
            paths = [path for path in found.values() if path]
            if len(paths) == len(found):
                fixed = {*catalogue()["pinned"], *catalogue()["bundled"]}
                used = next((path for file, path in found.items() if file not in fixed), None)
                return Source(
                    build=recipe["build"],
                    files=tuple(map(self._kept, paths)),
                    inputs=tuple(recipe.get("inputs", ())),
                    status=recipe.get("status", "substitute"),
                    about=recipe["about"].replace("FILE", used.name if used else ""),
                    missing=tuple(dict.fromkeys(missing)),
                    column=self.user_files[name][1] if name in self.user_files else None,
                    obtained=_obtained(*next(iter(found.items()))) if found else "",
                )
            # The bundled series are current too, so to have no download is no fallback.
            absent = (file for file, path in found.items() if not path)
            missing += [file for file in absent if file not in catalogue()["current"]]
        raise InputError(f"The {self.edition} edition has no source for {name}.")

    def _find(self, file: str, name: str) -> Path | None:
        if file == USER:
            return self.user_files[name][0]
        if file in catalogue()["pinned"]:
            return self.pinned.find(file)
        return BUNDLED / file if file in catalogue()["bundled"] else self.downloads.get(file)

    def _kept(self, path: Path) -> Path:
        digest = checksum(path)
        # A plain name, because Snakemake reads braces as wildcards and shells differ in quoting.
        copy = self.raw / digest[:12] / re.sub(r"[^\w.-]", "_", path.name)
        if not copy.is_file() or checksum(copy) != digest:
            write_whole(copy, path.read_bytes())
        return copy


def _obtained(file: str, path: Path | None) -> str:
    if file == USER:
        return "your file"
    if file in catalogue()["current"] and path:
        return f"downloaded {path.stem.removeprefix(f'{file}_')[:10]}"
    return "bundled" if file in catalogue()["bundled"] else "downloaded, a fixed copy"
