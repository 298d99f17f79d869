"""A median-unbiased estimate of drift, whichever statistic it comes from."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from macrodrift.methods.median_unbiased.inversion import Lookup
from macrodrift.methods.results.text import pvalue_phrase, summary_text
from macrodrift.methods.simulation.histogram import Histogram

LAMBDAS = tuple(
    float(lam)
    for first, last, step in ((0, 12, 1), (12, 30, 2), (30, 60, 5), (60, 100, 10), (100, 201, 25))
    for lam in range(first, last, step)
)


@dataclass(frozen=True)
class MedianUnbiased:
    """λ, and the standard deviation `sigma` of each period's change in the coefficients.

    `sigma` and its bounds are numbers for one coefficient and Series for several. An interval
    that is open above ends at infinity. `capped` says that the statistic exceeds the median at
    every λ, so that `lam` is only the largest value that this test can resolve. `lam_error` is
    the Monte Carlo standard error of `lam`.
    """

    lam: float
    lam_interval: tuple[float, float]
    sigma: float | pd.Series
    sigma_interval: tuple[float | pd.Series, float | pd.Series]
    lam_error: float
    capped: bool
    test: str
    statistic: float
    pvalue: float
    level: float
    nobs: int
    replications: int

    @property
    def open_above(self) -> bool:
        return bool(np.isinf(self.lam_interval[1]))

    @property
    def advice(self) -> tuple[str, ...]:
        """The summary's closing lines, on assumptions that the data contradict."""
        adviser = vars(self).get("_adviser")
        return adviser(self) if adviser else ()

    def to_frame(self) -> pd.DataFrame:
        rows = {"lambda": (self.lam, *self.lam_interval)}
        sigmas = pd.DataFrame([pd.Series(s) for s in (self.sigma, *self.sigma_interval)])
        for name, values in sigmas.items():
            rows["sigma" if sigmas.shape[1] == 1 else f"sigma of {name}"] = tuple(values)
        columns = ["estimate", f"{self.level:.0%} from", "to"]
        return pd.DataFrame.from_dict(rows, orient="index", columns=columns)

    def summary(self) -> str:
        notes = {
            "The interval is open above: this statistic cannot rule out very fast drift.": (
                self.open_above
            ),
            "The statistic exceeds every median: read the estimate as a lower bound.": self.capped,
        }
        return summary_text(
            f"Median-unbiased drift from {self.test} = {self.statistic:.4g} "
            f"({pvalue_phrase(self.pvalue)}, {self.nobs} observations)",
            self.to_frame(),
            f"Monte Carlo error of lambda: {self.lam_error:.2g} ({self.replications:,} draws).",
            *(note for note, applies in notes.items() if applies),
            *self.advice,
        )


def advised(
    found: MedianUnbiased, adviser: Callable[[MedianUnbiased], tuple[str, ...]]
) -> MedianUnbiased:
    """Advice costs far more than a repeated estimate, so it is worked out only when it is read."""
    copy = replace(found)
    vars(copy)["_adviser"] = adviser
    return copy


def invert_statistic(
    test: str,
    statistic: float,
    distribution: Histogram,
    scales: Histogram | None,
    unit: float | pd.Series,
    level: float,
    nobs: int,
) -> MedianUnbiased:
    """`distribution` has a row for each of LAMBDAS, and `unit` is the estimated σ for λ = 1.

    Drift inflates that estimate. `scales`, if given, is the distribution of the inflation.
    """
    grid = np.array(LAMBDAS)
    lookup = Lookup(grid, distribution)
    lam = float(lookup.estimate(statistic))
    low, high = map(float, lookup.interval(statistic, level))
    deflated = grid if scales is None else np.maximum.accumulate(grid / scales.quantile(0.5))

    def sigma(at: float) -> float | pd.Series:
        return unit * float(np.interp(at, grid, deflated, right=np.inf))

    return MedianUnbiased(
        lam=lam,
        lam_interval=(low, high),
        sigma=sigma(lam),
        sigma_interval=(sigma(low), sigma(high)),
        lam_error=lookup.estimate_error(statistic),
        capped=bool(statistic > lookup.medians[-1]),
        test=test,
        statistic=statistic,
        pvalue=distribution.pvalue(statistic),
        level=level,
        nobs=nobs,
        replications=distribution.replications,
    )
