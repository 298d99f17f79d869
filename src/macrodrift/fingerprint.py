"""A checksum of a module and of all the macrodrift code that it imports.

Neither Snakemake nor numba's cache sees imported code, so both are keyed on this.
"""

import hashlib
import re
from functools import cache
from pathlib import Path

_SOURCE_ROOT = Path(__file__).resolve().parent.parent
_IMPORT = re.compile(r"^\s*from (macrodrift[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
# What a result's plot() imports changes no number, and no step calls it.
_PLOT_IMPORT = re.compile(r"^ +from macrodrift\.methods\.drawing\.\w+ import .*", re.MULTILINE)


def module_file(module: str) -> Path | None:
    stem = _SOURCE_ROOT.joinpath(*module.split("."))
    candidates = (stem.with_suffix(".py"), stem / "__init__.py")
    return next((path for path in candidates if path.is_file()), None)


@cache
def _source(module: str) -> str:
    path = module_file(module)
    return path.read_text(encoding="utf-8") if path else ""


@cache
def _imports(module: str) -> frozenset[str]:
    found = set()
    for parent, names in _IMPORT.findall(_PLOT_IMPORT.sub("", _source(module))):
        for name in re.findall(r"\w+", names):
            child = f"{parent}.{name}"
            found.add(child if name.islower() and module_file(child) else parent)
    return frozenset(found)


@cache
def fingerprint(*modules: str) -> str:
    reached: set[str] = set()
    pending = set(modules)
    while pending:
        module = pending.pop()
        reached.add(module)
        pending |= _imports(module) - reached
    text = "\0".join(f"{module}\0{_source(module)}" for module in sorted(reached))
    return hashlib.sha256(text.encode()).hexdigest()[:16]
