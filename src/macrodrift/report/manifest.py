"""The record of a whole run: code, packages, platform, config, checksums and times.

The same records tell how recent its data are, where they came from, and where it fell back on others.
"""

import platform
from collections import Counter
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

from macrodrift import __version__
from macrodrift.data.catalogue import catalogue
from macrodrift.pipeline.files import read_table
from macrodrift.pipeline.fingerprint import fingerprint
from macrodrift.pipeline.provenance import chain, origins

FORMAT = 1
_PACKAGES = (
    "numpy",
    "scipy",
    "pandas",
    "numba",
    "llvmlite",
    "statsmodels",
    "matplotlib",
    "snakemake",
)


def manifest(results: list[Path], config: dict[str, Any]) -> dict[str, Any]:
    steps = chain(*results)
    made = {name for step in steps for name in step["outputs"]}
    modules = sorted({step["function"].partition(":")[0] for step in steps})
    return {
        "format": FORMAT,
        "macrodrift": __version__,
        "code": fingerprint(*modules),
        "python": platform.python_version(),
        "platform": f"{platform.system()} {platform.machine()}",
        "packages": {name: version(name) for name in _PACKAGES},
        "config": config,
        "data": origins(*results),
        "inputs": {n: d for step in steps for n, d in step["inputs"].items() if n not in made},
        "seconds": round(sum(step["seconds"] for step in steps), 1),
        "steps": steps,
    }


class Fresh(NamedTuple):
    file: Path
    series: str
    last: str
    obtained: str


def freshness(exhibits: Iterable[Path]) -> list[Fresh]:
    """The inputs that have a `name` in the source list, less those that are made from others."""
    obtained = {
        Path(next(iter(record["outputs"]))): record["settings"]["obtained"]
        for record in chain(*exhibits)
        if record["settings"].get("obtained")
    }
    return [
        Fresh(file, entry["name"], str(read_table(file).dropna(how="all").index[-1]), how)
        for input, entry in catalogue()["inputs"].items()
        for file, how in obtained.items()
        if file.stem == input and "name" in entry
    ]


class Fallback(NamedTuple):
    input: str
    about: str
    exhibits: str


def fallbacks(exhibits: Iterable[Path]) -> list[Fallback]:
    counts = Counter(
        (name, origin["about"])
        for exhibit in exhibits
        for name, origin in origins(exhibit).items()
        if origin["stand_in"]
    )
    return [Fallback(*source, f"{n} exhibit{'s' if n > 1 else ''}") for source, n in counts.items()]


def fallback_lines(exhibits: Iterable[Path]) -> list[str]:
    return [f"FALLBACK DATA for {f.input} ({f.exhibits}): {f.about}" for f in fallbacks(exhibits)]
