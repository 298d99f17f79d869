"""A step's command line, and the argument that each of its input files goes to."""

import hashlib
import json
import re
import shlex
import subprocess
import sys
from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path, PurePath
from typing import Any

from macrodrift.data.storage import as_bytes, read_json, to_json, write_whole
from macrodrift.errors import InputError

# cmd.exe stops at 8,191 characters. Its quoting can double a setting, and Python's path is added.
_LONGEST = 3500


@dataclass(frozen=True)
class Call:
    """A step as a job calls it."""

    name: str
    settings: dict[str, Any]
    inputs: Sequence[str] = ()


@dataclass(frozen=True)
class Command:
    name: str
    inputs: list[str]
    outputs: list[str]
    settings: list[str]

    def words(self, file: Path | None = None) -> list[str]:
        """What follows `macrodrift step`. Arguments too long for a shell are written to `file`."""
        words = [self.name]
        for flag, values in zip(
            ("--in", "--out", "--set"), (self.inputs, self.outputs, self.settings), strict=True
        ):
            words += [flag, *values] if values else []
        if len(shlex.join(words)) <= _LONGEST:
            return words
        text = to_json({key: value for key, value in asdict(self).items() if key != "name"})
        digest = hashlib.sha256(as_bytes(text)).hexdigest()[:16]
        file = file or Path(".snakemake", "arguments", f"{digest}.json")
        write_whole(file, text)
        return [self.name, "--arguments", file.as_posix()]

    @classmethod
    def from_file(cls, name: str, file: Path) -> "Command":
        try:
            command = cls(name, **read_json(file))
        except (OSError, ValueError, TypeError) as error:
            raise InputError(f"Cannot read a step's arguments from {file}: {error}") from None
        for words in (command.inputs, command.outputs, command.settings):
            if not isinstance(words, list) or not all(isinstance(word, str) for word in words):
                raise InputError(f"In {file}, inputs, outputs and settings must be lists of text.")
        if not command.outputs:
            raise InputError(f"{file} names no output.")
        return command


def step(name: str | Callable[[Any], Call], **settings: Any) -> Callable[..., list[str]]:
    """A rule's command. In place of a name and settings, a function of the wildcards may give both."""

    def call(wildcards: Any) -> Call:
        if callable(name):
            return name(wildcards)
        own = {key: int(value) if value.isdigit() else value for key, value in wildcards.items()}
        return Call(name, settings | own)

    def command(wildcards: Any, input: Any, output: Any) -> list[str]:
        own, inputs = call(wildcards), [str(path) for path in input if path != input.stale]
        words = Command(own.name, inputs, list(map(str, output)), as_pairs(own.settings)).words()
        return [sys.executable, "-m", "macrodrift", "step", *words]

    vars(command).update(call=call, declared=None if callable(name) else Call(name, settings))
    return command


def for_a_shell(words: list[str]) -> str:
    """In cmd.exe a caret takes the special meaning from the character after it."""
    if sys.platform != "win32":
        return shlex.join(words)
    line = subprocess.list2cmdline(words)
    return re.sub(r'[&|<>^%!"()]', r"^\g<0>", line) if re.search("[&|<>^%!]", line) else line


def as_pairs(settings: Mapping[str, Any]) -> list[str]:
    return [f"{key}={json.dumps(value, ensure_ascii=False)}" for key, value in settings.items()]


def as_settings(pairs: Sequence[str]) -> dict[str, Any]:
    def value(text: str) -> Any:
        try:
            return json.loads(text)
        except ValueError:
            return text

    return {key: value(text) for key, _, text in (pair.partition("=") for pair in pairs)}


def input_name(path: PurePath) -> str:
    """data/us_gdp.csv is `us_gdp`, tables/sw98.table4.csv `table4`, the shard dates/1.csv `dates`."""
    return path.parent.name if path.stem.isdigit() else path.stem.rpartition(".")[2]


def argument_for(path: PurePath, parameters: Container[str]) -> str:
    """The argument with the file's name, or else `files`. Raw files and prose may have any name."""
    name = input_name(path)
    is_result = path.suffix in (".csv", ".json") and path.parent.parent.name != "raw"
    return name if name in parameters and is_result else "files"
