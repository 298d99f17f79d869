"""What Zivot's lectures say about the tests and about the exchange rates, and their misprints."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from macrodrift.papers.z01.designs import DRAW_RANGE, SMALL_CHANGES
from macrodrift.replication.claims import Evidence, claim, erratum
from macrodrift.replication.rules import Check, Measured, unless
from macrodrift.replication.wording import (
    Format,
    fixed,
    listed,
    percent,
    probability,
    rounded,
)

LEVEL = (0.05, "the lectures' level")
# A test has power if it rejects more often than not, and lacks it at twice its level or less.
_POWER = (0.5, "more often than not")
_NO_POWER = (2 * LEVEL[0], "twice the test's level")
# The statistics that a shift in the mean moves.
SHIFTED = ("nyblom", "hansen_intercept", "hansen_joint")
_SCAN = "Our copy is a scan, which may have lost the symbol."
# A number `as printed` and `corrected`, and its `target`.
Trial = Mapping[str, float]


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


@erratum(
    place="Section 3.1.1",
    prints="a shift of 1 in the intercept, with σ = 0.5",
    should_be="a shift of 2, or σ = 0.25, to give the tables of Sections 3.4.1 and 3.5.1",
    kind="number",
    rows=[f"simulated.mean_shift.{key}" for key in SHIFTED],
)
def mean_shift(as_stated: pd.Series, doubled: pd.Series, draws: float) -> Evidence:
    """Each has the share of our draws that are below each printed statistic."""

    def below(sentence: str, shares: pd.Series) -> Measured:
        return Measured(sentence, shares, percent, np.sqrt(shares * (1 - shares) / draws))

    yield below(
        "With a shift of 1 the printed Nyblom, intercept and joint statistics exceed {} of our draws",
        as_stated,
    ).above(DRAW_RANGE[1], "outside the central 99%")
    yield below("With a shift of 2 they exceed {}", doubled).between(DRAW_RANGE, "inside it")


@erratum(
    place="Section 3.5.1",
    prints="no star beside the slope shift's intercept statistic",
    should_be="marked as significant",
    kind="notation",
)
def missing_star(statistic: float, critical: float) -> Evidence:
    yield Measured("It is {}", statistic, fixed(3)).above(
        critical, "the lectures' own 5% critical value"
    )
    yield _SCAN


def _nearer(quantity: str, trial: Trial, show: Format = percent) -> Check:
    """The corrected formula must come nearer to what theory gives than the printed one."""
    wrong, target = trial["as printed"], trial["target"]
    reach = min(abs(wrong - target), target)
    highest = min(target + reach, 1) if show is percent else target + reach
    return Measured(
        f"{quantity} {show(wrong, 0)} as printed, where theory gives {show(target, 0)}. Once "
        "corrected it is {}",
        trial["corrected"],
        show,
    ).between((target - reach, highest), "nearer to theory")


@erratum(
    place="Section 3.2",
    prints="the forecast errors' covariance matrix in the middle of Chow's forecast statistic",
    should_be="its inverse",
    kind="notation",
)
def chow_forecast(trial: Trial) -> Evidence:
    yield _nearer("A 5% test rejects a true null at a rate of", trial)
    yield _SCAN


@erratum(
    place="Section 3.3.2",
    prints="the regressors up to t in the variance of the recursive residual",
    should_be="those up to t − 1",
    kind="notation",
)
def recursive_residual(trial: Trial) -> Evidence:
    yield _nearer("With errors of variance 1 the fourth one has variance", trial, rounded)
    yield _SCAN


@erratum(
    place="Section 3.4",
    prints="Nyblom's L as a plain sum",
    should_be="that sum over n²",
    kind="notation",
)
def nyblom_scale(trial: Trial) -> Evidence:
    yield _nearer("With two constant coefficients and 40 observations its mean is", trial, rounded)
    yield _SCAN


@erratum(
    place="Section 4",
    prints="the χ² limit and the QLR critical values as those of F",
    should_be="those of k times F",
    kind="notation",
)
def f_scale(trial: Trial) -> Evidence:
    yield _nearer("With two coefficients a 5% test rejects a true null at a rate of", trial)


@erratum(
    place="Section 5.5",
    prints="a(1) in the scale of the break date's limit",
    should_be="a(1)²",
    kind="notation",
)
def date_scale(trial: Trial) -> Evidence:
    yield _nearer("A 90% interval covers the date at a rate of", trial)
