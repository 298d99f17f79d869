"""What Perron and Wada conclude from their simulations. Each `errors` is shaped like its values."""

from typing import Any

import numpy as np
import pandas as pd

from macrodrift.papers.pw05.designs import DATA_AR_SUM
from macrodrift.replication.claims import Evidence, claim
from macrodrift.replication.rules import Check, Measured
from macrodrift.replication.wording import count_of, decimals, fixed, listed, percent, rounded

_NO_CHANGE = (0, "no change")


def _for_all(worst: Check, every: Check) -> Check:
    """The sentence about the worst of many values, and the verdict on each with its own error."""
    warning = " Simulation error could reverse that." if every.borderline else ""
    return Check(worst.sentence + warning, every.passes, every.borderline, worst.rule)


def _steps(sentence: str, values: pd.Series, errors: pd.Series) -> Measured:
    """From each size of break to the next. The sizes share their draws, so the error errs high."""
    return Measured(sentence, np.diff(values), fixed(3), np.hypot(errors, errors.shift())[1:])


@claim(
    "A broken trend explains the estimates of the models that ignore the break.",
    place="Section 4, Table 3",
)
def encompassing(distances: pd.Series, errors: pd.Series) -> Evidence:
    """Of each estimate on the data from its simulated median, in standard deviations."""
    near = count_of(distances < 1, "estimates")
    yield f"On the data, {near} lie within one standard deviation of their simulated median."
    rule = (2, "our reading of “within Monte Carlo standard errors”")
    yield _for_all(
        Measured("The farthest is {} away", distances.max()).below(*rule),
        Measured("{}", distances, error=errors).below(*rule),
    )


@claim(
    "The larger the neglected break, the larger the trend's shocks, and the nearer their "
    "correlation with the cycle's to −1.",
    place="Section 4, Table 4",
)
def spurious_trend(medians: pd.DataFrame, errors: pd.DataFrame) -> Evidence:
    """A row for each size of break. The columns are the two models' σ_η, and `correlation`."""
    for model in ("UC0", "UCUR"):
        sentence = f"From each size of break to the next, {model}'s median σ_η rises by {{}}"
        yield _steps(sentence, medians[model], errors[model]).above(*_NO_CHANGE)
    correlation = medians["correlation"]
    sentence = f"The median correlation falls by {{}}, to {rounded(correlation.iloc[-1])}"
    yield _steps(sentence, -correlation, errors["correlation"]).above(*_NO_CHANGE)


@claim(
    "The filtered trend shocks are positive before a neglected break and negative after, more "
    "so for a larger break and for UCUR.",
    place="Section 4, Table 5",
)
def trend_shock_signs(
    before: pd.DataFrame,
    after: pd.DataFrame,
    before_errors: pd.DataFrame,
    after_errors: pd.DataFrame,
) -> Evidence:
    """A row for each size of break, and a column for each model."""
    yield _least("Before the break the mean is at least {}", before, before_errors)
    yield _least("After it the mean is at least {} below zero", -after, after_errors)
    spreads, errors = before - after, before_errors + after_errors
    yield _least(
        "With each larger break the spread grows by at least {}",
        spreads.diff()[1:],
        np.hypot(errors, errors.shift())[1:],
    )
    yield _least(
        "UCUR's spread exceeds UC0's by at least {}",
        spreads["UCUR"] - spreads["UC0"],
        np.hypot(errors["UCUR"], errors["UC0"]),
    )


def _least(sentence: str, values: pd.DataFrame | pd.Series, errors: Any) -> Check:
    rule = (0, "as the paper states")
    return _for_all(
        Measured(sentence, np.ravel(values).min(), fixed(3)).above(*rule),
        Measured("{}", np.ravel(values), error=np.ravel(errors)).above(*rule),
    )


@claim(
    "With the estimated break, the simulated spread of the trend shocks is close to the data's.",
    place="Section 4, Table 5",
)
def trend_shock_sizes(simulated: pd.Series, errors: pd.Series, on_the_data: pd.Series) -> Evidence:
    yield Measured(
        f"For UC0 and UCUR it is {listed(simulated)} against {listed(on_the_data)}, gaps of {{}}",
        (simulated - on_the_data).abs(),
        error=errors,
    ).below(0.1, "our reading of “quite close”", also=(0.05, "a stricter reading"))


@claim(
    "The model very rarely finds a trend without shocks by mistake, with or without a break.",
    place="Section 3.1, footnote 3",
)
def pile_up_is_rare(
    from_truth: pd.Series, best: pd.Series, errors: pd.Series, low_sum: pd.Series
) -> Evidence:
    """Rates without a break in the fitted model, and with one. The errors are those of `best`."""
    yield f"Searches from the true parameters find one in {listed(from_truth, percent)} of samples."
    yield Measured(
        "The best of four starts, which is nearer to how the paper fits its own model, does so in {}",
        best,
        percent,
        errors,
    ).below(0.1, "our reading of “very low”", also=(0.05, "the usual level of a test"))
    yield (
        "The authors' defence is that such a trend comes with an AR sum near one. With a sum of at "
        f"most {decimals(DATA_AR_SUM, 2)}, as on the data, the rates are {listed(low_sum, percent)}."
    )


@claim(
    "When the trend has no shocks, UCUR's correlation is always estimated at ±1.",
    place="Footnote 1",
)
def perfect_correlation(share_between: float, draws: float) -> Evidence:
    limit = 0.05
    # With few exceptions their own share would understate the error.
    share = max(share_between, limit)
    yield Measured(
        "In the worst of our designs it is strictly between them in {} of draws",
        share_between,
        percent,
        np.sqrt(share * (1 - share) / draws),
    ).at_most(limit, "our allowance, since the paper gives neither its designs nor its draws")


@claim(
    "A spurious unit MA root comes with an AR sum near 1, unlike the data's.", place="Footnote 4"
)
def ar_sum_near_one(median: float, fifth_percentile: float, error: float, data: float) -> Evidence:
    yield Measured(
        f"Among such estimates the sum has a median of {rounded(median)} and a 5th percentile of {{}}",
        fifth_percentile,
        error=error,
    ).above(data, "the sum on the data")
