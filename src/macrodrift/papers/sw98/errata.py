"""The mistakes in Stock and Watson's tables, each with the rule that confirms it."""

import numpy as np
import pandas as pd

from macrodrift.papers.sw98.design import TABLE2_CAP
from macrodrift.replication.claims import Evidence, erratum
from macrodrift.replication.needs import require
from macrodrift.replication.rules import Measured
from macrodrift.replication.wording import decimals, rounded

_LAST_DIGIT = 0.01


@erratum(
    place="Section 3.2",
    prints="an equation that lists Table 2 by the MMLE's λ",
    should_be="by the λ of the estimator being judged, as the table is",
    kind="notation",
    gaps_in=["stated"],
)
def table2_equation(
    printed: pd.DataFrame, stated: pd.DataFrame, relisted: pd.DataFrame
) -> Evidence:
    """`stated` solves the text's equation, and is missing where that has no solution."""
    solved = stated.notna().to_numpy()
    yield Measured(
        f"The text's equation has no solution for {{}} of the table's {solved.size} entries, so the "
        "authors must have indexed the table differently",
        (~solved).sum(),
    ).above(0, "as the table has no gaps")
    as_stated, as_listed = (_mean_gap(ours, printed, solved) for ours in (stated, relisted))
    yield Measured(
        "Where it can be solved, the other listing is on average {} from the table", as_listed
    ).below(as_stated, "the stated one's distance")


@erratum(
    place="Table 2",
    prints=f"{decimals(TABLE2_CAP, 0)}/λ wherever the efficiency is above that",
    should_be="the efficiency itself",
    kind="number",
)
def table2_cap(printed: pd.DataFrame, uncapped: pd.DataFrame) -> Evidence:
    """Both have a row for each λ and a column for each estimator."""
    capped = uncapped.clip(upper=TABLE2_CAP / uncapped.index.to_series(), axis=0)
    binds = (capped < uncapped).to_numpy()
    require(binds.any(), "No efficiency of this run reaches the cap.")
    with_cap, without = (_mean_gap(ours, printed, binds) for ours in (capped, uncapped))
    yield Measured(
        f"In the {binds.sum()} cells where the cap binds, the mean gap to the table is "
        f"{rounded(without)} without it and {{}} with it",
        with_cap,
    ).below(without / 3, "a third of the former")
    last = uncapped.index[-1]
    yield (
        f"At λ = {last} the MPLE's efficiency is {decimals(uncapped.loc[last, 'MPLE'], 2)}, not "
        f"{decimals(printed.loc[last, 'MPLE'], 2)}."
    )


def _mean_gap(ours: pd.DataFrame, printed: pd.DataFrame, where: np.ndarray) -> float:
    return float((ours - printed).abs().to_numpy()[where].mean())


@erratum(
    place="Table 4",
    prints="statistics from an autoregression that demeans only the first of its four lags",
    should_be="from one that demeans them all",
    kind="number",
)
def table4_autoregression(
    printed: pd.Series, as_coded: pd.Series, as_stated: pd.Series
) -> Evidence:
    coded, stated = ((ours - printed).abs().max() for ours in (as_coded, as_stated))
    require(
        min(coded, stated) <= _LAST_DIGIT,
        "It needs the authors' series and sample: this run's give Table 4 by neither formula.",
    )
    digit = (_LAST_DIGIT, "the last printed digit")
    yield Measured(
        "With one lag demeaned the six statistics are within {} of the printed ones", coded
    ).at_most(*digit)
    yield Measured("With all four they miss by up to {}", stated).above(*digit)
    yield "Daniel Buncic traced this to the authors' program."


@erratum(
    place="Table 4",
    prints="0.41 as the upper bound for σ_Δβ from QLR",
    should_be="0.42 or 0.43, by its own bound for λ",
    kind="number",
    rows=["table4.QLR.sigma_high"],
)
def table4_bound_QLR(sigmas: pd.Series, lambdas: pd.Series) -> Evidence:
    yield from _contradicted_bound("QLR", sigmas, lambdas)


@erratum(
    place="Table 4",
    prints="0.37 as the upper bound for σ_Δβ from POI(7)",
    should_be="0.41 or 0.42, by its own bound for λ",
    kind="number",
    rows=["table4.POI7.sigma_high"],
)
def table4_bound_POI7(sigmas: pd.Series, lambdas: pd.Series) -> Evidence:
    yield from _contradicted_bound("POI7", sigmas, lambdas)


def _contradicted_bound(test: str, sigmas: pd.Series, lambdas: pd.Series) -> Evidence:
    """σ is λ times a factor that all rows share. Both are printed, so no simulation enters."""
    rounding_sigma, rounding_lambda = _LAST_DIGIT / 2, 0.05
    least = ((sigmas - rounding_sigma) / (lambdas + rounding_lambda)).drop(test).max()
    yield Measured(
        f"However they were rounded, the other rows put σ/λ at {decimals(least, 4)} or more, which "
        f"turns the printed λ of {decimals(lambdas[test], 1)} into at least {{}}",
        least * (lambdas[test] - rounding_lambda),
    ).above(sigmas[test] + rounding_sigma, "the most that rounds to the printed bound")
