"""Stock and Watson's claims in words and the mistakes in their tables, each with the rule that decides it.

Frames have a row for each λ and a column for each test or estimator.
"""

import numpy as np
import pandas as pd

from macrodrift.methods.median_unbiased.inversion import first_crossing
from macrodrift.papers.sw98.design import FIGURE2_LAMBDA, TABLE2_CAP
from macrodrift.replication.claims import Evidence, claim, erratum
from macrodrift.replication.needs import require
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
_LAST_DIGIT = 0.01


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


@erratum(
    place="Section 3.2",
    prints="an equation that lists Table 2 by the MMLE's λ",
    should_be="by the λ of the estimator being judged, as the table is",
    kind="notation",
    gaps_in=["stated"],
)
def table2_equation(
    printed: pd.DataFrame, stated: pd.DataFrame, relisted: pd.DataFrame
) -> Evidence:
    """`stated` solves the text's equation, and is missing where that has no solution."""
    solved = stated.notna().to_numpy()
    yield Measured(
        f"The text's equation has no solution for {{}} of the table's {solved.size} entries, so the "
        "authors must have indexed the table differently",
        (~solved).sum(),
    ).above(0, "as the table has no gaps")
    as_stated, as_listed = (_mean_gap(ours, printed, solved) for ours in (stated, relisted))
    yield Measured(
        "Where it can be solved, the other listing is on average {} from the table", as_listed
    ).below(as_stated, "the stated one's distance")


@erratum(
    place="Table 2",
    prints=f"{decimals(TABLE2_CAP, 0)}/λ wherever the efficiency is above that",
    should_be="the efficiency itself",
    kind="number",
)
def table2_cap(printed: pd.DataFrame, uncapped: pd.DataFrame) -> Evidence:
    """Both have a row for each λ and a column for each estimator."""
    capped = uncapped.clip(upper=TABLE2_CAP / uncapped.index.to_series(), axis=0)
    binds = (capped < uncapped).to_numpy()
    require(binds.any(), "No efficiency of this run reaches the cap.")
    with_cap, without = (_mean_gap(ours, printed, binds) for ours in (capped, uncapped))
    yield Measured(
        f"In the {binds.sum()} cells where the cap binds, the mean gap to the table is "
        f"{rounded(without)} without it and {{}} with it",
        with_cap,
    ).below(without / 3, "a third of the former")
    last = uncapped.index[-1]
    yield (
        f"At λ = {last} the MPLE's efficiency is {decimals(uncapped.loc[last, 'MPLE'], 2)}, not "
        f"{decimals(printed.loc[last, 'MPLE'], 2)}."
    )


def _mean_gap(ours: pd.DataFrame, printed: pd.DataFrame, where: np.ndarray) -> float:
    return float((ours - printed).abs().to_numpy()[where].mean())


@erratum(
    place="Table 4",
    prints="statistics from an autoregression that demeans only the first of its four lags",
    should_be="from one that demeans them all",
    kind="number",
)
def table4_autoregression(
    printed: pd.Series, as_coded: pd.Series, as_stated: pd.Series
) -> Evidence:
    coded, stated = ((ours - printed).abs().max() for ours in (as_coded, as_stated))
    require(
        min(coded, stated) <= _LAST_DIGIT,
        "It needs the authors' series and sample: this run's give Table 4 by neither formula.",
    )
    digit = (_LAST_DIGIT, "the last printed digit")
    yield Measured(
        "With one lag demeaned the six statistics are within {} of the printed ones", coded
    ).at_most(*digit)
    yield Measured("With all four they miss by up to {}", stated).above(*digit)
    yield "Daniel Buncic traced this to the authors' program."


@erratum(
    place="Table 4",
    prints="0.41 as the upper bound for σ_Δβ from QLR",
    should_be="0.42 or 0.43, by its own bound for λ",
    kind="number",
    rows=["table4.QLR.sigma_high"],
)
def table4_bound_QLR(sigmas: pd.Series, lambdas: pd.Series) -> Evidence:
    yield from _contradicted_bound("QLR", sigmas, lambdas)


@erratum(
    place="Table 4",
    prints="0.37 as the upper bound for σ_Δβ from POI(7)",
    should_be="0.41 or 0.42, by its own bound for λ",
    kind="number",
    rows=["table4.POI7.sigma_high"],
)
def table4_bound_POI7(sigmas: pd.Series, lambdas: pd.Series) -> Evidence:
    yield from _contradicted_bound("POI7", sigmas, lambdas)


def _contradicted_bound(test: str, sigmas: pd.Series, lambdas: pd.Series) -> Evidence:
    """σ is λ times a factor that all rows share. Both are printed, so no simulation enters."""
    rounding_sigma, rounding_lambda = _LAST_DIGIT / 2, 0.05
    least = ((sigmas - rounding_sigma) / (lambdas + rounding_lambda)).drop(test).max()
    yield Measured(
        f"However they were rounded, the other rows put σ/λ at {decimals(least, 4)} or more, which "
        f"turns the printed λ of {decimals(lambdas[test], 1)} into at least {{}}",
        least * (lambdas[test] - rounding_lambda),
    ).above(sigmas[test] + rounding_sigma, "the most that rounds to the printed bound")
