"""What Section V reads from its figures of unemployment. `memory` is the effective sample size."""

import pandas as pd

from macrodrift.papers.mc05.claims import SIGNIFICANT
from macrodrift.replication.claims import Evidence, claim
from macrodrift.replication.needs import window
from macrodrift.replication.rules import Measured
from macrodrift.replication.wording import count_of, percent, rounded

_SMOOTHER_SHARE = 0.71
_FIRST_QUARTERS = 12


def _edge(memory: float, quarters: int) -> int:
    return int(min(memory, quarters / 4))


@claim(
    f"Away from the ends, the smoother's standard errors are about {percent(_SMOOTHER_SHARE)} of "
    "the filter's.",
    place="Figure 7",
    gaps_in=["ratios"],
)
def smoother_errors(ratios: pd.DataFrame, memory: float) -> Evidence:
    middle = min(2 * _edge(memory, len(ratios)), len(ratios) // 2 - 2)
    yield Measured(
        f"With {middle} quarters left out at each end they average {{}}",
        ratios.iloc[middle:-middle].mean().mean(),
        percent,
    ).near(_SMOOTHER_SHARE, 0.05, "our reading of “about”")


@claim(
    "The second lag's coefficient is always two standard errors below zero.",
    place="Figure 2",
    gaps_in=["t_ratios"],
)
def second_lag(t_ratios: pd.Series) -> Evidence:
    known = t_ratios.dropna()
    yield Measured(
        f"After the first {_FIRST_QUARTERS} estimates, whose standard errors the paper calls off "
        "the scale, its t-ratio is at most {}",
        known.iloc[_FIRST_QUARTERS:].max(),
    ).at_most(-2, "as the paper states")
    yield f"Counting those too, it is that low in {count_of(known <= -2, 'quarters')}."


@claim(
    "The intercept has fallen and the sum of the lags has risen.",
    place="Figure 4",
    gaps_in=["intercept", "persistence"],
)
def persistence_rose(intercept: pd.Series, persistence: pd.Series, memory: float) -> Evidence:
    edge = _edge(memory, len(intercept))
    both = pd.DataFrame({"intercept": intercept, "sum": persistence})
    early, late = both.iloc[edge // 2 : edge].mean(), both.iloc[-edge // 2 :].mean()
    source = "its average early in the sample"
    yield Measured(
        f"In the last {rounded(edge - edge // 2)} quarters the intercept averages {{}}",
        late["intercept"],
    ).below(early["intercept"], source)
    yield Measured("The sum averages {}", late["sum"]).above(early["sum"], source)


@claim(
    "In the early 1980s unemployment is significantly above the smoothed natural rate, but not "
    "above the filtered one.",
    place="Figures 5 and 8",
    gaps_in=["gaps"],
)
def early_eighties(gaps: pd.DataFrame) -> Evidence:
    peaks = window(gaps, "1980Q1", "1984Q4").max()
    yield Measured("The largest t-ratio is {} against the smoothed rate", peaks["smoothed"]).above(
        *SIGNIFICANT
    )
    yield Measured("It is {} against the filtered one", peaks["filtered"]).below(*SIGNIFICANT)


@claim(
    "Since 1980 unemployment has always been within one standard error of the filtered natural rate.",
    place="Figure 5",
    gaps_in=["gaps"],
)
def within_one_error(gaps: pd.Series) -> Evidence:
    since = window(gaps, "1981Q1").abs()
    yield Measured(
        f"It is in {count_of(since <= 1, 'quarters')}, and the largest gap is {{}}", since.max()
    ).at_most(1, "as the paper states")
