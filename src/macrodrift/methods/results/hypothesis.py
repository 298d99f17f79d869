"""The result types that every hypothesis test shares."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar

import pandas as pd

from macrodrift.methods.results.text import summary_text

if TYPE_CHECKING:
    from macrodrift.methods.numerics.laws import Law

SIZES = (0.10, 0.05, 0.01)


@dataclass(frozen=True)
class HypothesisTest:
    """A statistic that rejects when large. `critical_values` is keyed by the test's size."""

    name: str
    statistic: float
    pvalue: float
    critical_values: dict[float, float]
    null: str
    # Not a field, so that a test still converts to a plain row of numbers and text.
    _caveats: ClassVar[Callable[..., tuple[str, ...]]] = tuple

    @classmethod
    def from_distribution(
        cls, name: str, statistic: float, law: "Law", null: str
    ) -> "HypothesisTest":
        critical = {size: float(law.isf(size)) for size in SIZES}
        return cls(name, float(statistic), float(law.sf(statistic)), critical, null)

    def summary(self) -> str:
        return HypothesisTests({self.name: self}).summary()


@dataclass(frozen=True, eq=False)
class HypothesisTests(Mapping[str, HypothesisTest]):
    """Several tests on the same data, looked up by name."""

    tests: dict[str, HypothesisTest]

    def __getitem__(self, name: str) -> HypothesisTest:
        if name not in self.tests:
            raise KeyError(f"There is no test {name!r} here, only {', '.join(self.tests)}.")
        return self.tests[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.tests)

    def __len__(self) -> int:
        return len(self.tests)

    def to_frame(self) -> pd.DataFrame:
        rows = {
            name: {"statistic": test.statistic, "pvalue": test.pvalue}
            | {f"critical {size:.0%}": value for size, value in test.critical_values.items()}
            for name, test in self.tests.items()
        }
        return pd.DataFrame.from_dict(rows, orient="index")

    def summary(self) -> str:
        nulls = dict.fromkeys(test.null for test in self.tests.values())
        checks = dict.fromkeys(test._caveats for test in self.tests.values())
        caveats = [line for check in checks for line in check()]
        return summary_text(f"Null hypothesis: {'; '.join(nulls)}", self.to_frame(), *caveats)


def with_caveats(
    tests: Mapping[str, HypothesisTest], check: Callable[..., tuple[str, ...]], *arguments: Any
) -> dict[str, HypothesisTest]:
    """The same tests, whose summaries end with the lines of `check(*arguments)`, run only then."""
    copies = {name: replace(test) for name, test in tests.items()}
    caveats = partial(check, *arguments)
    for test in copies.values():
        object.__setattr__(test, "_caveats", caveats)
    return copies
