"""The result types that every hypothesis test shares."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar

import pandas as pd

from macrodrift.methods.results.base import Result
from macrodrift.methods.results.text import Part, pvalue_phrase

if TYPE_CHECKING:
    from macrodrift.methods.numerics.null_distributions import Distribution

SIZES = (0.10, 0.05, 0.01)


@dataclass(frozen=True, repr=False)
class HypothesisTest(Result):
    """One test, which rejects when its statistic is large.

    Attributes
    ----------
    name
        The statistic's.
    statistic
        Its value.
    pvalue
        The chance of a larger one under the null.
    critical_values
        By the test's size: 0.10, 0.05 and 0.01.
    null
        The null hypothesis in words.
    """

    name: str
    statistic: float
    pvalue: float
    critical_values: dict[float, float]
    null: str
    # Not a field, so that a test still converts to a plain row of numbers and text.
    _caveats: ClassVar[Callable[..., tuple[str, ...]]] = tuple
    _headline = ("name", "statistic", "pvalue")

    @classmethod
    def from_distribution(
        cls, name: str, statistic: float, law: "Distribution", null: str
    ) -> "HypothesisTest":
        """The test whose statistic has a known distribution.

        Parameters
        ----------
        name
            The statistic's.
        statistic
            Its value.
        law
            Its null distribution, with the methods `sf` and `isf`.
        null
            The null hypothesis in words.
        """
        critical = {size: float(law.isf(size)) for size in SIZES}
        return cls(name, float(statistic), float(law.sf(statistic)), critical, null)

    def _parts(self) -> tuple[Part, ...]:
        return HypothesisTests({self.name: self})._parts()


@dataclass(frozen=True, eq=False, repr=False)
class HypothesisTests(Result, Mapping[str, HypothesisTest]):
    """Several tests on the same data, looked up by name as in a dictionary.

    Attributes
    ----------
    tests
        The same, as a plain dictionary.
    """

    tests: dict[str, HypothesisTest]

    def __getitem__(self, name: str) -> HypothesisTest:
        if name not in self.tests:
            raise KeyError(f"There is no test {name!r} here, only {', '.join(self.tests)}.")
        return self.tests[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.tests)

    def __len__(self) -> int:
        return len(self.tests)

    def __repr__(self) -> str:
        tests = [f"{name} ({pvalue_phrase(test.pvalue)})" for name, test in self.tests.items()]
        return f"<{type(self).__name__}: {', '.join(tests[:6])}{', ...' if tests[6:] else ''}>"

    def to_frame(self) -> pd.DataFrame:
        """A row for each test, with its statistic, p-value and critical values."""
        rows = {
            name: {"statistic": test.statistic, "pvalue": test.pvalue}
            | {f"critical {size:.0%}": value for size, value in test.critical_values.items()}
            for name, test in self.tests.items()
        }
        return pd.DataFrame.from_dict(rows, orient="index")

    def _parts(self) -> tuple[Part, ...]:
        nulls = dict.fromkeys(test.null for test in self.tests.values())
        checks = dict.fromkeys(test._caveats for test in self.tests.values())
        caveats = [line for check in checks for line in check()]
        return (f"Null hypothesis: {'; '.join(nulls)}", self.to_frame(), *caveats)


def with_caveats(
    tests: Mapping[str, HypothesisTest], check: Callable[..., tuple[str, ...]], *arguments: Any
) -> dict[str, HypothesisTest]:
    """The same tests, whose summaries end with the lines of `check(*arguments)`, run only then."""
    copies = {name: replace(test) for name, test in tests.items()}
    caveats = partial(check, *arguments)
    for test in copies.values():
        object.__setattr__(test, "_caveats", caveats)
    return copies
