"""Simulated distributions of positive statistics, kept as counts in fixed logarithmic bins.

Counts from different shards add exactly, and memory does not grow with the replications. A bin is
0.6% wide and values inside it are interpolated, which errs far less than any simulation does.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from macrodrift.methods.numerics.arrays import Floats, Integers
from macrodrift.methods.results.hypothesis import SIZES, HypothesisTest

BINS = 5000
_LOWEST, _WIDTH = np.log(1e-5), 0.006


class Tally:
    """Counts blocks of values along their first axis. The bins become the last axis."""

    def __init__(self) -> None:
        self.counts: Integers = np.zeros(0, dtype=np.int64)

    def add(self, values: Floats) -> None:
        if not self.counts.size:
            self.counts = np.zeros((*values.shape[1:], BINS), dtype=np.int64)
        position = (np.log(np.maximum(values, 1e-300)) - _LOWEST) / _WIDTH
        bins = np.clip(position, 0, BINS - 1).astype(np.int64).reshape(len(values), -1)
        np.add.at(self.counts.reshape(-1), (bins + BINS * np.arange(bins.shape[1])).ravel(), 1)


def total_counts(blocks: Iterable[Floats]) -> Integers:
    tally = Tally()
    for block in blocks:
        tally.add(block)
    return tally.counts


@dataclass(frozen=True, eq=False)
class Histogram:
    """One distribution in each row of `counts`, all from the same number of replications."""

    counts: Integers

    @cached_property
    def replications(self) -> int:
        return int(self.counts[0].sum())

    @cached_property
    def _log_edges(self) -> Floats:
        return np.linspace(_LOWEST, _LOWEST + _WIDTH * BINS, self.counts.shape[1] + 1)

    @cached_property
    def _below_edges(self) -> Floats:
        return np.pad(self.counts.cumsum(axis=1), ((0, 0), (1, 0))) / self.replications

    def cdf(self, value: float | Floats) -> Floats:
        """The share below `value` in each row; `value` may differ by row."""
        below, rows = self._below_edges, np.arange(len(self.counts))
        position = np.interp(
            np.log(np.maximum(value, 1e-300)), self._log_edges, np.arange(len(below.T))
        )
        bins = np.minimum(np.nan_to_num(position).astype(int), len(below.T) - 2)
        return below[rows, bins] + (position - bins) * (below[rows, bins + 1] - below[rows, bins])

    def null_cdf(self, values: Floats) -> Floats:
        """The share of the first row below each of many values."""
        return np.interp(np.log(np.maximum(values, 1e-300)), self._log_edges, self._below_edges[0])

    def quantile(self, probability: float) -> Floats:
        below = self._below_edges
        rows = np.arange(len(below))
        bins = (below >= probability).argmax(axis=1) - 1
        within = (probability - below[rows, bins]) / (below[rows, bins + 1] - below[rows, bins])
        return np.exp(self._log_edges[bins] + (self._log_edges[1] - _LOWEST) * within)

    def quantile_error(self, probability: float) -> Floats:
        """Monte Carlo standard error of `quantile`, with the density from nearby quantiles."""
        step = min(probability, 1 - probability) / 5
        slope = (self.quantile(probability + step) - self.quantile(probability - step)) / (2 * step)
        return slope * np.sqrt(probability * (1 - probability) / self.replications)

    def pvalue(self, statistic: float) -> float:
        """Against the first row. The sample counts as one more draw, so it is never zero."""
        above = (1.0 - self.cdf(statistic)[0]) * self.replications
        return float((above + 1) / (self.replications + 1))

    def test(self, name: str, statistic: float, null: str) -> HypothesisTest:
        critical = {size: float(self.quantile(1 - size)[0]) for size in SIZES}
        return HypothesisTest(name, float(statistic), self.pvalue(statistic), critical, null)


def histograms(names: Sequence[str], blocks: Iterable[Floats]) -> dict[str, Histogram]:
    """From values by replication and name, and by the histogram's row if it has several."""
    counts = total_counts(blocks).reshape(len(names), -1, BINS)
    return dict(zip(names, map(Histogram, counts), strict=True))
