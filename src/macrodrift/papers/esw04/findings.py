"""The claims that Eliasz, Stock and Watson make in words, each decided by a rule."""

import pandas as pd

from macrodrift.methods.numerics.laws import weighted_chi_square
from macrodrift.methods.reduced_rank.statistics import (
    PAPER_ALTERNATIVE,
    PAPER_NOBS,
    frequency_weights,
)
from macrodrift.papers.esw04.design import COUNTRIES, MOST_SERIES, POWER_SERIES, SIZES
from macrodrift.papers.esw04.power import curve
from macrodrift.replication.findings import Findings, Frames
from macrodrift.replication.table import by_id, grid, listed


def findings(
    curves: pd.DataFrame, efficiency: pd.DataFrame, table2: pd.DataFrame, table3: pd.DataFrame
) -> Frames:
    found = Findings("esw04")
    _power_claims(found, curves, grid(efficiency, "One"), grid(efficiency, "Two"))
    _europe_claims(found, grid(table2), by_id(table3).rename(lambda id: id.split(".", 2)[2]))
    found.remark(
        "The authors' series are not public, and these come from other sources and vintages.",
        "table[23].*",
        "text.sd_of_level_change",
    )
    for k in range(1, MOST_SERIES + 1):
        law = weighted_chi_square(frequency_weights(PAPER_NOBS, PAPER_ALTERNATIVE), k)
        for label, size in SIZES.items():
            note = f"The trace has an exact distribution, which gives {law.isf(size):.2f}."
            found.remark(note, f"table1.trace.{label}.k{k}")
    found.remark("The run has no exact value to set beside the two simulations.", "table1.sup.*")
    return found.frames()


def _power_claims(
    found: Findings, curves: pd.DataFrame, one: pd.DataFrame, two: pd.DataFrame
) -> None:
    def loss(test: str, case: str) -> float:
        return max(
            (curve(curves, k, "B") - curve(curves, k, test, case)).max() for k in POWER_SERIES[1:]
        )

    found.claim(
        "sup_is_optimal",
        "The sup test is as powerful as the optimal test.",
        f"With one trend it is at most {loss('sup', 'tuned'):.3f} below the envelope (rule: .02); with "
        f"two its lowest efficiency is {two['sup'].min():.3f} (rule: .97).",
        loss("sup", "tuned") < 0.02 and two["sup"].min() > 0.97,
    )
    found.claim(
        "rank_helps_little",
        "Knowing the rank beats the trace test, but not by much.",
        f"The trace test's efficiency is {listed(one['trace'])} for 5, 10 and 20 series (rule: .85 to 1).",
        one["trace"].between(0.85, 1).all(),
    )
    found.claim(
        "two_trends",
        "With two common trends the trace test's efficiency is above 98% for up to 20 series.",
        f"It is {listed(two['trace'], 3)} for 5, 10 and 20 series.",
        two["trace"].min() > 0.98,
    )
    found.claim(
        "one_alternative_suffices",
        "Tuning the tests to g = 10 loses little power elsewhere.",
        f"The point-optimal test is at most {loss('B', 'fixed'):.3f} below the envelope (rule: .05).",
        loss("B", "fixed") < 0.05,
    )
    at_ten = curve(curves, 5, "B")[10]
    found.claim(
        "half_power_at_ten",
        "With five series the power at g = 10 is about 50%.",
        f"It is {at_ten:.2f} (rule: within .075).",
        abs(at_ten - 0.5) <= 0.075,
    )
    five, ten = one["Crossover"].iloc[:2]
    found.claim(
        "crossover",
        "With five series a guessed loading beats the invariant test when |S′P| exceeds about .70, "
        "and with ten somewhat less is enough.",
        f"The two reach 50% power together at {five:.2f} (rule: within .05) and {ten:.2f}.",
        abs(five - 0.7) <= 0.05 and ten < five,
    )


def _europe_claims(found: Findings, means: pd.DataFrame, tests: pd.Series) -> None:
    falls = means.bfill().iloc[0] - means.ffill().iloc[-1]
    found.claim(
        "common_decline",
        "Growth has declined in all three countries.",
        f"From the first period in the sample to the last it fell by {listed(falls)} points.",
        (falls > 0).all(),
    )
    invariant = tests[["B.pvalue", "sup.pvalue", "trace.pvalue"]]
    found.claim(
        "equal_loadings_reject",
        "Equal loadings give a significant result where the invariant tests do not.",
        f"The p-value is {tests['common.pvalue']:.3f}, against {listed(invariant)}.",
        tests["common.pvalue"] < 0.05 < invariant.min(),
    )
    single = tests[[f"{country}.pvalue" for country in COUNTRIES]]
    found.claim(
        "no_single_country",
        "No country shows significant drift on its own.",
        f"The p-values are {listed(single)}.",
        single.min() > 0.10,
    )
