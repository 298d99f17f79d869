"""The findings that Sections 5.7 and 6.1.7 report from their simulations.

Shares are of `draws` replications. Errors treat the shares as independent, which overstates them
where two methods see the same samples.
"""

from typing import Any

import numpy as np
import pandas as pd

from macrodrift.papers.z01.designs import METHODS
from macrodrift.replication.claims import Evidence, claim
from macrodrift.replication.rules import Measured, beside
from macrodrift.replication.wording import decimals, listed, percent, rounded

_ONE_BREAK, _DATES, _NUMBER = (
    "Section 5.7",
    "Section 6.1.7, experiment 1",
    "Section 6.1.7, experiment 2",
)
# A gap between two shares of draws that is taken to matter.
_GAP = 0.05


def _points(gap: float, more: int = 0) -> str:
    return decimals(100 * gap, 1 + more)


def _error(draws: float, *shares: Any) -> Any:
    """Of a share, or of the difference between two."""
    return np.sqrt(sum(share * (1 - share) for share in shares) / draws)


def _gap(sentence: str, first: Any, second: Any, draws: float) -> Measured:
    return Measured(sentence, first - second, _points, _error(draws, first, second))


def _skew(sentence: str, early: pd.Series, late: pd.Series, draws: float) -> Measured:
    """The largest gap between the shares of late and of early dates."""
    gaps = (late - early).abs()
    error = np.sqrt((late + early - gaps**2) / draws)
    return Measured(sentence, gaps.max(), _points, error[gaps.idxmax()])


@claim("The range of the estimated date widens as ρ goes from −0.6 to 0.6.", place=_ONE_BREAK)
def spread_rises_with_rho(ranges: pd.DataFrame, errors: pd.DataFrame) -> Evidence:
    """The expected range of 100 draws has a row for each ρ and a column for each θ, both rising."""
    low, high = (listed(ranges[theta]) for theta in ranges)
    yield f"With θ = −0.5 the expected range of 100 draws is {low}, and with θ = 0.5 it is {high}."
    yield Measured(
        "The steps are {}",
        ranges.diff().iloc[1:].T.to_numpy(),
        error=np.hypot(errors, errors.shift()).iloc[1:].T.to_numpy(),
    ).above(0, "as any widening is")


@claim("That range is narrower with θ = −0.5 than with θ = 0.5, at every ρ.", place=_ONE_BREAK)
def spread_rises_with_theta(ranges: pd.DataFrame, errors: pd.DataFrame) -> Evidence:
    yield Measured(
        "It is narrower by {} observations",
        ranges.iloc[:, 1] - ranges.iloc[:, 0],
        error=np.hypot(errors.iloc[:, 0], errors.iloc[:, 1]),
    ).above(0, "as any narrowing is")


@claim("Ignoring the errors' dynamics hardly affects the estimated date.", place=_ONE_BREAK)
def dynamics_do_not_bias(dates: pd.DataFrame, draws: float) -> Evidence:
    """`dates` has a row for each kind of error."""
    worst = dates[["early", "late"]].to_numpy().max()
    centred = Measured(
        "At most {} of the dates fall on one side of the truth",
        worst,
        percent,
        _error(draws, worst),
    ).below(0.5, "so that the median date is the true one")
    smallest, largest = dates["mean_absolute"].agg(["min", "max"])
    exact = 1 - dates["early"] - dates["late"]
    yield beside(
        centred,
        f"Across the designs, the share of exact dates runs from {percent(exact.max())} to "
        f"{percent(exact.min())}, and the mean absolute error from {rounded(smallest)} to "
        f"{rounded(largest)} observations.",
        centred.passes and largest < 2 * smallest,
    )


@claim(
    "Of two breaks, least squares finds first the one that dominates in span and size.",
    place="Section 6.1.3",
)
def dominant_break_first(as_predicted: float) -> Evidence:
    yield Measured(
        "Without noise, the stated condition names the break that is found in {} of random designs",
        as_predicted,
        percent,
    ).at_least(1, "as the result is exact in the limit")


@claim(
    "If two shifts have the same sign, the first one's sequential date has a heavy right tail.",
    place="Section 6.1.4",
)
def heavy_right_tail(late: float, early: float, draws: float) -> Evidence:
    yield _gap(
        f"It is late in {percent(late)} of draws and early in {percent(early)}, a gap of {{}} points",
        late,
        early,
        draws,
    ).above(0, "as any skew is")


@claim("In design I the three dates have similar distributions.", place=_DATES)
def equal_breaks_alike(exact: pd.DataFrame, draws: float) -> Evidence:
    """Here and below, a table of shares has a row for each break and a column for each method."""
    own = exact["simultaneous"]
    yield _gap(
        f"Simultaneous estimates are exact in {listed(own, percent)} of draws, a spread of {{}} "
        "points",
        own.max(),
        own.min(),
        draws,
    ).below(_GAP, "our reading of “similar”")


