"""The claims that Stock and Watson make in words, each with the rule that decides it.

Frames have a row for each λ and a column for each test or estimator.
"""

import pandas as pd

from macrodrift.methods.median_unbiased.inversion import first_crossing
from macrodrift.papers.sw98.design import FIGURE2_LAMBDA
from macrodrift.replication.claims import Evidence, claim
from macrodrift.replication.rules import Check, Measured, beside
from macrodrift.replication.simulated import Simulated
from macrodrift.replication.wording import (
    count_of,
    decimals,
    joined,
    listed,
    percent,
    probability,
    rounded,
)

# Numbers that the paper states, and that both a sentence and its rule use.
_STRONG_DRIFT, _HIGH_POWER = 14, 0.80
_SMALL, _MODERATE, _LARGE = 4, (5, 8), 10
_PILED_UP_TO = 6
_LEVEL = 0.10
_MLE_DECLINE = 0.2
# Table 5 prints two decimals, so it shows anything smaller than this as zero.
_UNSEEN = 0.005
# A change in σ_Δβ that is smaller than the spread of Table 4's own estimates.
_INSENSITIVE = 0.10
_UNIT_ROOT = 0.01


@claim(
    f"The tests detect drift over {percent(_HIGH_POWER)} of the time once its scaled size, λ, reaches "
    f"{_STRONG_DRIFT}.",
    place="Section 3.2",
)
def power_above_14(power: Simulated) -> Evidence:
    first = power.at(_STRONG_DRIFT)
    yield first.measured(
        f"At λ = {_STRONG_DRIFT} the power of {joined(first.value.index)} is {{}}", percent
    ).above(_HIGH_POWER, "as the paper states")
    weakest = power.value.min(axis=1)
    if weakest.max() > _HIGH_POWER:
        reached = first_crossing(weakest.index.to_numpy(float), weakest.to_numpy(), _HIGH_POWER)
        yield f"All of them have that power from λ = {decimals(float(reached), 1)} on."


@claim("For small λ every test is practically on the power envelope.", place="Section 3.1")
def envelope(power_lost: Simulated) -> Evidence:
    near = power_lost.at(slice(_SMALL))
    worst = near.value.max().sort_values(ascending=False)
    yield (
        near.largest()
        .measured(
            f"Up to λ = {_SMALL}, the paper's “small”, the largest gap is {{}}, for {worst.index[0]}"
        )
        .below(0.03, "our reading of “effectively”", also=(0.05, "a looser reading"))
    )
    yield f"No other test is more than {rounded(worst.iloc[1])} below the envelope."


@claim(
    "Against distant alternatives L and MW lose more power than EW and QLR.", place="Section 3.1"
)
def distant_power(power_lost: Simulated) -> Evidence:
    worst = {name: power_lost.column(name).largest() for name in ("L", "MW", "EW", "QLR")}
    losses = joined(f"{rounded(loss.value)} for {name}" for name, loss in worst.items())
    yield f"The largest loss against the envelope is {losses}."
    margin = min(worst["L"], worst["MW"]).less(max(worst["EW"], worst["QLR"]))
    yield margin.measured("The first two exceed the others by at least {}").above(
        0, "as any greater loss does"
    )


@claim("EW and QLR have practically the same power.", place="Section 3.1")
def ew_like_qlr(power: Simulated) -> Evidence:
    gap = power.column("EW").less(power.column("QLR"))
    yield (
        Simulated(gap.value.abs(), gap.error)
        .largest()
        .measured("They differ by up to {}")
        .below(0.02, "our reading of “essentially indistinguishable”")
    )


@claim(
    f"The MPLE is zero more than half the time up to λ = {_PILED_UP_TO}, and more often than the "
    "MMLE.",
    place="Section 3.2, Table 1",
)
def mple_pile_up(zero: Simulated) -> Evidence:
    yield (
        zero.at(slice(_PILED_UP_TO), "MPLE")
        .smallest()
        .measured("Up to there it is zero in at least {} of samples", percent)
        .above(0.5, "as the paper states")
    )
    yield (
        zero.column("MPLE")
        .less(zero.column("MMLE"))
        .smallest()
        .measured("At every λ its share exceeds the MMLE's by {} or more")
        .above(0, "as any greater share does")
    )


@claim("Both maximum likelihood estimators are median biased.", place="Section 3.2, Figure 2")
def mles_biased(too_low: Simulated) -> Evidence:
    yield too_low.measured(
        f"At λ = {FIGURE2_LAMBDA} the {joined(too_low.value.index)} are too low in {{}} of samples",
        percent,
    ).above(0.5, "the share without bias")


@claim("The MMLE is more efficient than the MPLE at every λ shown.", place="Section 3.2, Table 2")
def mmle_beats_mple(efficiency: Simulated) -> Evidence:
    yield (
        efficiency.largest()
        .measured("Without the cap, the MPLE's efficiency is at most {}")
        .below(1, "the MMLE's")
    )


