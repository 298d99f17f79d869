"""What Section VI reads from its figures of inflation."""

import pandas as pd

from macrodrift.papers.mc05.claims import SIGNIFICANT
from macrodrift.replication.claims import Evidence, claim
from macrodrift.replication.needs import require, window
from macrodrift.replication.rules import Check, Measured, unless
from macrodrift.replication.wording import count_of, decimals, percent, rounded

_FIRST_MONTHS = 120
# Numbers that the paper states, and that both a sentence and its rule use.
_SHORT_1932, _FLOOR_1932, _SHORT_1980, _LONG_1980 = -8, -1, 9, 5
_FIRST_LAG, _SECOND_LAG = 0.4, 0.1


def _runs_around(stated: float, forecasts: pd.Series) -> Check:
    low, high = forecasts.quantile([0.25, 0.75])
    return Measured(
        f"One-month forecasts average {rounded(forecasts.mean())}, and the paper says {{}}", stated
    ).between((low, high), "the middle half of the months, as it reads a noisy path by eye")


@claim(
    f"In 1932 expected inflation was about {decimals(_SHORT_1932, 0)}% at one month, and never "
    f"below {decimals(_FLOOR_1932, 0)}% in the long run.",
    place="Figure 18",
    gaps_in=["one_month", "long_run"],
)
def forecasts_1932(one_month: pd.Series, long_run: pd.Series) -> Evidence:
    yield _runs_around(_SHORT_1932, window(one_month, "1932", "1932"))
    yield Measured(
        "The lowest long-run forecast is {}", window(long_run, "1932", "1932").min()
    ).at_least(_FLOOR_1932, "as the paper states")


@claim(
    f"In 1980–1981 expected inflation was about {_SHORT_1980}% at one month, and barely "
    f"{_LONG_1980}% in the long run.",
    place="Figure 18",
    gaps_in=["one_month", "long_run"],
)
def forecasts_1980(one_month: pd.Series, long_run: pd.Series, rental_equivalence: bool) -> Evidence:
    require(rental_equivalence, "It is about the CPI-UX, and this run has the CPI-U alone.")
    yield _runs_around(_SHORT_1980, window(one_month, "1980", "1981"))
    yield Measured("Long-run forecasts average {}", window(long_run, "1980", "1981").mean()).near(
        _LONG_1980, 1, "our reading of “barely”"
    )


def _settled(path: pd.Series) -> pd.Series:
    later = path.dropna().iloc[_FIRST_MONTHS:]
    require(len(later), "It needs more than ten years of estimates.")
    return later


@claim(
    f"The first lag's coefficient is always near {_FIRST_LAG}, the second dips to {_SECOND_LAG} or "
    "less, and a hump follows.",
    place="Figure 14",
)
def first_lag(first: pd.Series, second: pd.Series, fourth: pd.Series) -> Evidence:
    """Each lag's coefficient at the figure's dates."""
    yield Measured(
        "At the figure's dates the first's extremes are {}", first.agg(["min", "max"])
    ).near(_FIRST_LAG, 0.15, "our reading of “near”")
    yield Measured("The second is at most {}", second.max()).below(
        _SECOND_LAG + 0.05, "what rounds to the paper's value"
    )
    yield Measured(
        f"The fourth exceeds it at {count_of(fourth > second, 'dates')}, on average by {{}}",
        (fourth - second).mean(),
    ).above(0, "as any hump does")


@claim("The coefficient on INF24 is never significant.", place="Figure 16", gaps_in=["t_ratios"])
def second_year(t_ratios: pd.Series) -> Evidence:
    sizes = t_ratios.dropna().abs()
    yield unless(
        Measured(
            "After the first ten years its largest t-ratio is {}", _settled(sizes).max()
        ).below(*SIGNIFICANT),
        Measured(f"With those years it is {{}}, in {sizes.idxmax()}", sizes.max()).below(
            *SIGNIFICANT
        ),
    )


@claim(
    "Seasonals were larger before 1960. April and February were the extremes until 1950, and "
    "January and December in 2004.",
    place="Figure 12",
    gaps_in=["months"],
)
def seasonals(months: pd.DataFrame) -> Evidence:
    def size(first: str, last: str) -> float:
        return float(window(months, first, last).std(axis=1).mean())

    def extremes(when: str, pattern: pd.Series, *stated: str) -> Check:
        found = pattern.idxmax(), pattern.idxmin()
        return Check(f"{when} the extremes are {found[0]} and {found[1]}.", found == stated)

    yield Measured(
        "Their standard deviation averages {} from 1920 to 1959", size("1920", "1959")
    ).above(size("1960", "2004-08"), "its average since")
    yield extremes("From 1920 to 1949", window(months, "1920", "1949").mean(), "Apr", "Feb")
    yield extremes("In August 2004", window(months, "2004-08", "2004-08").mean(), "Jan", "Dec")


@claim(
    "Full seasonal adjustment would make the one-month forecasts considerably less volatile.",
    place="Figure 18",
    gaps_in=["partly_adjusted", "fully_adjusted"],
)
def full_adjustment(partly_adjusted: pd.Series, fully_adjusted: pd.Series) -> Evidence:
    both = pd.concat([_settled(partly_adjusted), fully_adjusted], axis=1).dropna()

    def fall(when: str, forecasts: pd.DataFrame) -> Check:
        before, after = forecasts.diff().std()
        return Measured(
            f"{when} the standard deviation of their monthly change goes from {rounded(before)} "
            f"to {rounded(after)}, a fall of {{}}",
            1 - after / before,
            percent,
        ).above(0.1, "our reading of “considerably”")

    yield unless(
        fall("After the first ten years", both),
        fall("Since 1990, when the paper sees the seasonals grow again,", window(both, "1990")),
    )
