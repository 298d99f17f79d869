"""What Section V reads from its figures of unemployment. `memory` is the effective sample size."""

import numpy as np
import pandas as pd

from macrodrift.papers.mc05.claims import SIGNIFICANT
from macrodrift.replication.claims import Evidence, claim
from macrodrift.replication.needs import window
from macrodrift.replication.rules import Check, Measured, beside, unless
from macrodrift.replication.wording import count_of, listed, percent

_SMOOTHER_SHARE, _TURN = 0.71, 1992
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
    edge = _edge(memory, len(ratios))
    yield Measured(
        f"With {edge} quarters left out at each end, the time in which the paper sees the errors "
        "settle, they average {}",
        ratios.iloc[edge:-edge].mean().mean(),
        percent,
    ).between(
        (_SMOOTHER_SHARE - 0.05, _SMOOTHER_SHARE + 0.05),
        "our reading of “about”",
        also=((2.5**-0.5, 1.5**-0.5), "from 1.5 to 2.5 times the data, for “almost twice”"),
    )


@claim(
    "The second lag's coefficient is always two standard errors below zero.",
    place="Figure 2",
    gaps_in=["t_ratios"],
)
def second_lag(t_ratios: pd.Series) -> Evidence:
    known = t_ratios.dropna()
    settled = Measured(
        f"After the first {_FIRST_QUARTERS} estimates, our reading of the start that the paper "
        "calls “offscale”, its t-ratio is at most {}",
        known.iloc[_FIRST_QUARTERS:].max(),
    ).at_most(-2, "as the paper states")
    every = f"Counting those too, it is that low in {count_of(known <= -2, 'quarters')}."
    yield beside(settled, every, settled.passes and (known <= -2).all())


@claim(
    "The filter's standard errors stabilize within the effective sample size, with only minor "
    "fluctuations afterwards.",
    place="Figure 3",
    gaps_in=["errors"],
)
def errors_stabilize(errors: pd.DataFrame, memory: float) -> Evidence:
    later = errors.iloc[_edge(memory, len(errors)) :]
    yield Measured(
        "From then on, each coefficient's largest error is {} times its smallest",
        later.max() / later.min(),
    ).below(1.5, "our reading of “minor”", also=(2, "a looser reading"))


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
        f"In the last {edge - edge // 2} quarters the intercept averages {{}}",
        late["intercept"],
    ).below(early["intercept"], source)
    yield Measured("The sum averages {}", late["sum"]).above(early["sum"], source)


@claim(
    "In the early 1980s unemployment is significantly above the smoothed natural rate, but not "
    "above the filtered one.",
    place="Figures 5 and 8",
    gaps_in=["gaps", "delta_gaps"],
)
def early_eighties(gaps: pd.DataFrame, delta_gaps: pd.DataFrame) -> Evidence:
    """Here and below, `gaps` are t-ratios of the linear restriction, and `delta_gaps` the paper's."""
    peaks, delta = (window(each, "1980Q1", "1984Q4").max() for each in (gaps, delta_gaps))
    one_sided = (1.645, "a one-sided test")
    yield Measured(
        "By the linear restriction the largest t-ratio is {} against the smoothed rate",
        peaks["smoothed"],
    ).above(*SIGNIFICANT, also=one_sided)
    filtered = Measured("It is {} against the filtered one", peaks["filtered"])
    yield beside(
        filtered.below(*SIGNIFICANT, also=one_sided),
        "The delta method, whose bands the paper draws but distrusts, gives "
        f"{listed(delta[['smoothed', 'filtered']])}.",
        delta["filtered"] < SIGNIFICANT[0],
    )


@claim(
    "Since 1980 unemployment has always been within one standard error of the filtered natural rate.",
    place="Figure 5",
    gaps_in=["gaps", "delta_gaps"],
)
def within_one_error(gaps: pd.Series, delta_gaps: pd.Series) -> Evidence:
    since, delta = (window(each, "1981Q1").abs() for each in (gaps, delta_gaps))
    yield Measured(
        f"By the linear restriction it is in {count_of(since <= 1, 'quarters')}, and the largest "
        "t-ratio is {}",
        since.max(),
    ).at_most(1, "as the paper states")
    if since.max() > 1:
        yield f"The last exception is {since.index[since > 1][-1]}."
    yield f"By the paper's delta method it is in {count_of(delta <= 1, 'quarters')}."


@claim(
    "The filtered natural rate rose from 1950 to 1980, and has fallen since.",
    place="Figure 5",
    gaps_in=["natural_rate"],
)
def natural_rate_rose_and_fell(natural_rate: pd.Series) -> Evidence:
    def around(year: int) -> float:
        return float(window(natural_rate, str(year), f"{year + 4}Q3").mean())

    source = "its average in 1980–84"
    yield Measured("It averages {} in 1950–54", around(1950)).below(around(1980), source)
    yield Measured("It averages {} in 2000–04", around(2000)).below(around(1980), source)


@claim(
    f"In real time the natural rate was underestimated before {_TURN}, and overestimated afterwards.",
    place="Figure 9",
    gaps_in=["errors"],
)
def misperceived_natural_rate(errors: pd.Series) -> Evidence:
    """`errors` are the filtered less the smoothed natural rate."""
    settled = errors.dropna().iloc[_FIRST_QUARTERS:]
    before, after = window(settled, last=str(_TURN - 1)), window(settled, str(_TURN))
    yield Measured(
        "The filtered less the smoothed rate averages {} points before", before.mean()
    ).below(0, "as any underestimate is")
    # The last quarter of the split that gets the most signs right.
    turn = np.sign(settled).cumsum().idxmin() + 1
    yield unless(
        Measured("It averages {} afterwards", after.mean()).above(0, "as any overestimate is"),
        Check(f"The date that best divides the signs is {turn}.", abs(turn.year - _TURN) <= 1),
    )
