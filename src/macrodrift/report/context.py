"""What the report's prose may quote. Every number in it comes through here from a result file."""

from datetime import date
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd
from pybtex.database import Entry, parse_file

from macrodrift import __version__
from macrodrift.data.storage import read_json
from macrodrift.errors import InputError, suggestion
from macrodrift.locations import REFERENCE
from macrodrift.pipeline.config import paper_settings
from macrodrift.pipeline.declarations import papers
from macrodrift.pipeline.files import read_table
from macrodrift.pipeline.provenance import origins
from macrodrift.replication.cells import Cells, UnknownCell
from macrodrift.replication.table import OURS
from macrodrift.replication.wording import joined
from macrodrift.report.grid import explanation_page, shown
from macrodrift.report.manifest import fallbacks
from macrodrift.report.markup import NOT_COMPUTED, SOURCES
from macrodrift.report.terms import CLAIM_OUTCOMES, DATA, OUTCOMES
from macrodrift.report.totals import (
    PAPERS,
    claim_totals,
    headline_counts,
    misses,
    number_totals,
    paper_of,
    result,
    so_many_papers,
    tally,
)


def _fields(entry: Entry) -> dict[str, str]:
    fields = {key: text.replace("{", "").replace("}", "") for key, text in entry.fields.items()}
    people = entry.persons["author"]
    full = (" ".join([*p.first_names, *p.middle_names, *p.last_names]) for p in people)
    names = {"surnames": joined(" ".join(p.last_names) for p in people), "authors": joined(full)}
    return fields | names | {"pages": fields.get("pages", "").replace("--", "–")}


class Bibliography:
    """Citations from report/references.bib. Remembers what one document has cited."""

    def __init__(self) -> None:
        entries = parse_file(SOURCES / "references.bib", encoding="utf-8").entries
        self._works = {key: _fields(entry) for key, entry in entries.items()}
        self._cited: set[str] = set()

    def __contains__(self, key: str) -> bool:
        return key in self._works

    def cite(self, key: str) -> str:
        if key not in self:
            raise InputError(f"references.bib has no {key!r}. {suggestion(key, self._works)}")
        self._cited.add(key)
        return "{surnames} ({year})".format(**self._works[key])

    def cited(self) -> list[dict[str, str]]:
        works = (self._works[key] for key in self._cited)
        return sorted(works, key=lambda work: (work["surnames"], work["year"]))


def context(
    exhibits: dict[str, Path],
    card: pd.DataFrame,
    claims: pd.DataFrame,
    errata: pd.DataFrame,
    config: dict[str, Any],
) -> dict[str, Any]:
    @cache
    def table(name: str) -> pd.DataFrame:
        return read_table(exhibits[name])

    def cell(
        name: str, row: object, column: object = OURS.id, panel: str = "", optional: bool = False
    ) -> str:
        """By ids, less its bracket. A wrong id is an error, unless the settings may leave it out."""
        cells = Cells(table(name), name)
        try:
            text = (cells.panel(panel) if panel else cells).text(row, column)
        except UnknownCell:
            if not optional:
                raise
            text = ""
        return text.partition(" (")[0] or NOT_COMPUTED

    def reference(prefix: str) -> list[dict[str, Any]]:
        path = REFERENCE / "scorecard.csv"
        return of(read_table(path), prefix) if path.exists() else []

    def of(rows: pd.DataFrame, prefix: str) -> list[dict[str, Any]]:
        return rows[rows["id"].str.startswith(prefix)].to_dict("records")

    numbers = card.reset_index()
    evidence = pd.concat([claims, errata]).set_index("id")["evidence"]
    return {
        "edition": config["edition"],
        "seed": config["seed"],
        "counts": {key: f"{count:,}" for key, count in config["counts"].items()},
        "settings": {paper: paper_settings(config, paper) for paper in PAPERS},
        "declared": papers(),
        "exhibits": list(exhibits),
        "outcomes": OUTCOMES,
        "claim_outcomes": CLAIM_OUTCOMES,
        "data_words": DATA,
        "result": lambda: result(numbers, claims),
        "score": lambda prefix="": headline_counts(numbers[numbers["id"].str.startswith(prefix)]),
        "tally": lambda paper: tally(numbers[paper_of(numbers) == paper]),
        "so_many_papers": so_many_papers,
        "date": f"{date.today().day} {date.today():%B %Y}",
        "version": __version__,
        "bibliography": Bibliography,
        "to_date": lambda: read_json(path) if (path := REFERENCE / "updated.json").exists() else {},
        "number_totals": lambda: number_totals(numbers),
        "claim_totals": lambda: claim_totals(claims),
        "misses": lambda: misses(numbers),
        "sources": origins(*exhibits.values()),
        "fallbacks": fallbacks(exhibits.values()),
        "numbers": lambda prefix="": of(numbers, prefix),
        "claims": lambda prefix="": of(claims, prefix),
        "errata": lambda prefix="": of(errata, prefix),
        "printed": lambda id: card.loc[id, "printed"],
        "number": lambda id: {"id": id, **card.loc[id]},
        "note": lambda id: card.loc[id, "note"],
        "evidence": lambda id: evidence.get(id, ""),
        "ours": lambda id: shown(*card.loc[id, ["ours", "printed"]]) or NOT_COMPUTED,
        "cell": cell,
        "stub": lambda name: table(name)["stub"].iloc[0],
        "omit": config["omit"][config["edition"]],
        "shown": shown,
        "explanation_page": explanation_page,
        "reference": reference,
    }
