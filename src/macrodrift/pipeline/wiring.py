"""What the rule files use: a run's folders, settings, inputs and exhibits."""

import os
import re
import sys
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from macrodrift.data.catalogue import catalogue
from macrodrift.errors import InputError, exit_on_input_error, suggestion
from macrodrift.locations import PROJECT, short_path
from macrodrift.pipeline.checks import faults
from macrodrift.pipeline.commands import Call, input_name
from macrodrift.pipeline.config import counts, edition_folder, load, paper_settings, results_root
from macrodrift.pipeline.declarations import papers
from macrodrift.pipeline.processes import RUN_LOCK, begin_run, end_with_run
from macrodrift.pipeline.sources import notices, resolver_for
from macrodrift.pipeline.staleness import Staleness


class Named(dict[str, Any]):
    """Answers a misspelt key with a suggestion."""

    def __init__(self, what: str, content: Mapping[str, Any]) -> None:
        super().__init__(content)
        self.what = what

    def __missing__(self, key: str) -> Any:
        raise InputError(f"There is no {self.what} {key!r}. {suggestion(key, self)}")


@dataclass(frozen=True)
class Exhibit:
    """`sw98.table4` is made by `table4` in papers/sw98/tables.py, and likewise for figures."""

    kind: str
    call: Call


