"""The record of a whole run: code, packages, platform, config, checksums and times."""

import platform
from importlib.metadata import version
from pathlib import Path
from typing import Any

from macrodrift import __version__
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
