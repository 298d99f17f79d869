"""What Zivot's lectures say about the tests and about the exchange rates."""

import pandas as pd

from macrodrift.papers.z01.designs import SMALL_CHANGES
from macrodrift.replication.claims import Evidence, claim
from macrodrift.replication.rules import Measured, unless
from macrodrift.replication.wording import listed, percent, probability

LEVEL = (0.05, "the lectures' level")
# A test has power if it rejects more often than not, and lacks it at twice its level or less.
_POWER = (0.5, "more often than not")
_NO_POWER = (2 * LEVEL[0], "twice the test's level")


def _rejects(sentence: str, power: pd.DataFrame, *designs: str) -> Measured:
    """`power` has a row for each design, with the `value` and its simulation `error`."""
    own = power.loc[list(designs)]
    return Measured(sentence, own["value"], percent, own["error"])


@claim(
    "The CUSUM test sees a change in the intercept, but not in the slope of a regressor with mean "
    "zero.",
    place="Section 3.3.4",
)
def cusum(power: pd.DataFrame) -> Evidence:
    yield _rejects("It finds the mean shift in {} of draws", power, "mean_shift").above(*_POWER)
    yield _rejects("It finds the slope shift in {}", power, "slope_shift").below(*_NO_POWER)


@claim(
    "The CUSUM of squares has power for a changing variance, but no good power for changing "
    "coefficients.",
    place="Section 3.3.4",
)
def cusum_of_squares(power: pd.DataFrame, nyblom_power: pd.Series) -> Evidence:
    stated = _rejects(
        "It finds the lectures' own mean and slope shifts in {}", power, "mean_shift", "slope_shift"
    )
    small = _rejects(
        "Shifts of half the error's standard deviation, which Nyblom's test finds in "
        f"{listed(nyblom_power[list(SMALL_CHANGES)], percent)} of draws, it finds in {{}}",
        power,
        *SMALL_CHANGES,
    )
    yield _rejects("It finds the variance shift in {} of draws", power, "variance_shift").above(
        *_POWER
    )
    yield unless(*(each.below(_POWER[0], "less often than not") for each in (stated, small)))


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