@claim(
    "In design I sequential estimates are a little skewed, and repartitioned and simultaneous ones "
    "are symmetric and almost identical.",
    place=_DATES,
)
def repartition_removes_skew(
    early: pd.DataFrame, exact: pd.DataFrame, late: pd.DataFrame, draws: float
) -> Evidence:
    sentences = (
        "The shares of late and of early sequential dates differ by up to {} points",
        "After repartition they differ by {}",
        "For simultaneous dates they differ by {}",
    )
    sequential, *others = (
        _skew(sentence, early[method], late[method], draws)
        for sentence, method in zip(sentences, METHODS, strict=True)
    )
    yield sequential.above(_GAP, "our reading of “asymmetric”")
    for skew in others:
        yield skew.below(
            _GAP,
            "our reading of “symmetric”",
            also=(sequential.value / 2, "half the sequential skew"),
        )
    both = exact[["repartition", "simultaneous"]]
    widest = both.iloc[(both.max(axis=1) - both.min(axis=1)).argmax()]
    yield _gap(
        "Repartition and simultaneous estimation find the true date equally often, to within {} points",
        widest.max(),
        widest.min(),
        draws,
    ).below(_GAP, "our reading of “almost identical”")


@claim(
    "In design II every method dates the middle break best, then the third, then the first.",
    place=_DATES,
)
def largest_break_sharpest(exact: pd.DataFrame, draws: float) -> Evidence:
    first, middle, third = (exact.iloc[which] for which in range(3))
    yield _gap(
        "By method, the middle date is exact more often than the third by {} points",
        middle,
        third,
        draws,
    ).above(0, "as any lead is")
    yield _gap("The third leads the first by {}", third, first, draws).above(0, "as any lead is")


@claim(
    "There the sequential method dates the outer breaks as the simultaneous one does, and its skew "
    "in the middle one goes with repartition.",
    place=_DATES,
)
def only_the_middle_is_skewed(
    early: pd.DataFrame, exact: pd.DataFrame, late: pd.DataFrame, draws: float
) -> Evidence:
    def middle(sentence: str, method: str) -> Measured:
        return _skew(sentence, early[method].iloc[[1]], late[method].iloc[[1]], draws)

    outer = exact.iloc[[0, 2]]
    yield _gap(
        "For the outer breaks the shares of exact dates differ by {} points",
        outer["sequential"],
        outer["simultaneous"],
        draws,
    ).near(0, _GAP, "our reading of “the same”")
    skew = middle("In the middle the shares of late and early dates differ by {}", "sequential")
    yield skew.above(0, "as any skew is")
    yield middle("After repartition they differ by {}", "repartition").below(
        skew.value / 2, "half of that"
    )


def _average_gap(sentence: str, first: pd.Series, second: pd.Series, draws: float) -> Measured:
    """The designs share their random numbers, so averaging is not counted as more draws."""
    return _gap(sentence, first.mean(), second.mean(), draws)


@claim("Sequential testing tends to find too few breaks.", place=_NUMBER)
def sequential_finds_too_few(too_few: pd.Series, too_many: pd.Series, draws: float) -> Evidence:
    yield _average_gap(
        f"By design, it finds too few in {listed(too_few, percent)} of draws and too many in "
        f"{listed(too_many, percent)}. On average too few leads by {{}} points",
        too_few,
        too_many,
        draws,
    ).above(0, "as any tendency is")


@claim("A variance from a first step reduces that tendency.", place=_NUMBER)
def two_steps_help(sequential: pd.Series, two_step: pd.Series, draws: float) -> Evidence:
    """Each is the share of draws with too few breaks, by design."""
    yield _average_gap(
        f"With it too few are found in {listed(two_step, percent)} of draws, on average {{}} "
        "points less",
        sequential,
        two_step,
        draws,
    ).above(0, "as any fall is")


def _lead_of_bic(right: pd.Series, draws: float) -> Measured:
    return _gap(
        f"BIC finds three breaks in {percent(right['BIC'])} of draws and the two-step method in "
        f"{percent(right['two-step'])}, a difference of {{}} points",
        right["BIC"],
        right["two-step"],
        draws,
    )


@claim("In design I BIC does better than the two-step method.", place=_NUMBER)
def design_I(right: pd.Series, draws: float) -> Evidence:
    yield _lead_of_bic(right, draws).above(0, "as any lead is")


@claim("In design II BIC and the two-step method are comparable.", place=_NUMBER)
def design_II(right: pd.Series, draws: float) -> Evidence:
    yield _lead_of_bic(right, draws).near(0, 0.1, "our reading of “comparable”")


@claim("In design III the two-step method does better than BIC.", place=_NUMBER)
def design_III(right: pd.Series, draws: float) -> Evidence:
    yield _lead_of_bic(right, draws).below(0, "as any lag is")


@claim("In design I the two-step method often finds one break only.", place=_NUMBER)
def often_one_break(share: float, draws: float) -> Evidence:
    yield Measured("It does in {} of draws", share, percent, _error(draws, share)).at_least(
        0.1, "our reading of “often”"
    )
