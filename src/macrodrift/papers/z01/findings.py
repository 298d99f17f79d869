"""What Zivot's lectures state in words, and their errata, each decided by a rule."""

import pandas as pd

from macrodrift.papers.z01 import dating_claims
from macrodrift.replication.counts import lookup
from macrodrift.replication.findings import Findings, Frames, printed_values
from macrodrift.replication.table import by_id, grid, listed

_MISPRINTS = {
    "chow_forecast": (
        "The Chow forecast statistic lacks the inverse of its middle matrix.",
        "Its 5% test rejects a true null at the rate",
    ),
    "recursive_residual": (
        "The recursive residual's variance uses the regressors to t, not t − 1.",
        "With unit errors the fourth one has variance",
    ),
    "nyblom_scale": (
        "Nyblom's L lacks its factor 1/n².",
        "With two coefficients its null mean, at only 40 observations, is",
    ),
    "f_scale": (
        "The χ² limit and the QLR critical values are for k·F, not for F.",
        "With two coefficients a 5% test rejects a true null at the rate",
    ),
    "date_scale": (
        "The break date's limit scales with a(1)², not with a(1).",
        "A 90% interval covers the date at the rate",
    ),
}


def findings(
    printed: pd.DataFrame,
    draws: pd.DataFrame,
    misprints: dict[str, dict[str, float]],
    simulated: pd.DataFrame,
    example_tests: pd.DataFrame,
    forward: pd.DataFrame,
    one_break: pd.DataFrame,
    three_breaks: pd.DataFrame,
    number_of_breaks: pd.DataFrame,
) -> Frames:
    found, paper = Findings("z01"), printed_values(printed)
    _test_claims(found, example_tests.set_index(["case", "test"])["pvalue"], grid(forward))
    dating_claims.one_break(found, one_break)
    dating_claims.three_breaks(found, three_breaks)
    dating_claims.number_of_breaks(found, number_of_breaks)
    _draw_errata(found, paper, draws, simulated)
    for name, (mistake, quantity) in _MISPRINTS.items():
        wrong, right, target = misprints[name].values()
        evidence = (
            f"{quantity} {wrong:.3f} as printed and {right:.3f} corrected; theory gives "
            f"{target:.2f}."
        )
        found.erratum(name, mistake, evidence, abs(right - target) < abs(wrong - target))
    return found.frames()


def printed_draws(printed: pd.DataFrame) -> pd.DataFrame:
    """For the figure that marks them."""
    return printed_values(printed).filter(like="z01.simulated.").reset_index(name="value")


def _test_claims(found: Findings, pvalues: pd.Series, forward: pd.DataFrame) -> None:
    for id, claim, test, seen, missed in (
        (
            "cusum",
            "The CUSUM test sees a change in the intercept, but not in the slope of a "
            "regressor with mean zero.",
            "CUSUM",
            "mean_shift",
            "slope_shift",
        ),
        (
            "cusum_of_squares",
            "The CUSUM of squares sees a change in the variance.",
            "CUSUMSQ",
            "variance_shift",
            "none",
        ),
    ):
        pair = pvalues[seen, test], pvalues[missed, test]
        evidence = (
            f"In our draw the p-values are {listed(pair, 3)} for the designs {seen} and {missed}."
        )
        found.claim(id, claim, evidence.replace("_", " "), pair[0] < 0.05 < pair[1])
    joint = forward.loc["Hansen joint"].filter(like="p, ")
    found.claim(
        "discount_is_unstable",
        "The forward discount's AR(1) is unstable, and the differences regression is not.",
        f"Hansen's joint test has p-values of {listed(joint, 3)}.",
        joint.iloc[0] < 0.05 < joint.iloc[1],
    )


def _draw_errata(
    found: Findings, paper: pd.Series, draws: pd.DataFrame, simulated: pd.DataFrame
) -> None:
    cells, medians = simulated.set_index("id"), by_id(simulated)

    def fits(printed_design: str, design: str, keys: tuple[str, ...]) -> list[bool]:
        ids = [f"z01.simulated.{design}.{key}" for key in keys]
        ranges = cells.loc[ids, ["low", "high"]].to_numpy()
        values = (paper[f"z01.simulated.{printed_design}.{key}"] for key in keys)
        return [low <= value <= high for value, (low, high) in zip(values, ranges, strict=True)]

    keys: tuple[str, ...] = ("nyblom", "hansen_intercept", "hansen_joint")
    found.erratum(
        "mean_shift",
        "The simulated tables need a mean shift of four error deviations, not the stated two: either "
        "the shift is 2 and not 1, or σ is .25 and not .5.",
        f"Nyblom's statistic has median {medians['z01.simulated.mean_shift.nyblom']:.1f} with a shift of 1 "
        f"and {medians['z01.simulated.mean_shift_of_2.nyblom']:.1f} with 2; the printed one is "
        f"{paper['z01.simulated.mean_shift.nyblom']:.2f}. Of three printed statistics, "
        f"{sum(fits('mean_shift', 'mean_shift', keys))} and "
        f"{sum(fits('mean_shift', 'mean_shift_of_2', keys))} "
        "lie in the central 99%.",
        not any(fits("mean_shift", "mean_shift", keys))
        and all(fits("mean_shift", "mean_shift_of_2", keys)),
        [f"simulated.mean_shift.{key}" for key in keys],
    )
    value = paper["z01.simulated.variance_shift.hansen_variance"]
    readings = {
        "variance_shift": "the stated fall of σ to .25",
        "variance_halved": "a halved variance",
    }
    readings |= {"variance_doubled": "a doubled one", "none": "no change"}
    below = {
        text: lookup(draws, f"{d} hansen_variance").distribution.cdf(value)[0]
        for d, text in readings.items()
    }
    found.remark(
        "The share of draws whose variance statistic is below the printed one is "
        + ", ".join(f"{share:.3f} with {text}" for text, share in below.items())
        + ". One draw cannot tell the readings that fit apart, so no cause is claimed.",
        "simulated.variance_shift.hansen_variance",
        "simulated.variance_shift.hansen_joint",
    )
    starless = paper["z01.simulated.slope_shift.hansen_intercept"]
    critical = paper["z01.critical.hansen.k1"]
    found.erratum(
        "missing_star",
        "The slope shift's intercept statistic has no star, though it is significant.",
        f"It is {starless:.3f}, and the lectures' own 5% critical value is {critical:.3f}.",
        starless > critical,
    )
