"""Choose, for each input, the first recipe in the source list whose files can be had."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from macrodrift.data.catalogue import BUNDLED, USER, catalogue
from macrodrift.data.pinned import PinnedFiles
from macrodrift.errors import InputError, suggestion
from macrodrift.storage import checksum, write_whole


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

    @property
    def origin(self) -> dict[str, Any]:
        return {"status": self.status, "about": self.about, "stand_in": bool(self.missing)}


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
    ) -> None:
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

    def _recipes(self, name: str, kind: str) -> list[dict[str, Any]]:
        entry = catalogue()["inputs"][name]
        return entry.get(kind, []) if self.edition in entry else []

    def source(self, name: str) -> Source:
        if name not in self.sources:
            self.sources[name] = self._first_available(name)
        return self.sources[name]

    def _first_available(self, name: str) -> Source:
        missing: list[str] = []
        for recipe in self._recipes(name, "user" if name in self.user_files else self.edition):
            found = {file: self._find(file, name) for file in recipe.get("files", [])}
            paths = [path for path in found.values() if path]
            if len(paths) == len(found):
                used = next((path for file, path in found.items() if file not in _fixed()), None)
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


def _fixed() -> set[str]:
    return {*catalogue()["pinned"], *catalogue()["bundled"]}
