"""`single_break` and `sequential_breaks`: Bai's estimators, which need no global search."""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise

import numpy as np
import pandas as pd

from macrodrift.errors import InputError
from macrodrift.methods.breaks.dated import Breaks, Problem
from macrodrift.methods.breaks.partitions import Partition
from macrodrift.methods.breaks.segments import running_ssr
from macrodrift.methods.inputs.formula import variables
from macrodrift.methods.inputs.options import between, whole_number
from macrodrift.methods.numerics.arrays import Data, Floats
from macrodrift.methods.stability.limits import limits
from macrodrift.methods.stability.scan import best_break

_REPLICATIONS = 20_000


class Splitter:
    """Splits segments of one sample in two. Each part keeps `trim` of its segment."""

    def __init__(self, rows: Floats, trim: float) -> None:
        self.rows, self.trim, self.k = rows, trim, rows.shape[1] - 1
        self.split = cache(self._split)

    def ssr(self, first: int, end: int) -> float:
        return running_ssr(self.rows[first:end])[-1, 0]

    def falls(self, first: int, end: int, shortest: int) -> Floats:
        """In the SSR, at each date that leaves `shortest` observations on both sides."""
        segment = self.rows[first:end]
        heads, tails = running_ssr(segment)[:, 0], running_ssr(segment[::-1])[::-1, 0]
        return heads[-1] - (heads + tails)[shortest : end - first - shortest + 1]

    def _split(self, first: int, end: int) -> tuple[int, float]:
        """The best count and the fall in the SSR, which is −1 if the segment is too short."""
        shortest = max(int(self.trim * (end - first) + 1e-9), self.k + 1)
        if end - first < 2 * shortest:
            return first, -1.0
        falls = self.falls(first, end, shortest)
        return first + shortest + int(falls.argmax()), max(falls.max(), 0.0)

    def _segments(self, counts: Sequence[int]) -> list[tuple[int, int]]:
        return list(pairwise([0, *sorted(counts), len(self.rows)]))

    def greedy(self, breaks: int) -> Partition:
        """Each break goes where it lowers the SSR most. There are fewer if the segments run out."""
        counts: list[int] = []
        for _ in range(breaks):
            count, fall = max(
                (self.split(*ends) for ends in self._segments(counts)), key=lambda s: s[1]
            )
            if fall < 0:
                break
            counts.append(count)
        return tuple(sorted(counts))

    def variance(self, breaks: int) -> float:
        counts = self.greedy(breaks)
        ssr = sum(self.ssr(*ends) for ends in self._segments(counts))
        return ssr / (len(self.rows) - self.k * (len(counts) + 1))

    def tested(self, critical: float, variance: float | None) -> Partition:
        """Split every segment whose sup-Wald statistic exceeds the critical value."""
        counts, pending = [], [(0, len(self.rows))]
        # Splitting a segment that is fitted perfectly would chase rounding error.
        noise = 1e-18 * float(self.rows[:, -1] @ self.rows[:, -1])
        while pending:
            first, end = pending.pop()
            count, fall = self.split(first, end)
            left = self.ssr(first, end) - fall
            if fall > noise and fall > critical * (variance or left / (end - first - 2 * self.k)):
                counts.append(count)
                pending += [(first, count), (count, end)]
        return tuple(sorted(counts))

    def repartition(self, counts: Partition) -> Partition:
        """Each break again, from the data between its two neighbours."""
        edges = [0, *counts, len(self.rows)]
        again = [self.split(edges[i], edges[i + 2])[0] for i in range(len(counts))]
        return tuple(again) if min(np.diff([0, *again, len(self.rows)])) > self.k else counts


def single_break(
    y: Data,
    X: Data = None,
    trim: float = 0.15,
    *,
    breaking: Sequence[str] | None = None,
    constant: bool = True,
    data: pd.DataFrame | None = None,
) -> Breaks:
    """Date one break by least squares.

    Parameters
    ----------
    y
        The series, or a formula such as `"y ~ x + C(quarter)"`.
    X
        Regressors, with a row for each observation. By default only the mean is modelled.
    trim
        The shortest regime, as a share of the sample.
    breaking
        The names of the coefficients that may change, if not all.
    constant
        Whether to add a constant, named `const`.
    data
        The variables of a formula.

    Returns
    -------
    Breaks
        One date, whether or not there is a break. `intervals()` gives its confidence interval.

    Notes
    -----
    This tests nothing: `stability_tests` or `diagnose` does.

    References
    ----------
    Bai (1994), Journal of Time Series Analysis 15; (1997), Review of Economics and Statistics 79.

    Examples
    --------
    >>> growth = 400 * np.log(md.datasets.load("us_gdp_2005")).diff().dropna()
    >>> md.single_break(growth.diff().dropna().abs()).breaks[0].year
    1983
    """
    y, X, constant, _ = variables(y, X, data, constant)
    problem = Problem.of(y, X, constant, breaking, trim)
    basis, residuals = problem.rows[:, :-1].T / np.sqrt(len(problem.rows)), problem.rows[:, -1]
    counts = (best_break(basis, residuals, problem.breaking, problem.shortest),)
    return Breaks(problem.labels(counts), counts, problem)


def sequential_breaks(
    y: Data,
    X: Data = None,
    breaks: int | None = None,
    trim: float = 0.15,
    *,
    size: float = 0.05,
    repartition: bool = True,
    variance_breaks: int | None = None,
    constant: bool = True,
    seed: int = 0,
    data: pd.DataFrame | None = None,
) -> Breaks:
    """Date breaks in all coefficients one at a time.

    Parameters
    ----------
    y
        The series, or a formula such as `"y ~ x + C(quarter)"`.
    X
        Regressors, with a row for each observation. By default only the mean is modelled.
    breaks
        Their number. By default segments are split while a sup-Wald test rejects.
    trim
        The share of a segment that each of its parts must keep.
    size
        Of each test.
    repartition
        Estimate each date again between its neighbours, which removes its skew.
    variance_breaks
        The tests take the error variance from a first fit with this many breaks.
    constant
        Whether to add a constant, named `const`.
    seed
        Of the simulated critical value.
    data
        The variables of a formula.

    Returns
    -------
    Breaks
        The dates and the regimes' coefficients.

    Notes
    -----
    The errors are taken to be independent with one variance, and the summary warns if they look
    autocorrelated.

    References
    ----------
    Bai (1997), Econometric Theory 13.

    Examples
    --------
    >>> y = np.repeat([0.0, 5.0, 1.0], 40) + np.sin(np.arange(120))
    >>> md.sequential_breaks(y, breaks=2)
    <Breaks: breaks=[40, 80]>
    """
    y, X, constant, _ = variables(y, X, data, constant)
    problem = Problem.of(y, X, constant, None, trim)
    splitter = Splitter(problem.rows, trim)
    if breaks is None:
        distribution = limits(splitter.k, trim, _REPLICATIONS, whole_number("seed", seed))["QLR"]
        variance = (
            None
            if variance_breaks is None
            else splitter.variance(whole_number("variance_breaks", variance_breaks))
        )
        counts = splitter.tested(
            distribution.quantile(1 - between("size", size, 0, 1))[0], variance
        )
    else:
        counts = splitter.greedy(whole_number("breaks", breaks))
        if len(counts) < breaks:
            raise InputError(f"Too few observations: only {len(counts)} of {breaks} breaks fit.")
    counts = splitter.repartition(counts) if repartition else counts
    return Breaks(problem.labels(counts), counts, problem)
