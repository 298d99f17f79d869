"""What Perron and Wada conclude from their simulations."""

import pandas as pd

from macrodrift.papers.pw05.designs import BASE_CHANGE
from macrodrift.replication.findings import Findings
from macrodrift.replication.table import grid, listed


def neglected_break(
    found: Findings, table3: pd.DataFrame, table4: pd.DataFrame, shocks: pd.DataFrame
) -> None:
    cells = table3.pivot(index=["panel", "row"], columns="column", values="value")
    distance = ((cells["On the data"] - cells["Median"]) / cells["Std. dev."]).abs()
    found.claim(
        "encompassing",
        "A broken trend explains the estimates of the models that ignore the break.",
        f"{(distance < 2).sum()} of the {len(distance)} estimates on the data are within two standard "
        f"deviations of their simulated median; the farthest is {distance.max():.1f} away.",
        distance.max() < 2,
    )
    uc0, ucur = grid(table4, "UC0"), grid(table4, "UCUR")
    found.claim(
        "spurious_trend",
        "The larger the neglected break, the larger the trend's shocks, and the nearer their "
        "correlation with the cycle's to −1.",
        f"UC0's median σ_η is {listed(uc0.loc['σ_η'])}; UCUR's is {listed(ucur.loc['σ_η'])}, and its "
        f"correlation {listed(ucur.loc['Correlation'])}.",
        uc0.loc["σ_η"].is_monotonic_increasing
        and ucur.loc["σ_η"].is_monotonic_increasing
        and ucur.loc["Correlation"].iloc[-1] <= min(ucur.loc["Correlation"].iloc[0], -0.9),
    )
    spreads = pd.DataFrame(
        {m: shocks[f"{m} before"] - shocks[f"{m} after"] for m in ("UC0", "UCUR")}
    )
    simulated, base = spreads.iloc[1:], spreads.loc[f"Simulated, d = {BASE_CHANGE:g}"]
    found.claim(
        "trend_shock_signs",
        "The filtered trend shocks are positive before a neglected break and negative after, more "
        "so for a larger break and for UCUR.",
        f"The spreads are {listed(simulated['UC0'])} for UC0 and {listed(simulated['UCUR'])} for UCUR.",
        (shocks.filter(like="before").iloc[1:] > 0).all().all()
        and (shocks.filter(like="after").iloc[1:] < 0).all().all()
        and (simulated.diff().iloc[1:] > 0).all().all()
        and (simulated["UCUR"] > simulated["UC0"]).all(),
    )
    found.claim(
        "trend_shock_sizes",
        "With the estimated break, the simulated spread of the trend shocks is close to the data's.",
        f"For UC0 and UCUR it is {listed(base)}, against {listed(spreads.iloc[0])} (rule: within .10).",
        (base - spreads.iloc[0]).abs().max() < 0.1,
    )


def footnotes(
    found: Findings,
    pile_up: pd.DataFrame,
    correlations: pd.DataFrame,
    sums: pd.Series,
    values: pd.DataFrame,
) -> None:
    nearest, best = pile_up.loc["Started at the truth"], pile_up.loc["Best of 4 starts"]
    found.claim(
        "pile_up_is_rare",
        "A spurious unit MA root is very unlikely, with or without a break.",
        f"From the true parameters the rates are {listed(nearest, 3)}; these are the scored ones. At "
        "the best of four starts, two of them on the unit root, which is nearer to how the paper "
        f"fits its own model, they are {listed(best, 3)} (rule: below .10).",
        best.max() < 0.1,
    )
    found.remark(
        "The rate depends on where the search starts, which the paper does not say. Ours starts at "
        f"the true parameters; the best of four starts gives {listed(best, 3)}.",
        "pileup.*",
    )
    inside = correlations["Between"].max()
    found.claim(
        "perfect_correlation",
        "When the trend has no shocks, UCUR's correlation is always estimated at ±1 (footnote 1).",
        f"It is strictly between them in up to {inside:.0%} of draws, in the worst of our own designs "
        "(rule: 5%).",
        inside <= 0.05,
    )
    low = sums.filter(like="5th").iloc[0]
    ours = values.loc["ar_sum", "ARIMA211"]
    found.claim(
        "ar_sum_near_one",
        "A spurious unit MA root comes with an AR sum near 1, unlike the data's (footnote 4).",
        f"Among such estimates the sum has median {sums.filter(like='Median').iloc[0]:.3f} and 5th "
        f"percentile {low:.3f}; the data give {ours:.3f}.",
        ours < low,
    )
