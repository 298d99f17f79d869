"""How recent a run's data are, where they came from, and where it had to fall back on others."""

from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from macrodrift.data.catalogue import catalogue
from macrodrift.pipeline.files import read_table
from macrodrift.pipeline.provenance import chain, origins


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
