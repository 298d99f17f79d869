"""The claims that Eliasz, Stock and Watson make in words, each with the rule that decides it."""

import pandas as pd

from macrodrift.methods.reduced_rank.statistics import PAPER_ALTERNATIVE
from macrodrift.papers.esw04.design import MOST_SERIES
from macrodrift.replication.claims import Evidence, claim
from macrodrift.replication.needs import require
from macrodrift.replication.rules import Measured
from macrodrift.replication.simulated import Simulated
from macrodrift.replication.wording import (
    decimals,
    fixed,
    joined,
    listed,
    percent,
    probability,
    rounded,
)

# Numbers that the paper states, and that both a sentence and its rule use.
_TWO_TREND_EFFICIENCY = 0.98
_HALF_POWER = 0.5
_CROSSOVER = 0.70


@claim("The sup test is as powerful as the optimal test.", place="Section 4, Figure 1")
def sup_is_optimal(power_lost: Simulated, two_trend_efficiency: Simulated) -> Evidence:
    yield (
        power_lost.largest()
        .measured("With one trend its power is at most {} below the envelope")
        .below(0.02, "our reading of “essentially coincides”")
    )
    yield (
        two_trend_efficiency.smallest()
        .measured("With two its lowest efficiency is {}", percent)
        .above(0.97, "our reading of “essentially optimal”")
    )


@claim("Knowing the rank beats the trace test, but not by much.", place="Section 4, Figure 1")
def rank_helps_little(efficiency: Simulated) -> Evidence:
    yield _trace_efficiency(efficiency).between(
        (0.85, 1), "our reading of “the gains are not large”"
    )


@claim(
    f"With two common trends the trace test's efficiency is above {percent(_TWO_TREND_EFFICIENCY)} "
    f"for up to {MOST_SERIES} series.",
    place="Section 4",
)
def two_trends(efficiency: Simulated) -> Evidence:
    yield _trace_efficiency(efficiency).above(_TWO_TREND_EFFICIENCY, "as the paper states")
    yield f"The standard errors are {listed(100 * efficiency.error, fixed(1))} points."


@claim("The gain over the trace test shrinks as the rank grows.", place="Section 4")
def gain_shrinks_with_rank(one_trend: Simulated, two_trends: Simulated) -> Evidence:
    yield (
        two_trends.less(one_trend)
        .measured("From one common trend to two, the trace test's efficiency rises by {}")
        .above(0, "as any rise does")
    )
    yield "Higher ranks are not simulated, here or in the paper's text."


def _trace_efficiency(by_series: Simulated) -> Measured:
    sentence = f"For {joined(by_series.value.index)} series the trace test's efficiency is {{}}"
    return by_series.measured(sentence, percent)


@claim(
    f"Tuning the tests to g = {decimals(PAPER_ALTERNATIVE, 0)} loses little power elsewhere.",
    place="Section 4, Figure 2",
)
def one_alternative_suffices(power_lost: Simulated) -> Evidence:
    yield (
        power_lost.largest()
        .measured("Against the same test tuned to the true g, none of the three loses more than {}")
        .below(0.05, "our reading of “little loss”")
    )


@claim(
    f"With five series the power at g = {decimals(PAPER_ALTERNATIVE, 0)} is about "
    f"{percent(_HALF_POWER)}.",
    place="Section 4, Figure 2",
)
def half_power_at_ten(power: Simulated) -> Evidence:
    yield power.measured("It is {}", percent).near(
        _HALF_POWER, 0.075, "our reading of “approximately”"
    )


@claim(
    "With five series a guessed loading beats the invariant test when |S′P| exceeds about "
    f"{decimals(_CROSSOVER, 2)}, and with ten somewhat less is enough.",
    place="Section 4, Figure 3",
)
def crossover(with_five: Simulated, with_ten: Simulated) -> Evidence:
    yield with_five.measured(
        "With five series the two reach 50% power together at {}, with a standard error of "
        + decimals(with_five.error, 3)
    ).near(_CROSSOVER, 0.05, "our reading of “roughly speaking”")
    yield (
        with_five.less(with_ten)
        .measured(f"With ten they do at {rounded(with_ten.value)}, which is lower by {{}}")
        .above(0, "as anything less is")
    )


@claim("Growth has declined in all three countries.", place="Section 5, Table 2", gaps_in=["means"])
def common_decline(means: pd.DataFrame) -> Evidence:
    """`means` has a row for each span of years, which is missing if it is outside the sample."""
    covered = means.dropna()
    require(len(covered) > 1, "The sample covers fewer than two of Table 2's periods.")
    yield Measured(
        f"From the first period in the sample to the last, growth in {joined(means.columns)} fell "
        "by {} points",
        covered.iloc[0] - covered.iloc[-1],
    ).above(0, "as any decline is")


@claim(
    "Equal loadings give a significant result where the invariant tests do not.",
    place="Section 5, Table 3",
)
def equal_loadings_reject(
    equal_loadings: Simulated, invariant: Simulated, observations_a_year: float
) -> Evidence:
    _require_quarters(observations_a_year)
    level = (0.05, "the usual level")
    yield equal_loadings.measured("With equal loadings the p-value is {}", probability).below(
        *level
    )
    yield invariant.measured("The invariant tests give {}", probability).above(*level)


@claim("No country shows significant drift on its own.", place="Section 5, Table 3")
def no_single_country(countries: Simulated, observations_a_year: float) -> Evidence:
    _require_quarters(observations_a_year)
    yield countries.measured(
        f"The p-values for {joined(countries.value.index)} are {{}}", probability
    ).above(0.10, "the level at which the paper sees “some evidence”")


def _require_quarters(observations_a_year: float) -> None:
    require(observations_a_year >= 4, "It needs quarterly data, and this run's are annual.")
