"""Citations in the report, from report/references.bib."""

from pybtex.database import Entry, parse_file

from macrodrift.errors import InputError, suggestion
from macrodrift.replication.wording import joined
from macrodrift.report.markup import SOURCES


def _fields(entry: Entry) -> dict[str, str]:
    fields = {key: text.replace("{", "").replace("}", "") for key, text in entry.fields.items()}
    people = entry.persons["author"]
    full = (" ".join([*p.first_names, *p.middle_names, *p.last_names]) for p in people)
    names = {"surnames": joined(" ".join(p.last_names) for p in people), "authors": joined(full)}
    return fields | names | {"pages": fields.get("pages", "").replace("--", "–")}


class Bibliography:
    """Remembers what one document has cited."""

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
