"""The findings that Sections 5.7 and 6.1.7 report from their simulations."""

import pandas as pd

from macrodrift.replication.findings import Findings
from macrodrift.replication.table import grid, listed

_SPREAD = "Range of 100"
# A gap between two shares of draws that is taken to matter.
_GAP = 0.05


def one_break(found: Findings, table: pd.DataFrame) -> None:
    low, high = grid(table, "θ = -"), grid(table, "θ = 0")
    sizes = (
        f"With θ = −.5 the expected range of 100 draws is {listed(low[_SPREAD], 1)}, and with "
        f"θ = .5 {listed(high[_SPREAD], 1)}."
    )
    rising = all((part[_SPREAD].diff().iloc[1:] > 0).all() for part in (low, high))
    found.claim(
        "spread_rises_with_rho",
        "The range of the estimated date widens as ρ goes from −.6 to .6.",
        sizes,
        rising,
    )
    found.claim(
        "spread_rises_with_theta",
        "That range is narrower with θ = −.5 than with θ = .5, at every ρ.",
        sizes,
        (low[_SPREAD] < high[_SPREAD]).all(),
    )
    worst = pd.concat([low, high])["Median error"].abs().max()
    found.claim(
        "dynamics_do_not_bias",
        "Ignoring the errors' dynamics hardly affects the estimated date.",
        f"Its median error is at most {worst:.0f} observations.",
        worst <= 1,
    )


def three_breaks(found: Findings, table: pd.DataFrame) -> None:
    def by_break(design: str, column: str) -> pd.DataFrame:
        cells = grid(table, f"Design {design}:")
        values = cells["Late"] - cells["Early"] if column == "skew" else cells[column]
        return values.set_axis(
            pd.MultiIndex.from_tuples(values.index.str.split(", ").map(tuple))
        ).unstack()

    exact = by_break("I", "Exact")
    skew = by_break("I", "skew").abs()
    found.claim(
        "equal_breaks_alike",
        "In design I the three dates have similar distributions.",
        f"Simultaneous estimates are exact in shares of {listed(exact['simultaneous'])} "
        "(rule: within .05).",
        exact["simultaneous"].max() - exact["simultaneous"].min() < _GAP,
    )
    apart = (exact["repartition"] - exact["simultaneous"]).abs().max()
    found.claim(
        "repartition_removes_skew",
        "In design I sequential estimates are a little skewed, and repartitioned and simultaneous ones "
        "are symmetric and almost identical.",
        "In that order, the largest gap between late and early shares is "
        f"{listed(skew[['sequential', 'repartition', 'simultaneous']].max())}; "
        f"the last two's shares of exact dates are within {apart:.3f} (rule: .05 for each).",
        skew["sequential"].max()
        > _GAP
        > max(skew[["repartition", "simultaneous"]].max().max(), apart),
    )
    exact = by_break("II", "Exact")
    skew = by_break("II", "skew").abs()
    found.claim(
        "largest_break_sharpest",
        "In design II every method dates the middle break best, then the third, then the first.",
        f"Sequential estimates of the three are exact in shares of {listed(exact['sequential'])}.",
        ((exact.iloc[1] > exact.iloc[2]) & (exact.iloc[2] > exact.iloc[0])).all(),
    )
    outer = (exact["sequential"] - exact["simultaneous"]).abs().iloc[[0, 2]]
    middle = skew.iloc[1]
    found.claim(
        "only_the_middle_is_skewed",
        "There the sequential method dates the outer breaks as the simultaneous one does, and its skew "
        "in the middle one goes with repartition.",
        f"For the outer breaks the shares of exact dates differ by {listed(outer, 3)}. The middle one's "
        f"gap between late and early is {listed(middle[['sequential', 'repartition']], 3)}.",
        outer.max() < _GAP and middle["sequential"] > 2 * middle["repartition"],
    )


def number_of_breaks(found: Findings, table: pd.DataFrame) -> None:
    designs = {name: grid(table, f"Design {name}:") for name in ("I", "II", "III")}
    few = pd.DataFrame(
        {name: shares[["0", "1", "2"]].sum(axis=1) for name, shares in designs.items()}
    )
    many = pd.DataFrame(
        {name: shares[["4", "More"]].sum(axis=1) for name, shares in designs.items()}
    )
    found.claim(
        "sequential_finds_too_few",
        "Sequential testing tends to find too few breaks.",
        f"By design, it finds too few in shares of {listed(few.loc['sequential'])}, and too many in "
        f"{listed(many.loc['sequential'])}.",
        few.loc["sequential"].sum() > many.loc["sequential"].sum(),
    )
    found.claim(
        "two_steps_help",
        "A variance from a first step reduces that tendency.",
        f"With it the shares with too few are {listed(few.loc['two-step'])}.",
        few.loc["two-step"].sum() < few.loc["sequential"].sum(),
    )
    for design, claim, holds in (
        ("I", "BIC does better than the two-step method", lambda lead: lead > 0),
        (
            "II",
            "BIC and the two-step method are comparable (rule: within .10)",
            lambda lead: abs(lead) < 0.1,
        ),
        ("III", "the two-step method does better than BIC", lambda lead: lead < 0),
    ):
        right = designs[design]["3"]
        evidence = (
            f"They find three breaks in shares of {right['BIC']:.2f} (BIC) and "
            f"{right['two-step']:.2f}."
        )
        found.claim(
            f"design_{design}",
            f"In design {design} {claim}.",
            evidence,
            holds(right["BIC"] - right["two-step"]),
        )
    single = designs["I"].loc["two-step", "1"]
    found.claim(
        "often_one_break",
        "In design I the two-step method often finds one break only.",
        f"It does in a share of {single:.3f} (rule: .10).",
        single >= 0.1,
    )
