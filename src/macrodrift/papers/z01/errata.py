"""The misprints of Zivot's lectures, each with the rule that confirms it."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from macrodrift.papers.z01.designs import DRAW_RANGE
from macrodrift.replication.claims import Evidence, erratum
from macrodrift.replication.rules import Check, Measured
from macrodrift.replication.wording import Format, decimals, percent, rounded

# The statistics that a shift in the mean moves.
SHIFTED = ("nyblom", "hansen_intercept", "hansen_joint")
_SCAN = "Our copy is a scan, which may have lost the symbol."
# A number `as printed` and `corrected`, and its `target`.
Trial = Mapping[str, float]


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
    yield Measured("It is {}", statistic, lambda value, more: decimals(value, 3 + more)).above(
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