class Run:
    """`leader` is false in a cluster's jobs, which read the Snakefile again but decide nothing."""

    def __init__(self, overrides: Mapping[str, Any], leader: bool) -> None:
        self.config = load(overrides)
        self.leader = leader
        if leader:
            self._locks = _lock_folder(), end_with_run() or begin_run()
            self.staleness = Staleness()
        else:
            os.environ.pop(RUN_LOCK, None)
        self._watched: list[Any] = []
        self.seed = self.config["seed"]
        self.edition = self.config["edition"]
        self.out = edition_folder(self.config)
        self.simulations = f"{results_root(self.config)}/simulations"
        self.counts = Named("count", counts(self.config))
        self.papers = Named("paper", papers())
        self.exhibits: dict[str, Exhibit] = Named("exhibit", {})
        self.resolver = resolver_for(self.config, leader)

    @property
    def foreign(self) -> bool:
        """Whether the updated edition was given another country's series in place of a US one."""
        return self.edition == "updated" and any(map(self.resolver.is_foreign, self.config["data"]))

    def place(self, *inputs: str) -> str:
        return self.resolver.place(*inputs)

    def rule_files(self) -> list[str]:
        for paper in self.papers.values():
            for part in (paper.rules, paper.chapter):
                if not part.is_file():
                    raise InputError(f"{paper.id} is declared, but has no {short_path(part)}.")
        return [f"workflow/rules/{paper.rules.name}" for paper in self.papers.values()]

    def declarations(self) -> list[str]:
        return [short_path(paper.declaration) for paper in self.papers.values()]

    def settings(self, paper: str, *keys: str) -> dict[str, Any]:
        own = Named(f"{paper} setting", paper_settings(self.config, self.papers[paper].id))
        return {key: own[key] for key in keys}

    def then_and_now(self, paper: str) -> dict[str, dict[str, Any]]:
        """All of a paper's settings in each edition."""
        return {
            when: paper_settings(self.config | {"edition": edition}, self.papers[paper].id)
            for when, edition in (("then", "paper"), ("now", "updated"))
        }

    def data(self, name: str) -> str:
        if name not in (known := catalogue()["inputs"]):
            raise InputError(f"data/sources.yaml has no input {name!r}. {suggestion(name, known)}")
        for used in self.resolver.source(name).inputs:
            self.data(used)
        return f"{self.out}/data/{name}.csv"

    def raw_files(self, wildcards: Any) -> list[str]:
        source = self.resolver.source(wildcards.name)
        return [*(path.as_posix() for path in source.files), *map(self.data, source.inputs)]

    def ingest(self, wildcards: Any) -> Call:
        source = self.resolver.source(wildcards.name)
        settings = {"build": source.build, "origin": source.origin, "obtained": source.obtained}
        column = {"column": source.column} if source.column else {}
        return Call("data.ingest:ingest", settings | column, self.raw_files(wildcards))

    def watch_this_rule(self) -> Callable[[Any], bool]:
        """For the rule that is being read: whether one of its jobs is stale. `check` finds the rule."""
        position = len(self._watched)
        self._watched.append(None)

        def is_stale(wildcards: Any) -> bool:
            rule = self._watched[position]
            call = rule.params.command.call(wildcards)
            inputs = [_filled(path, wildcards) for _, path in _named_inputs(rule)]
            outputs = [Path(_filled(path, wildcards)) for path in rule.output]
            return self.staleness.is_stale(replace(call, inputs=[*inputs, *call.inputs]), outputs)

        return is_stale if self.leader else lambda _: False

    def announce(self) -> None:
        """Say on the console what was refused and where the run falls back."""
        if self.leader and (lines := notices(self.resolver)):
            print("\n".join(lines), file=sys.stderr)

    def shards(self, folder: str) -> list[str]:
        return [f"{folder}/{shard}.csv" for shard in range(1, self.config["shards"] + 1)]

    def draws(self, count: str) -> dict[str, int]:
        """The settings of a simulation that is split into shards."""
        shards = self.config["shards"]
        return {"seed": self.seed, "replications": self.counts[count], "shards": shards}

    def table(self, name: str, *inputs: str, **settings: Any) -> str:
        return self._register("tables", name, inputs, settings)

    def figure(self, name: str, *inputs: str, **settings: Any) -> str:
        return self._register("figures", name, inputs, settings)

    def headline(self, paper: str, *inputs: str, **settings: Any) -> None:
        """The updated edition's table of a paper's main results, and its picture of `today`."""
        call = Call(f"papers.{paper}.to_date:headline", self.then_and_now(paper) | settings, inputs)
        self._add(f"{paper}.headline", Exhibit("tables", call))
        picture = Call("replication.to_date_figures:deciding_statistics", {}, self.today(paper)[1:])
        self._add(f"{paper}.by_end", Exhibit("figures", picture))

    def today(self, paper: str) -> list[str]:
        """Where a paper's rule puts its verdicts to date, and their statistics by the sample's end."""
        return [f"{self.out}/{paper}/{name}" for name in ("today.json", "by_end.csv")]

    def answers(self, paper: str = "") -> list[str]:
        """The verdicts to date of this paper, or of all that have a headline."""
        retested = (id for id in self.papers if f"{id}.headline" in self.exhibits)
        return [self.today(id)[0] for id in retested if paper in ("", id)]

    def _register(
        self, kind: str, name: str, inputs: tuple[str, ...], settings: dict[str, Any]
    ) -> str:
        paper, _, function = name.partition(".")
        package = "economy" if paper == "economy" else f"papers.{self.papers[paper].id}"
        call = Call(f"{package}.{kind}:{function}", settings, inputs)
        return self._add(name, Exhibit(kind, call))

    def _add(self, name: str, exhibit: Exhibit) -> str:
        if name in self.exhibits:
            raise InputError(f"Two exhibits are called {name}.")
        self.exhibits[name] = exhibit
        return self.file(name)

    def file(self, name: str) -> str:
        kind = self.exhibits[name].kind
        return f"{self.out}/{kind}/{name}.{'csv' if kind == 'tables' else 'svg'}"

    def files(self, paper: str = "", kind: str = "") -> list[str]:
        chosen = (n for n, e in self.exhibits.items() if n.startswith(paper) and kind in e.kind)
        # The papers' own exhibits assume American data: NBER dates, US vintages and US titles.
        american = (
            name for name in self.exhibits if not re.fullmatch(r"economy\..*|.*\.by_end", name)
        )
        left_out = set(american) if self.foreign else set()
        return [self.file(name) for name in chosen if name not in left_out]

    def tables(self, paper: str, *names: str) -> dict[str, str]:
        return {name: self.file(f"{paper}.{name}") for name in names}

    def vector_figures(self, paper: str = "") -> list[str]:
        return [file.removesuffix("svg") + "pdf" for file in self.files(paper, "figures")]

    def exhibit_inputs(self, wildcards: Any) -> list[str]:
        return list(self.exhibit(wildcards).inputs)

    def exhibit(self, wildcards: Any) -> Call:
        with exit_on_input_error():
            return self.exhibits[wildcards.exhibit].call

    def check(self, rules: Collection[Any]) -> None:
        """Stop, naming every step that does not fit its function. `rules` are Snakemake's."""
        wired: list[tuple[str, Call, Any, Any]]
        wired = [(f"Exhibit {n}", e.call, e.call.inputs, ()) for n, e in self.exhibits.items()]
        self._watched = [rule for rule in rules if rule.input.get("stale")]
        wired += [
            (f"Rule {rule.name}", call, _known_inputs(rule), sorted(rule.wildcard_names))
            for rule in self._watched
            if (call := rule.params.command.declared)
        ]
        keys = set(_keys(self.config))
        lines = [
            f"{where}: {fault}".strip()
            for where, call, inputs, wildcards in wired
            for fault in faults(call.name, inputs, [*call.settings, *wildcards], keys)
        ]
        lines += [
            f"Rule {rule.name} lacks the input `stale=stale()`."
            for rule in rules
            if rule.params.get("command") and rule not in self._watched
        ]
        lines += [
            f"Rule {rule.name}: {path} goes to the argument {argument!r}, not {name!r}."
            for rule in self._watched
            for name, path in _named_inputs(rule)
            if name not in ("files", argument := input_name(Path(_filled(path, {"shard": "1"}))))
        ]
        if lines:
            raise InputError("\n  ".join(["The workflow does not fit the code.", *lines]))

    def snapshot(self) -> dict[str, Any]:
        """The settings that bear on this run's results."""
        keys = ("format", "seed", "edition", "quick", "omit", "paper", "updated")
        return {key: self.config[key] for key in keys} | {"counts": dict(self.counts)}

    def outline(self) -> dict[str, dict[str, list[str]]]:
        """For each paper, the names of its inputs, tables and figures."""
        return {
            paper: {
                "inputs": [
                    n
                    for n, entry in catalogue()["inputs"].items()
                    if entry["for"] == paper and self.edition in entry
                ],
                "tables": [Path(file).stem for file in self.files(f"{paper}.", "tables")],
                "figures": [Path(file).stem for file in self.files(f"{paper}.", "figures")],
            }
            for paper in self.papers
        }

    def targets(self, everything: list[str]) -> list[str]:
        return [
            file for name in self.config["targets"] for file in self._target(name)
        ] or everything

    def _target(self, name: str) -> list[str]:
        if name in self.papers:
            return [*self.files(f"{name}."), f"{self.out}/{name}/summary.txt"]
        if name in self.exhibits:
            return [self.file(name)]
        path = short_path(Path(name).absolute())
        if path.startswith("results/"):
            return [path]
        raise InputError(
            f"{name!r} is no paper, no exhibit and no file under results/. "
            f"{suggestion(name, [*self.papers, *self.exhibits])}"
        )


