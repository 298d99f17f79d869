"""Power curves and Pitman efficiencies from the simulated distributions, with their errors."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from macrodrift.errors import InputError
from macrodrift.methods.median_unbiased.inversion import first_crossing
from macrodrift.methods.numerics.arrays import Integers
from macrodrift.methods.reduced_rank.statistics import PAPER_ALTERNATIVE, TESTS
from macrodrift.methods.simulation.histogram import Histogram
from macrodrift.papers.esw04.design import DRIFTS, POWER_SERIES
from macrodrift.replication.counts import count_table
from macrodrift.replication.simulated import Simulated

SIZE = 0.05


def power_curves(powers: pd.DataFrame) -> pd.DataFrame:
    """The rejection rate of each 5% test at each g."""
    return _rejection_rates(_counts(powers))


def jackknife_curves(powers: pd.DataFrame) -> pd.DataFrame:
    """The same curves `without` each batch of draws in turn."""
    if "batch" not in powers:
        raise InputError("These draws have no batches. Delete simulations/esw04/powers and rerun.")
    total, curves = _counts(powers), []
    for batch, own in powers.groupby("batch"):
        rest = {name: total[name] - counts for name, counts in _counts(own).items()}
        curves.append(_rejection_rates(rest).assign(without=batch))
    return pd.concat(curves)


def with_error(
    of: Callable[[pd.DataFrame], pd.Series], curves: pd.DataFrame, jackknife: pd.DataFrame
) -> Simulated:
    """All tests see the same draws, so their differences err far less than their powers do."""
    partial = pd.DataFrame([of(rest) for _, rest in jackknife.groupby("without")])
    return Simulated(of(curves), partial.std(ddof=0) * np.sqrt(len(partial) - 1))


def _counts(powers: pd.DataFrame) -> dict[str, Integers]:
    return {str(name): count_table(own, str(name))[1] for name, own in powers.groupby("statistic")}


def _rejection_rates(counts: dict[str, Integers]) -> pd.DataFrame:
    rows = []
    for name, table in counts.items():
        case, rank, k, test = name.split()
        if case == "null":
            continue
        drifts = np.array(DRIFTS[int(rank)], dtype=float)
        critical = Histogram(counts[f"null {rank} {k} {test}"]).quantile(1 - SIZE)
        if case == "fixed":
            critical = critical[drifts == PAPER_ALTERNATIVE]
        rates = zip([0, *drifts], [SIZE, *(1 - Histogram(table).cdf(critical))], strict=True)
        rows += [(case, int(rank), int(k), test, g, rate) for g, rate in rates]
    return pd.DataFrame(rows, columns=["case", "rank", "k", "test", "g", "power"])


def curve(curves: pd.DataFrame, k: int, test: str, case: str = "tuned", rank: int = 1) -> pd.Series:
    own = curves[(curves["k"] == k) & (curves["rank"] == rank)]
    return own[(own["test"] == test) & (own["case"] == case)].set_index("g")["power"]


def half_power(rates: pd.Series) -> float:
    """The g at which the test rejects half the time."""
    return float(first_crossing(rates.index.to_numpy(float), rates.to_numpy(), 0.5))


def efficiencies(curves: pd.DataFrame) -> pd.Series:
    """By rank, quantity and number of series: B's g at half power, and ratios to that g."""
    values, known_loading = {}, half_power(curve(curves, 1, "B"))
    for rank in DRIFTS:
        for k in POWER_SERIES[1:]:
            halves = {test: half_power(curve(curves, k, test, rank=rank)) for test in TESTS}
            best = values[rank, "half_power", k] = halves.pop("B")
            values |= {(rank, test, k): best / half for test, half in halves.items()}
            if rank == 1:
                values[rank, "crossover", k] = known_loading / best
    return pd.Series(values).sort_index()


def power_lost(curves: pd.DataFrame) -> pd.Series:
    """By cause, test, series and g: from using sup for B, and from tuning a test to g = 10."""
    lost = {}
    for k in POWER_SERIES[1:]:
        tuned = {test: curve(curves, k, test) for test in TESTS}
        lost["statistic", "sup", k] = tuned["B"] - tuned["sup"]
        lost |= {("tuning", t, k): tuned[t] - curve(curves, k, t, "fixed") for t in TESTS}
    return pd.concat(lost).sort_index()
