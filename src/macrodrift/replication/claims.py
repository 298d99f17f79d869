"""Claims and errata. Each is one declaration, and can be called alone on its data."""

import inspect
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Generic, Literal, ParamSpec

from macrodrift.replication.needs import CannotJudge, is_given, require
from macrodrift.replication.rules import Check

Data = ParamSpec("Data")
# What a rule yields: the checks that must all pass, and sentences that only inform.
Evidence = Iterator[Check | str]
Outcome = Literal["holds", "fails", "borderline", "cannot-judge"]


@dataclass(frozen=True)
class Mistake:
    """`rows` are patterns for the ids of the printed numbers that it accounts for."""

    kind: Literal["number", "notation"]
    rows: Sequence[str]


@dataclass(frozen=True)
class Judgement:
    """`holds` is the rule's plain answer, however near. It is false where there is no answer."""

    claim: "Claim[...]"
    outcome: Outcome
    holds: bool
    evidence: str
    checks: tuple[Check, ...] = ()

    @property
    def rule(self) -> str:
        """The thresholds, in the order of the evidence."""
        return " ".join(check.rule for check in self.checks if check.rule)


@dataclass(frozen=True)
class Claim(Generic[Data]):
    """The rule's name is the claim's id, and its arguments are the data that it needs."""

    rule: Callable[Data, Evidence]
    sentence: str
    place: str
    gaps_in: Sequence[str] = ()
    untestable: str = ""
    mistake: Mistake | None = None

    def __post_init__(self) -> None:
        if unknown := set(self.gaps_in) - set(inspect.signature(self.rule).parameters):
            raise TypeError(f"{self.id} allows gaps in {sorted(unknown)}, which it does not take.")

    @property
    def id(self) -> str:
        return self.rule.__name__

    def __call__(self, *args: Data.args, **kwargs: Data.kwargs) -> Judgement:
        try:
            for name, data in inspect.signature(self.rule).bind(*args, **kwargs).arguments.items():
                lacking = f"This run lacks data that it needs ({name.replace('_', ' ')})."
                require(is_given(data, name in self.gaps_in), lacking)
            parts = list(self.rule(*args, **kwargs))
        except CannotJudge as reason:
            return Judgement(self, "cannot-judge", False, f"{reason} {self.untestable}".strip())
        evidence = " ".join(part if isinstance(part, str) else part.sentence for part in parts)
        if self.untestable:
            return Judgement(self, "cannot-judge", False, f"{self.untestable} {evidence}".strip())
        checks = tuple(part for part in parts if isinstance(part, Check))
        if not checks:
            raise TypeError(f"The rule of {self.id} checks nothing.")
        return Judgement(self, _outcome(checks), all(c.passes for c in checks), evidence, checks)


def _outcome(checks: Sequence[Check]) -> Outcome:
    if any(not check.passes and not check.borderline for check in checks):
        return "fails"
    return "borderline" if any(check.borderline for check in checks) else "holds"


def claim(
    sentence: str, *, place: str, gaps_in: Sequence[str] = (), untestable: str = ""
) -> Callable[[Callable[Data, Evidence]], Claim[Data]]:
    """Declare what a paper says, and where, above the rule that decides it.

    An argument that is empty or has a missing value makes the outcome `cannot-judge`; those named
    in `gaps_in` need only one value. `untestable` says why no run could judge the sentence, as
    when it describes the authors' own program. The rule then only informs.
    """
    return lambda rule: Claim(rule, sentence, place, gaps_in, untestable)


def erratum(
    *,
    place: str,
    prints: str,
    should_be: str,
    kind: Literal["number", "notation"],
    rows: Sequence[str] = (),
    gaps_in: Sequence[str] = (),
) -> Callable[[Callable[Data, Evidence]], Claim[Data]]:
    """Declare a mistake above the rule that confirms it. `kind` is "number" if it changes one."""
    sentence = f"{place} prints {prints}; it should be {should_be}."
    return lambda rule: Claim(rule, sentence, place, gaps_in, mistake=Mistake(kind, rows))
