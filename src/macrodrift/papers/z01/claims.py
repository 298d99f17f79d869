"""What Zivot's lectures say about the tests and about the exchange rates."""

import pandas as pd

from macrodrift.replication.claims import Evidence, claim
from macrodrift.replication.rules import Measured
from macrodrift.replication.wording import probability

LEVEL = (0.05, "the lectures' level")


@claim(
    "The CUSUM test sees a change in the intercept, but not in the slope of a regressor with mean "
    "zero.",
    place="Section 3.3.4",
)
def cusum(pvalues: pd.Series) -> Evidence:
    yield _in_our_draw(pvalues, "mean_shift").below(*LEVEL)
    yield _in_our_draw(pvalues, "slope_shift").above(*LEVEL)


@claim("The CUSUM of squares sees a change in the variance.", place="Section 3.3.4")
def cusum_of_squares(pvalues: pd.Series) -> Evidence:
    yield _in_our_draw(pvalues, "variance_shift").below(*LEVEL)
    yield _in_our_draw(pvalues, "none").above(*LEVEL)


def _in_our_draw(pvalues: pd.Series, design: str) -> Measured:
    sentence = f"In our draw of the design {design.replace('_', ' ')} the p-value is {{}}"
    return Measured(sentence, pvalues[design], probability)


@claim(
    "The forward discount's AR(1) is unstable, and the differences regression is not.",
    place="Sections 3.1.2 and 3.5.2",
)
def discount_is_unstable(discount: pd.Series, differences: pd.Series) -> Evidence:
    """Each has the p-values of Hansen's tests."""
    yield Measured(
        "For the AR(1) the p-value of Hansen's joint test is {}",
        discount["hansen_joint"],
        probability,
    ).below(*LEVEL)
    yield Measured(
        "For the differences regression it is {}", differences["hansen_joint"], probability
    ).above(*LEVEL)
    intercept, slope, variance = (
        probability(discount[f"hansen_{part}"]) for part in ("intercept", "slope", "variance")
    )
    yield (
        f"Taken singly, the AR(1)'s intercept gives {intercept}, its slope {slope} and its "
        f"variance {variance}."
    )