def _filled(pattern: str, wildcards: Mapping[str, str]) -> str:
    values = dict(wildcards.items())
    return re.sub(r"\{(\w+)[^}]*\}", lambda match: values.get(match[1], match[0]), str(pattern))


def _named_inputs(rule: Any) -> list[tuple[str, str]]:
    """Those that are not given by a function."""
    return [
        (name, str(path))
        for name, paths in rule.input.items()
        for path in (paths if isinstance(paths, list) else [paths])
        if not (callable(path) or path.is_callable())
    ]


def _known_inputs(rule: Any) -> list[str] | None:
    """None where a function of the wildcards gives some."""
    paths = [_filled(path, {"shard": "1"}) for _, path in _named_inputs(rule)]
    return paths if len(paths) == len(rule.input) - 1 else None


def _keys(config: Mapping[str, Any]) -> Iterator[str]:
    for key, value in config.items():
        yield key
        if isinstance(value, Mapping):
            yield from _keys(value)


def project_files(*patterns: str) -> list[str]:
    return [short_path(path) for pattern in patterns for path in sorted(PROJECT.glob(pattern))]


def _lock_folder() -> FileLock:
    """The system releases this lock when the run ends, however it ends."""
    Path(".snakemake").mkdir(exist_ok=True)
    lock = FileLock(Path(".snakemake", "macrodrift.lock"))
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise InputError(
            "Another run is at work in this folder. Wait for it to end, or use another folder."
        ) from None
    return lock
