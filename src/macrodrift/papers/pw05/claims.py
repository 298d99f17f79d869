"""What Perron and Wada say about their estimates, with and without the break.

The mistakes in their text follow. Neither changes a result.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from macrodrift.papers.pw05.designs import PAPER_BREAK, ROUNDS_TO
from macrodrift.replication.claims import Evidence, claim, erratum
from macrodrift.replication.needs import window
from macrodrift.replication.rules import Check, Measured, beside
from macrodrift.replication.wording import decimals, fixed, joined, listed, percent, probability

_FALL_WITHOUT_BREAK = 0.40
# Two peaks whose log-likelihoods are this near cannot be told apart.
_CLOSE_CALL = 0.5
# An estimate of drift is zero when the statistic is below its median under no drift.
_ZERO_DRIFT = (0.5, "where the estimate becomes zero")


@claim(
    f"Without a break, UCUR's trend shocks imply that growth fell by {percent(_FALL_WITHOUT_BREAK)} "
    "after 1973.",
    place="Section 2",
)
def forty_percent(fall: float) -> Evidence:
    yield Measured("They imply {}", fall, percent).near(
        _FALL_WITHOUT_BREAK, 0.025, "the figure to the nearest five"
    )


@claim("With the break, the three models agree on the growth rates.", place="Section 3, Table 1")
def models_agree(annual_growth: pd.DataFrame) -> Evidence:
    """A row for each model, and a column for each side of the break."""
    yield Measured(
        "They differ by at most {} points a year", (annual_growth.max() - annual_growth.min()).max()
    ).below(0.05, "half a unit of the printed 3.8")


def _is_a_line(sigma_trend: Any, ma_sum: Any, where: str = "") -> Iterator[Check]:
    yield Measured(
        f"UC0's trend shocks have a standard deviation of {{}}{where}", sigma_trend, fixed(2)
    ).below(ROUNDS_TO, "zero to two decimals")
    yield Measured("The ARIMA's MA coefficients sum to {}", ma_sum, fixed(2)).near(
        -1, ROUNDS_TO, "−1 to two decimals, as a line implies"
    )


@claim("With the break, the trend has no shocks.", place="Section 3, Table 1")
def deterministic_trend(sigma_trend: float, ma_sum: float) -> Evidence:
    yield from _is_a_line(sigma_trend, ma_sum)


@claim("Data to 2004Q2 give the same result.", place="Section 3.1")
def to_2004(sigma_trend: float, ma_sum: float) -> Evidence:
    yield from _is_a_line(sigma_trend, ma_sum)


@claim(
    "The trend is a line on each side of 1973, provided that the Korean War is left out.",
    place="Section 3.1",
)
def split_samples(
    sigma_trend: pd.Series, ma_sum: pd.Series, line_is_lower_by: pd.Series
) -> Evidence:
    """Each is by sample. The last is infinite where UC0's likelihood has no peak at a line."""
    no_shocks, unit_root = _is_a_line(sigma_trend, ma_sum, f" in {joined(sigma_trend.index)}")
    gaps = line_is_lower_by[sigma_trend >= ROUNDS_TO]
    if len(gaps) and np.isfinite(gaps).all():
        peak = (
            f"In {joined(gaps.index)} UC0's likelihood has another peak at a line, whose log is "
            f"{listed(gaps, fixed(2))} lower."
        )
        no_shocks = beside(no_shocks, peak, (gaps < _CLOSE_CALL).all())
    yield no_shocks
    yield unit_root


@claim("The slope changed around 1973.", place="Sections 3 and 5.2")
def break_date(loglikes: pd.Series) -> Evidence:
    """By the date of the break."""
    gap = loglikes.max() - window(loglikes, PAPER_BREAK, PAPER_BREAK).iloc[0]
    best = "the paper's date" if gap == 0 else f"not at the paper's {PAPER_BREAK}"
    yield Measured(
        f"UC0's likelihood is highest with the break at {loglikes.idxmax()}, {best}. The loss in "
        "log-likelihood from the paper's choice is {}",
        gap,
        fixed(2),
    ).below(1, "our reading of “around”", also=(1.92, "a likelihood-ratio test at 5%"))


@claim("Every median-unbiased estimate of the trend's variance is zero.", place="Table A.1")
def median_unbiased_zero(pvalues: pd.Series, errors: pd.Series) -> Evidence:
    yield Measured("The tests' p-values are {}", pvalues, probability, errors).above(*_ZERO_DRIFT)


@claim("The estimate is zero with other AR orders too.", place="Section 3.1")
def ar_order(smallest_pvalues: pd.Series, errors: pd.Series, first_order: float) -> Evidence:
    """`first_order` is the largest estimate of λ with an AR(1)."""
    orders = joined(smallest_pvalues.index)
    yield Measured(
        f"At orders {orders} the smallest p-values are {{}}", smallest_pvalues, probability, errors
    ).above(*_ZERO_DRIFT)
    yield (
        "At order 1, which the paper rejects for the cycle, the largest estimate of λ is "
        f"{decimals(first_order, 1)}."
    )


def _about_starts(sentence: str) -> Callable[[Callable[[float], Evidence]], Any]:
    why = "This describes the authors' optimiser and starting values, and ours are different."
    return claim(sentence, place="Appendix B", untestable=why)


@_about_starts("For UC073, 30% of random starts reach the best peak.")
def starts_UC073(share: float) -> Evidence:
    yield f"Of ours, {percent(share)} do."


@_about_starts("For UCUR73, 20% of random starts reach the best peak.")
def starts_UCUR73(share: float) -> Evidence:
    yield f"Of ours, {percent(share)} do."


@_about_starts("For ARIMA73, over 60% of random starts end at a unit MA root.")
def starts_ARIMA73(share: float) -> Evidence:
    yield f"Of ours, {percent(share)} do."


@erratum(
    place="Section 4",
    prints="0.94 as the variance of the cycle's shock",
    should_be="its standard deviation",
    kind="notation",
)
def variance(sigma: float, printed: float) -> Evidence:
    yield Measured("The model in levels gives σ = {}", sigma).near(printed, 0.01, "as printed")
    yield Measured("Its σ² misses the printed value by {}", abs(sigma**2 - printed)).above(
        0.01, "a unit of the last digit"
    )


@erratum(
    place="Section 5",
    prints="the slope's variance before the cycle's in each Q matrix",
    should_be="the cycle's first, as in the vector of shocks",
    kind="notation",
)
def mixture_order(as_shocks: float, as_matrices: float, printed: float) -> Evidence:
    """The log-likelihood at our estimates, with the variances in either order."""
    yield Measured("In the order of the shocks the log-likelihood is {}", as_shocks, fixed(1)).near(
        printed, 0.1, "as printed"
    )
    yield Measured("In the order of the matrices it is {} lower", as_shocks - as_matrices).above(
        10, "far beyond any search's error"
    )
