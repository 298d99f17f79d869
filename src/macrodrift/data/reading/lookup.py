"""A name of its own for each series, and finding one by any of its labels."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from macrodrift.data.reading.cells import SUPERSCRIPTS, cleaned, folded
from macrodrift.data.reading.entry import Entry
from macrodrift.data.reading.frequency import FREQUENCY_WORDS

_JOINTS = ".,;|"
_MOST_PARTS = 12
_TRAILER = re.compile(
    rf"(?: ?(?:\([^()]*\)|\[[^\[\]]*\]|\\\d+\\|[*†{SUPERSCRIPTS}]+|\d\d?[/)])| \d\d?|(?<=[a-z]{{5}})\d)$"
)


class Catalogue:
    """`names` and `entries` run in step."""

    def __init__(self, entries: list[Entry]) -> None:
        self.entries = entries
        self.names = [entry.name for entry in entries]
        for level in range(3):
            for group in self._namesakes():
                words = [entries[at].setting[level] for at in group]
                for at, word in zip(group, words, strict=True):
                    if word and len(set(words)) > 1:
                        self.names[at] = f"{word}.{self.names[at]}"
        for group in self._namesakes():
            sides = len({np.min(entries[at].columns) for at in group}) == len(group)
            for at in group:
                entry = entries[at]
                row = entry.table.sheet.lines[np.min(entry.rows)]
                self.names[at] += (
                    f" (column {np.min(entry.columns) + 1})" if sides else f" (row {row})"
                )

    def _namesakes(self) -> list[list[int]]:
        groups = defaultdict(list)
        if len(set(self.names)) < len(self.names):
            for at, name in enumerate(self.names):
                groups[name].append(at)
        return [group for group in groups.values() if len(group) > 1]

    @property
    def offered(self) -> list[int]:
        return self._preferring_series(list(range(len(self.entries))))

    def _preferring_series(self, found: list[int]) -> list[int]:
        return [at for at in found if not self.entries[at].aside] or found

    @cached_property
    def labels(self) -> list[str]:
        return sorted({label for entry in self.entries for label in entry.labels if label})

    def matching(self, wanted: str) -> list[int]:
        """By the strictest rule that finds any."""
        return self._preferring_series(next(filter(None, self._attempts(wanted)), []))

    def _attempts(self, wanted: str) -> Iterator[list[int]]:
        yield self._named(lambda name: name == wanted)
        plain = folded(cleaned(wanted))
        yield self._named(lambda name: folded(name) == plain)
        for forms in (_whole, _loose):
            yield from self._by_labels(plain, forms)
        parts = set(plain.split("."))
        yield self._named(lambda name: parts <= set(folded(name).split(".")))

    def _named(self, fits: Callable[[str], bool]) -> list[int]:
        """By the name that the file gives, or by the longer one that tells namesakes apart."""
        pairs = enumerate(zip(self.names, self.entries, strict=True))
        return [at for at, (name, e) in pairs if fits(name) or (name != e.name and fits(e.name))]

    def _by_labels(self, wanted: str, forms: Callable[[str], set[str]]) -> Iterator[list[int]]:
        """One label, or several joined by dots or commas. A label may hold either itself."""
        settings = {name for entry in self.entries for name in entry.setting}
        meaning = defaultdict(set)
        for label in settings.union(self.labels):
            for form in forms(label):
                if form and form in wanted:
                    meaning[form].add(label)
        for parts in _readings(wanted, set(meaning)):
            needed = [meaning[part] for part in parts]
            own = set().union(*needed)
            yield [
                at
                for at, entry in enumerate(self.entries)
                if not own.isdisjoint(entry.labels)
                and all(not labels.isdisjoint((*entry.labels, *entry.setting)) for labels in needed)
            ]


def _whole(label: str) -> set[str]:
    return {folded(label)}


def _loose(label: str) -> set[str]:
    """Also without its footnote or unit, and each half of "US: United States"."""
    pieces = {label, *re.split(r";|:| -- | - ", label)}
    for _ in range(3):
        pieces |= {_TRAILER.sub("", piece.strip()) for piece in pieces}
    return {folded(piece).strip(" ;:>") for piece in pieces} | _whole(label)


def _readings(wanted: str, labels: set[str]) -> list[list[str]]:
    """The ways to cut `wanted` into labels, those with fewer first. Only a few are kept."""
    found: list[list[str]] = []
    partial: list[tuple[list[str], str]] = [([], wanted)]
    for _ in range(_MOST_PARTS):
        found += [[*parts, rest] for parts, rest in partial if rest in labels]
        partial = [
            ([*parts, rest[:at].strip()], rest[at + 1 :].strip())
            for parts, rest in partial
            for at, letter in enumerate(rest)
            if letter in _JOINTS and rest[:at].strip() in labels
        ][:50]
    return found[:5]


def are_one_series(entries: list[Entry]) -> bool:
    """Whether nothing but frequency may set them apart. Namesakes on two sheets never are."""

    def identity(entry: Entry) -> tuple[str, ...]:
        words = folded(entry.name).split(".")
        return entry.table.sheet.name, *(
            w for w in words if w not in FREQUENCY_WORDS or len(words) == 1
        )

    return len(set(map(identity, entries))) == 1
