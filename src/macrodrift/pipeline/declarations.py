"""Which papers there are. A package under papers/ declares itself in its paper.yaml."""

from dataclasses import dataclass, field, fields
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from macrodrift.errors import InputError, suggestion
from macrodrift.locations import PROJECT, SOURCE, short_path


@dataclass(frozen=True)
class Paper:
    """`id` is the package's name. It also names the rule file, the chapter and each exhibit."""

    id: str
    name: str
    # Its place in the report.
    order: int
    # For the short paper: its main claim in a sentence, and the labels of its main printed numbers.
    claim: str = ""
    estimates: dict[str, str] = field(default_factory=dict)
    # Declarations of release 0.2 have these. The question stands in for a missing claim.
    question: str = ""
    picture: str = ""
    # The form of each setting whose name and default do not tell it. See pipeline/schema.py.
    settings: dict[str, Any] = field(default_factory=dict)

    @property
    def declaration(self) -> Path:
        return SOURCE / "macrodrift" / "papers" / self.id / "paper.yaml"

    @property
    def rules(self) -> Path:
        return PROJECT / "workflow" / "rules" / f"{self.id}.smk"

    @property
    def chapter(self) -> Path:
        return PROJECT / "report" / "chapters" / f"{self.id}.md"


@cache
def papers() -> dict[str, Paper]:
    declared = map(read_declaration, (SOURCE / "macrodrift" / "papers").glob("*/paper.yaml"))
    return {paper.id: paper for paper in sorted(declared, key=lambda p: (p.order, p.id))}


def read_declaration(path: Path) -> Paper:
    where = short_path(path)
    try:
        content = yaml.safe_load(path.read_text(encoding="utf-8"))
    except yaml.YAMLError as error:
        raise InputError(f"Cannot read {where}: {error}") from None
    content = content if isinstance(content, dict) else {}
    known = [key.name for key in fields(Paper) if key.name != "id"]
    for key in content.keys() - known:
        raise InputError(f"{where} cannot have the key {key!r}. {suggestion(str(key), known)}")
    if not isinstance(content.get("name"), str) or not isinstance(content.get("order"), int):
        raise InputError(f"{where} needs a `name` and, as a whole number, an `order`.")
    return Paper(id=path.parent.name, **content)