@claim(
    f"The median-unbiased estimators do slightly better than the MMLE up to λ = {_SMALL}, comparably "
    f"from {_MODERATE[0]} to {_MODERATE[1]}, and worse from {_LARGE} on.",
    place="Section 3.2, Table 2",
)
def efficient_for_small_drift(efficiency: Simulated) -> Evidence:
    yield (
        efficiency.at(slice(_SMALL))
        .mean()
        .measured("In the first range their mean efficiency is {}")
        .above(1, "the MMLE's")
    )
    yield (
        efficiency.at(slice(*_MODERATE))
        .mean()
        .measured("In the second it is {}")
        .between((0.8, 1.25), "our reading of “comparably”")
    )
    yield (
        efficiency.at(slice(_LARGE, None))
        .largest()
        .measured("In the third, without the cap, none exceeds {}")
        .below(1, "the MMLE's")
    )


@claim(
    "When drift is small the QLR-based estimator is efficient, which supports using it.",
    place="Section 5",
)
def qlr_recommended(efficiency: Simulated) -> Evidence:
    small = efficiency.at(slice(_SMALL))
    means = small.value[["L", "MW", "EW", "QLR"]].mean()
    own = small.column("QLR").mean().measured(f"Up to λ = {_SMALL} its efficiency averages {{}}")
    good = own.above(0.95, "our reading of “good”")
    others = f"That of L, MW and EW averages {listed(means.iloc[:3])}, so it is"
    leads = means["QLR"] >= means.max()
    yield beside(
        good, f"{others} {'also' if leads else 'not'} the best of them.", good.passes and leads
    )


@claim(
    f"No test rejects constant trend growth at the {percent(_LEVEL)} level.",
    place="Section 4, Table 4",
)
def no_rejection(pvalues: Simulated) -> Evidence:
    yield _none_rejects("With every lag demeaned, the smallest of the six p-values is {}", pvalues)


def _none_rejects(sentence: str, pvalues: Simulated) -> Check:
    return pvalues.smallest().measured(sentence, probability).above(_LEVEL, "the paper's level")


@claim("All but one of the median-unbiased estimates are above zero.", place="Section 4, Table 4")
def nonzero_estimates(pvalues: Simulated, as_coded: pd.Series) -> Evidence:
    """By p-values, since an estimate of zero does not say how nearly it was positive."""
    yield (
        pvalues.ranked(-2)
        .measured("With every lag demeaned, the second largest p-value is {}", probability)
        .below(0.5, "where an estimate leaves zero")
    )
    yield f"As the authors coded it, {count_of(as_coded > 0, 'estimates')} are above zero."


@claim(
    f"The MLEs put the decline in trend growth between 0 and {decimals(_MLE_DECLINE, 1)}% a year.",
    place="Section 1",
)
def mle_decline(falls: pd.Series) -> Evidence:
    yield Measured(f"From the 1950s to 1990–95 the {joined(falls.index)} give {{}}", falls).between(
        (-0.05, _MLE_DECLINE + 0.05), "all that rounds to the paper's range"
    )


@claim("No model finds higher trend growth in the 1990s than in the 1980s.", place="Section 4")
def no_pickup(rises: pd.Series) -> Evidence:
    yield Measured("In Table 5's models it changes by {}", rises).below(
        _UNSEEN, "which Table 5 would show as no rise", also=(0.1, "our reading of “substantial”")
    )


@claim("The results do not depend on the AR order.", place="Section 4")
def ar_order(sigmas: Simulated, pvalues: Simulated) -> Evidence:
    """Each has a value for each order: σ_Δβ from L, and the smallest of the six p-values."""
    low, high = sigmas.smallest(), sigmas.largest()
    yield (
        high.less(low)
        .measured(
            f"Over the orders tried, σ_Δβ from L runs from {decimals(low.value, 2)} to "
            f"{decimals(high.value, 2)}, a range of {{}}"
        )
        .below(_INSENSITIVE, "our reading of “insensitive”")
    )
    yield _none_rejects("The smallest p-value is {}", pvalues)


@claim("The results are the same with ARMA(2,3) errors.", place="Section 4")
def arma_errors(with_arma: float, with_ar: float, ma_sum: float) -> Evidence:
    """`ma_sum` is the MA polynomial at 1."""

    def around(reach: float) -> tuple[float, float]:
        return max(with_ar - reach, 0.0), with_ar + reach

    yield Measured(
        f"The MMLE of σ_Δβ is {rounded(with_ar)} with AR(4) errors and {{}} with these", with_arma
    ).between(
        around(max(with_ar / 2, _UNSEEN)),
        "within half, the paper's measure of a close estimate",
        also=(around(_INSENSITIVE), "the margin that we allow for the AR order"),
    )
    if abs(ma_sum) < _UNIT_ROOT:
        yield (
            "That fit has a unit MA root, which leaves all slow movement to the trend. The paper "
            "does not say where its own search ended."
        )


@claim("Unit-root tests soundly reject a unit root in the growth rate.", place="Section 4")
def unit_root(pvalue: float) -> Evidence:
    yield Measured("The augmented Dickey–Fuller test's p-value is {}", pvalue, probability).below(
        0.01, "our reading of “soundly”"
    )
