"""Check each step, its inputs and its settings against its function, without importing it."""

from collections.abc import Collection, Iterator
from pathlib import PurePath

from macrodrift.errors import suggestion
from macrodrift.pipeline.commands import argument_for, input_name
from macrodrift.pipeline.fingerprint import reached
from macrodrift.pipeline.source_code import all_modules, facts_of, module_file


def faults(
    name: str, inputs: Collection[str] | None, settings: Collection[str], config_keys: set[str]
) -> Iterator[str]:
    """`inputs` is None where they depend on a job's wildcards."""
    short, _, function = name.partition(":")
    module = f"macrodrift.{short}"
    if not module_file(module):
        modules = [known.removeprefix("macrodrift.") for known in all_modules()]
        yield f"There is no module {short}. {suggestion(short, modules)}"
        return
    functions = facts_of(module)["functions"]
    if function not in functions:
        public = [known for known in functions if not known.startswith("_")]
        yield f"{short} defines no function {function!r}. {suggestion(function, public)}"
        return
    signature = functions[function]
    parameters = signature["required"] + signature["optional"]
    filled = {argument_for(PurePath(path), parameters) for path in inputs or ()}
    free = [key for key in parameters if key not in {*filled, *settings}]

    def hint(word: str) -> str:
        return suggestion(word, free) if free else ""

    found = []
    for path in inputs or ():
        if argument_for(PurePath(path), parameters) not in parameters:
            word = input_name(PurePath(path))
            found.append(f"{function}() has no argument {word!r} for {path}. {hint(word)}")
    for key in settings:
        if key in filled:
            found.append(f"{function}() gets {key!r} both as an input and as a setting.")
        elif key not in parameters and not (
            signature["takes_any"] and (key in config_keys or _taken_below(module, key))
        ):
            found.append(f"{function}() has no argument {key!r} for that setting. {hint(key)}")
    yield from found
    if inputs is not None and not found:
        for key in signature["required"]:
            if key in free:
                yield f"{function}() needs {key!r}, and gets no input or setting of that name."


def _taken_below(module: str, key: str) -> bool:
    """What a step takes as **keywords it passes on, so some function that it imports must name it."""
    signatures = (s for below in reached(module) for s in facts_of(below)["functions"].values())
    return any(key in s["required"] or key in s["optional"] for s in signatures)
