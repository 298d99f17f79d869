"""A median-unbiased estimate of drift, whichever statistic it comes from."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from macrodrift.methods.median_unbiased.inversion import Lookup
from macrodrift.methods.results.base import Result
from macrodrift.methods.results.text import Part, pvalue_phrase
from macrodrift.methods.simulation.histogram import Histogram

LAMBDAS = tuple(
    float(lam)
    for first, last, step in ((0, 12, 1), (12, 30, 2), (30, 60, 5), (60, 100, 10), (100, 201, 25))
    for lam in range(first, last, step)
)


@dataclass(frozen=True, repr=False)
class MedianUnbiased(Result):
    """A median-unbiased estimate of drift.

    Attributes
    ----------
    lam
        λ.
    lam_interval
        Its bounds. One that is open above ends at infinity.
    sigma
        The deviation of each period's change: a number for one coefficient, a Series for several.
    sigma_interval
        Its bounds.
    lam_error
        The Monte Carlo standard error of `lam`.
    capped
        The statistic exceeds the median at every λ, so `lam` is only the largest value that this
        test can resolve.
    test
        The statistic's name.
    statistic
        Its value.
    pvalue
        Of no drift.
    level
        The intervals' coverage.
    nobs
        The observations after the AR filter.
    replications
        Draws at each λ.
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
    _headline = ("lam", "lam_interval", "test")

    @property
    def open_above(self) -> bool:
        """Whether the interval for λ has no upper end."""
        return bool(np.isinf(self.lam_interval[1]))

    @property
    def advice(self) -> tuple[str, ...]:
        """The summary's closing lines, on assumptions that the data contradict."""
        adviser = vars(self).get("_adviser")
        return adviser(self) if adviser else ()

    def to_frame(self) -> pd.DataFrame:
        """λ and σ with their bounds."""
        rows = {"lambda": (self.lam, *self.lam_interval)}
        sigmas = pd.DataFrame([pd.Series(s) for s in (self.sigma, *self.sigma_interval)])
        for name, values in sigmas.items():
            rows["sigma" if sigmas.shape[1] == 1 else f"sigma of {name}"] = tuple(values)
        columns = ["estimate", f"{self.level:.0%} from", "to"]
        return pd.DataFrame.from_dict(rows, orient="index", columns=columns)

    def _parts(self) -> tuple[Part, ...]:
        notes = {
            "The interval is open above: this statistic cannot rule out very fast drift.": (
                self.open_above
            ),
            "The statistic exceeds every median: read the estimate as a lower bound.": self.capped,
        }
        return (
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
