"""The claims that Stock and Watson make in words, each with the rule that decides it."""

import pandas as pd

from macrodrift.replication.claims import Evidence, claim
from macrodrift.replication.rules import Measured
from macrodrift.replication.wording import joined, percent, probability


@claim("For λ above 14 the tests' power exceeds 80%.", place="Section 3.2")
def power_above_14(power: pd.DataFrame) -> Evidence:
    yield Measured("From λ = 15 on the lowest is {}", power.loc[15:].min().min(), percent).above(
        0.8, "as the paper states"
    )


@claim("For small λ every test is practically on the power envelope.", place="Section 3.1")
def envelope(power_lost: pd.DataFrame) -> Evidence:
    yield Measured("Up to λ = 4 the largest gap is {}", power_lost.loc[:4].max().max()).below(
        0.03, "our reading of “effectively”"
    )


@claim(
    "Against distant alternatives L and MW lose more power than EW and QLR.", place="Section 3.1"
)
def distant_power(power_lost: pd.DataFrame) -> Evidence:
    worst = power_lost.max()
    yield Measured("L and MW lose up to {}", worst[["L", "MW"]]).above(
        worst[["EW", "QLR"]].max(), "the most that EW or QLR loses"
    )


@claim("EW and QLR have practically the same power.", place="Section 3.1")
def ew_like_qlr(power: pd.DataFrame) -> Evidence:
    gap = (power["EW"] - power["QLR"]).abs().max()
    yield Measured("They differ by up to {}", gap).below(0.02, "our reading of “indistinguishable”")


@claim(
    "The MPLE is zero more than half the time up to λ = 6, and more often than the MMLE.",
    place="Section 3.2",
)
def mple_pile_up(zero: pd.DataFrame) -> Evidence:
    yield Measured("At λ = 6 its share is {}", zero.loc[6, "MPLE"], percent).above(0.5, "half")
    lead = (zero["MPLE"] - zero["MMLE"]).min()
    yield Measured("It exceeds the MMLE's by {} or more", lead).above(0, "as any excess is")


@claim("The MMLE is more efficient than the MPLE at every λ shown.", place="Section 3.2")
def mmle_beats_mple(efficiency: pd.DataFrame) -> Evidence:
    yield Measured("The MPLE's efficiency is at most {}", efficiency["MPLE"].max()).below(
        1, "the MMLE's"
    )


@claim(
    "The median-unbiased estimators match the MMLE up to λ = 4 and fall behind beyond 10.",
    place="Section 3.2",
)
def efficient_for_small_drift(efficiency: pd.DataFrame) -> Evidence:
    small, large = efficiency.loc[:4].mean().mean(), efficiency.loc[12:].max().max()
    yield Measured("Up to λ = 4 their mean efficiency is {}", small).at_least(1, "the MMLE's")
    yield Measured("From λ = 12 on it is at most {}", large).below(1, "the MMLE's")


@claim("No test rejects constant trend growth at the 10% level.", place="Section 4, Table 4")
def no_rejection(pvalues: pd.Series) -> Evidence:
    yield Measured("The smallest p-value is {}", pvalues.min(), probability).above(
        0.10, "the paper's level"
    )


@claim("All but one of the median-unbiased estimates are above zero.", place="Section 4, Table 4")
def nonzero_estimates(estimates: pd.Series) -> Evidence:
    yield Measured("{} of the six are", (estimates > 0).sum()).at_least(5, "as the paper states")


@claim("The MLEs put the decline in trend growth between 0 and .2% a year.", place="Section 1")
def mle_decline(falls: pd.Series) -> Evidence:
    yield Measured(f"By the {joined(falls.index)} it is {{}}", falls).between(
        (-0.05, 0.25), "all that rounds to the paper's range"
    )


@claim("No model finds higher trend growth in the 1990s than in the 1980s.", place="Section 4")
def no_pickup(rises: pd.Series) -> Evidence:
    yield Measured("The largest change is {}", rises.max()).below(0.005, "zero as Table 5 rounds")


@claim("The results do not depend on the AR order.", place="Section 4")
def ar_order(sigmas: pd.Series, pvalues: pd.Series) -> Evidence:
    yield Measured("σ_Δβ from L moves by {}", sigmas.max() - sigmas.min()).below(
        0.10, "our reading of “insensitive”"
    )
    yield Measured("The smallest p-value is {}", pvalues.min(), probability).above(
        0.10, "the paper's level"
    )


@claim("The results are the same with ARMA(2,3) errors.", place="Section 4")
def arma_errors(with_arma: float, with_ar: float) -> Evidence:
    yield Measured("The MMLE of σ_Δβ is {}", with_arma).near(
        with_ar, with_ar / 2, "within half of that with AR(4) errors"
    )


@claim("Unit-root tests soundly reject a unit root in the growth rate.", place="Section 4")
def unit_root(pvalue: float) -> Evidence:
    yield Measured("The augmented Dickey–Fuller test's p-value is {}", pvalue, probability).below(
        0.01, "our reading of “soundly”"
    )
