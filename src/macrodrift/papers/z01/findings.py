"""The step that hands each claim and erratum of Zivot's lectures its data."""

import pandas as pd

from macrodrift.papers.z01 import claims, dating_claims
from macrodrift.papers.z01.dating import first_of_two_breaks
from macrodrift.papers.z01.designs import MEANS, METHODS, THETAS
from macrodrift.replication.cells import Cells
from macrodrift.replication.counts import lookup
from macrodrift.replication.findings import Findings, Frames, printed_values
from macrodrift.replication.wording import joined, percent


def findings(
    printed: pd.DataFrame,
    draws: pd.DataFrame,
    misprints: dict[str, dict[str, float]],
    power: pd.DataFrame,
    forward: pd.DataFrame,
    one_break: pd.DataFrame,
    three_breaks: pd.DataFrame,
    number_of_breaks: pd.DataFrame,
) -> Frames:
    found, paper = Findings("z01"), printed_values(printed)
    cusum, squares = (
        pd.DataFrame({of: Cells(power).column(test, of) for of in ("value", "error")})
        for test in ("CUSUM", "CUSUMSQ")
    )
    found.add(
        claims.cusum(cusum),
        claims.cusum_of_squares(squares, Cells(power).column("Nyblom")),
    )
    pvalues = (Cells(forward).column(f"p_{case}") for case in ("ar1", "differences"))
    found.add(claims.discount_is_unstable(*pvalues), on="forward_rates")
    as_predicted, errors = first_of_two_breaks()
    found.add(
        dating_claims.dominant_break_first(as_predicted),
        dating_claims.heavy_right_tail((errors > 0).mean(), (errors < 0).mean(), len(errors)),
    )
    _one_break(found, Cells(one_break))
    _three_breaks(found, Cells(three_breaks))
    _number_of_breaks(found, Cells(number_of_breaks))
    _printed_draws(found, paper, draws)
    found.add(
        claims.chow_forecast(misprints["chow_forecast"]),
        claims.recursive_residual(misprints["recursive_residual"]),
        claims.nyblom_scale(misprints["nyblom_scale"]),
        claims.f_scale(misprints["f_scale"]),
        claims.date_scale(misprints["date_scale"]),
    )
    return found.frames()


def printed_draws(printed: pd.DataFrame) -> pd.DataFrame:
    """For the figure that marks them."""
    return printed_values(printed).filter(like="z01.simulated.").reset_index(name="value")


def _one_break(found: Findings, table: Cells) -> None:
    panels = {theta: table.panel(theta) for theta in THETAS}
    ranges, errors = (
        pd.DataFrame({theta: cells.column("range", of) for theta, cells in panels.items()})
        for of in ("value", "error")
    )
    draws = panels[THETAS[0]].column("range", "replications").min()
    found.add(
        dating_claims.spread_rises_with_rho(ranges, errors),
        dating_claims.spread_rises_with_theta(ranges, errors),
        dating_claims.dynamics_do_not_bias(
            pd.concat(cells.grid() for cells in panels.values()), draws
        ),
    )


def _three_breaks(found: Findings, table: Cells) -> None:
    def shares(design: str) -> list[pd.DataFrame]:
        cells = table.panel(design)
        return [
            pd.DataFrame(
                {m: [cells.value(f"{which}_{m}", side) for which in (1, 2, 3)] for m in METHODS}
            )
            for side in ("early", "exact", "late")
        ]

    draws = table.panel("I").column("exact", "replications").min()
    early, exact, late = shares("I")
    found.add(
        dating_claims.equal_breaks_alike(exact, draws),
        dating_claims.repartition_removes_skew(early, exact, late, draws),
    )
    early, exact, late = shares("II")
    found.add(
        dating_claims.largest_break_sharpest(exact, draws),
        dating_claims.only_the_middle_is_skewed(early, exact, late, draws),
    )


def _number_of_breaks(found: Findings, table: Cells) -> None:
    def share(*numbers: str) -> pd.DataFrame:
        """A row for each method and a column for each design."""
        return pd.DataFrame({d: table.panel(d).grid()[list(numbers)].sum(axis=1) for d in MEANS})

    few, right, many = share("0", "1", "2"), share("3"), share("4", "More")
    draws = table.panel("I").value("BIC", 3, "replications")
    found.add(
        dating_claims.sequential_finds_too_few(
            few.loc["sequential"], many.loc["sequential"], draws
        ),
        dating_claims.two_steps_help(few.loc["sequential"], few.loc["two-step"], draws),
        dating_claims.design_I(right["I"], draws),
        dating_claims.design_II(right["II"], draws),
        dating_claims.design_III(right["III"], draws),
        dating_claims.often_one_break(table.panel("I").value("two-step", 1), draws),
    )


def _printed_draws(found: Findings, paper: pd.Series, draws: pd.DataFrame) -> None:
    def below(row: str, key: str, design: str) -> float:
        """The share of our draws of a design that are below a statistic in a printed row."""
        distribution = lookup(draws, f"{design} {key}").distribution
        return float(distribution.cdf(paper[f"z01.simulated.{row}.{key}"])[0])

    as_stated, doubled = (
        pd.Series([below("mean_shift", key, design) for key in claims.SHIFTED])
        for design in ("mean_shift", "mean_shift_of_2")
    )
    found.add(
        claims.mean_shift(
            as_stated, doubled, lookup(draws, "none nyblom").distribution.replications
        ),
        claims.missing_star(
            paper["z01.simulated.slope_shift.hansen_intercept"], paper["z01.critical.hansen.k1"]
        ),
    )
    readings = {
        "variance_shift": "the stated fall of σ to 0.25",
        "variance_halved": "a halved variance",
        "variance_doubled": "a doubled one",
        "none": "no change",
    }
    shares = joined(
        f"{percent(below('variance_shift', 'hansen_variance', design))} with {text}"
        for design, text in readings.items()
    )
    found.remark(
        f"The share of draws whose variance statistic is below the printed one is {shares}. "
        "One draw cannot tell the readings that fit apart, so no cause is claimed.",
        "simulated.variance_shift.hansen_variance",
        "simulated.variance_shift.hansen_joint",
    )
