"""A checksum of all that a module's results depend on: its code, what it imports, and libraries.

Snakemake does not see imported code, so each result's record holds this.
"""

import hashlib
import json
from functools import cache
from importlib.metadata import PackageNotFoundError, version

from macrodrift.pipeline.source_code import all_modules, facts_of, module_file

# The libraries that can move a result, each with those that it computes with.
_LIBRARIES = {
    "matplotlib": ("numpy",),
    "numba": ("llvmlite", "numpy", "scipy"),
    "numpy": (),
    "pandas": ("numpy",),
    "python_calamine": (),
    "scipy": ("numpy",),
    "statsmodels": ("numpy", "pandas", "scipy"),
}
# These decide where results are kept, never what they are.
_BOOKKEEPING = {
    "macrodrift.pipeline.fingerprint",
    "macrodrift.methods.numerics.kernel_cache",
    "macrodrift.pipeline.source_code",
}


@cache
def fingerprint(*modules: str) -> str:
    code = {module: facts_of(module)["digest"] for module in sorted(reached(*modules))}
    # The same modules compute something else once a lazy name points to another of them.
    homes = sorted({home for name in _names(*modules) for home in _lazy_homes(name)})
    text = json.dumps([code, homes, library_versions(*modules)])
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def step_modules(module: str) -> list[str]:
    """A step's module, and those that read its inputs and write its results."""
    draws = "matplotlib" in library_versions(module)
    stores = ["files", "figure_files"] if draws else ["files"]
    return [module, *(f"macrodrift.pipeline.{name}" for name in stores)]


def step_fingerprint(module: str) -> str:
    return fingerprint(*step_modules(module))


def reached(*modules: str) -> set[str]:
    """The macrodrift modules whose code can run when these are used."""
    return {module for name in _names(*modules) for module in _modules(name)}


def library_versions(*modules: str) -> dict[str, str]:
    imported = {name.partition(".")[0] for name in _names(*modules)} & _LIBRARIES.keys()
    used = imported.union(*(_LIBRARIES[library] for library in imported))
    return {library: _version(library) for library in sorted(used)}


@cache
def _version(library: str) -> str:
    try:
        return version(library)
    except PackageNotFoundError:
        return "unknown"


@cache
def _names(*modules: str) -> frozenset[str]:
    """All that these modules use, directly or not.

    What a result's plot() imports counts only where some code calls a plot(): otherwise a change
    of colour would rerun every estimate.
    """
    names, pending, seen = set(modules), set(modules), set[str]()
    for_plots, plots = set[str](), False
    while pending:
        for module in _modules(pending.pop()) - seen:
            seen.add(module)
            found = facts_of(module)
            for_plots.update(found["plot_uses"])
            plots |= found["plots"]
            new = {*found["uses"], *(for_plots if plots else ())} - names
            names |= new
            pending |= new
    return frozenset(names)


@cache
def _modules(name: str) -> frozenset[str]:
    """The modules behind a dotted name, with the packages above them."""
    found = set(_along(name))
    for home in _lazy_homes(name):
        found.update(_along(home))
    start = name.removesuffix("*")
    package = module_file(start.rpartition(".")[0])
    if start != name and package and package.stem == "__init__" and not _lazy_homes(name):
        found.update(module for module in all_modules() if module.startswith(start))
    return frozenset(found - _BOOKKEEPING)


def _along(name: str) -> list[str]:
    parts = name.split(".")
    starts = (".".join(parts[:length]) for length in range(1, len(parts) + 1))
    return [start for start in starts if module_file(start)]


@cache
def _lazy_homes(name: str) -> list[str]:
    """Where `macrodrift.bai_perron` really is, as a dotted name."""
    for package in _along(name)[-1:]:
        wanted = name.removeprefix(f"{package}.").partition(".")[0]
        lazy = facts_of(package)["lazy"]
        return [f"{home}.{key}" for key, home in lazy.items() if wanted in (key, "*")]
    return []
