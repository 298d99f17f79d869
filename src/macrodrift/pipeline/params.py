"""How a rule calls its step: `params: **step(NAME, ...)` and `shell: STEP`."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from macrodrift.fingerprint import fingerprint, library_versions
from macrodrift.pipeline.commands import Command, as_pairs

# Every rule's shell command. The interpreter stays out of the params, so moving it reruns nothing.
STEP = "{PYTHON:q} -m macrodrift step {params.words:q}"
Param = Callable[..., Any]


@dataclass(frozen=True)
class Call:
    name: str
    settings: dict[str, Any]


def step_modules(module: str) -> list[str]:
    """A step's module, and those that read its inputs and write its results."""
    draws = "matplotlib" in library_versions(module)
    stores = ["files", "figure_files"] if draws else ["files"]
    return [module, *(f"macrodrift.pipeline.{name}" for name in stores)]


def step_params(call_for: Callable[[Any], Call]) -> dict[str, Param]:
    """Snakemake reruns a job when `call` or `code` changes. It does not watch `words`."""

    def call(wildcards: Any) -> list[str]:
        own = call_for(wildcards)
        return [own.name, "--set", *as_pairs(own.settings)]

    def code(wildcards: Any) -> str:
        module = call_for(wildcards).name.partition(":")[0]
        return fingerprint(*step_modules(f"macrodrift.{module}"))

    def words(wildcards: Any, input: Any, output: Any) -> list[str]:
        own = call_for(wildcards)
        inputs, outputs = list(map(str, input)), list(map(str, output))
        return Command(own.name, inputs, outputs, as_pairs(own.settings)).words()

    return {"call": call, "code": code, "words": words}


def step(name: str, **settings: Any) -> dict[str, Param]:
    """A rule's params. Its wildcards are passed on as settings."""

    def with_wildcards(wildcards: Any) -> Call:
        own = {key: int(value) if value.isdigit() else value for key, value in wildcards.items()}
        return Call(name, settings | own)

    params = step_params(with_wildcards)
    vars(params["call"])["declared"] = Call(name, settings)
    return params


def wiring_of(rule: Any) -> tuple[Call, list[str] | None, list[str]] | None:
    """The call, inputs and wildcards of a rule made with `step`. Inputs from a function are None."""
    call = getattr(rule.params.get("call"), "declared", None)
    if call is None:
        return None
    wildcards = sorted(rule.wildcard_names)
    if any(callable(path) or path.is_callable() for path in rule.input):
        return call, None, wildcards
    return call, [re.sub(r"\{shard\b[^/]*\}", "1", path) for path in rule.input], wildcards
