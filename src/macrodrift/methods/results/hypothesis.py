"""The result types that every hypothesis test shares."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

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
        return summary_text(f"Null hypothesis: {'; '.join(nulls)}", self.to_frame())
