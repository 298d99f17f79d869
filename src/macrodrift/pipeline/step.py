"""Run one step: load its inputs, call its function, save its outputs, and record all three.

An input file goes to the argument that has its name: results/paper/data/us_gdp.csv to `us_gdp`,
tables/sw98.table4.csv to `table4`, and the shards counts/1.csv, counts/2.csv, stacked, to
`counts`. An argument named `files` takes the paths of all the others.
"""

import inspect
import logging
import os
import platform
import sys
import time
import traceback
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from copy import deepcopy
from importlib import import_module
from pathlib import Path
from typing import Any

import pandas as pd

from macrodrift.data.storage import checksum, to_json, write_whole
from macrodrift.errors import InputError
from macrodrift.locations import short_path
from macrodrift.methods.simulation.streams import LOGGER, PROGRESS_PREFIX, PROGRESS_WANTED
from macrodrift.pipeline.commands import Command, argument_for, as_settings, for_a_shell
from macrodrift.pipeline.files import load, save
from macrodrift.pipeline.fingerprint import library_versions, step_fingerprint
from macrodrift.pipeline.old_names import current_name
from macrodrift.pipeline.processes import end_with_run
from macrodrift.pipeline.provenance import FORMAT, Record, log_path, record_path
from macrodrift.pipeline.source_code import module_file


def run_step(
    name: str, reads: list[str], writes: list[str], pairs: list[str], log_file: str | None = None
) -> int:
    name = current_name(name)
    end_with_run()
    inputs = list(map(Path, reads))
    outputs = list(map(Path, writes))
    log = Path(log_file or log_path(outputs[0]))
    portable = Command(name, [*map(short_path, inputs)], [*map(short_path, outputs)], pairs)
    arguments = Path(short_path(log.with_suffix(".arguments.json")))
    command = for_a_shell(["macrodrift", "step", *portable.words(arguments)])
    log.parent.mkdir(parents=True, exist_ok=True)
    _show_progress()
    with log.open("w", encoding="utf-8", errors="backslashreplace") as stream:
        print(command, file=stream, flush=True)
        try:
            with redirect_stdout(stream), redirect_stderr(stream):
                about = {"command": command, "by_hand": log_file is None}
                _execute(name, inputs, outputs, as_settings(pairs), about)
        except Exception as error:
            traceback.print_exc(file=stream)
            kind = "" if isinstance(error, InputError) else f"{type(error).__name__}: "
            print(f"Step {name} failed. {kind}{error}\nIts log is {log}", file=sys.stderr)
            return 1
    return 0


def _show_progress() -> None:
    """On a terminal, or for `macrodrift replicate`, which works it into its own status line."""
    if sys.stderr.isatty() or PROGRESS_WANTED in os.environ:
        handler = logging.StreamHandler(sys.stderr)
        handler.setFormatter(logging.Formatter(f"{PROGRESS_PREFIX}%(message)s"))
        LOGGER.addHandler(handler)
        LOGGER.setLevel(logging.INFO)


def _execute(
    name: str, inputs: list[Path], outputs: list[Path], settings: dict[str, Any], about: Record
) -> None:
    started = time.perf_counter()
    module, _, attribute = f"macrodrift.{name}".partition(":")
    function = getattr(import_module(module), attribute, None) if module_file(module) else None
    if function is None:
        raise InputError("There is no such step. `macrodrift explain ID` prints the real ones.")
    before = _beneath(outputs)
    results = function(**_arguments(function, inputs), **deepcopy(settings))
    results = results if isinstance(results, tuple) else (results,) * len(outputs)
    for result, output in zip(results, outputs, strict=True):
        _save(result, output)
    record = {
        "format": FORMAT,
        "function": f"{module}:{attribute}",
        "line": function.__code__.co_firstlineno,
        "code": step_fingerprint(module),
        "versions": {"python": platform.python_version()}
        | library_versions(module, load.__module__),
        "settings": settings,
        "inputs": {short_path(path): checksum(path) for path in inputs},
        "outputs": {short_path(path): checksum(path) for path in outputs},
        **about,
        "seconds": round(time.perf_counter() - started, 2),
        "megabytes": _peak_megabytes(),
    }
    assets = [path for path, stamp in _beneath(outputs).items() if before.get(path) != stamp]
    linked = {"assets": {short_path(path): checksum(path) for path in assets}} if assets else {}
    for output in outputs:
        own = record | linked if output.suffix == ".html" else record
        write_whole(record_path(output), to_json(own))
    print(f"Done in {record['seconds']} s.")


def _beneath(outputs: list[Path]) -> dict[Path, tuple[int, int]]:
    """A step that makes a page also writes what it links to, in folders beside it."""
    pages = [output for output in outputs if output.suffix == ".html"]
    files = (path for page in pages for path in sorted(page.parent.glob("[!.]*/[!.]*")))
    return {
        path: (path.stat().st_ino, path.stat().st_mtime_ns)
        for path in files
        if path.parent.name != "logs" and path.is_file()
    }


def _save(result: Any, output: Path) -> None:
    if hasattr(type(result), "savefig"):
        from macrodrift.pipeline.figure_files import figure_bytes

        result = figure_bytes(result, output.suffix[1:])
    save(result, output)


def _peak_megabytes() -> int | None:
    if sys.platform == "win32":
        return None
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // (
        2**20 if sys.platform == "darwin" else 2**10
    )


def _arguments(function: Callable[..., Any], inputs: list[Path]) -> dict[str, Any]:
    parameters = inspect.signature(function).parameters
    named: dict[str, list[Path]] = {}
    for path in inputs:
        if not path.is_file():
            raise InputError(f"Its input {path} does not exist.")
        named.setdefault(argument_for(path, parameters), []).append(path)
    arguments: dict[str, Any] = {"files": named.pop("files")} if "files" in named else {}
    for name, paths in named.items():
        loaded = [load(path) for path in paths]
        arguments[name] = loaded[0] if len(loaded) == 1 else pd.concat(loaded, ignore_index=True)
    return arguments
