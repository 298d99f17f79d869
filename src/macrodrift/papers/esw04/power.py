"""Power curves and Pitman efficiencies from the simulated distributions."""

import pandas as pd

from macrodrift.methods.median_unbiased.inversion import first_crossing
from macrodrift.methods.reduced_rank.statistics import PAPER_ALTERNATIVE
from macrodrift.replication.counts import lookup

SIZE = 0.05


def power_curves(powers: pd.DataFrame) -> pd.DataFrame:
    """The rejection rate of each 5% test at each g."""
    cells, rows = dict(list(powers.groupby("statistic"))), []
    for name, own in cells.items():
        case, rank, k, test = str(name).split()
        if case == "null":
            continue
        null, drifting = (
            lookup(c, c["statistic"].iloc[0]) for c in (cells[f"null {rank} {k} {test}"], own)
        )
        critical = null.distribution.quantile(1 - SIZE)
        if case == "fixed":
            critical = critical[null.lambdas == PAPER_ALTERNATIVE]
        rates = zip(
            [0, *null.lambdas], [SIZE, *(1 - drifting.distribution.cdf(critical))], strict=True
        )
        rows += [(case, int(rank), int(k), test, g, rate) for g, rate in rates]
    return pd.DataFrame(rows, columns=["case", "rank", "k", "test", "g", "power"])


def curve(curves: pd.DataFrame, k: int, test: str, case: str = "tuned", rank: int = 1) -> pd.Series:
    return curves.query("k == @k and test == @test and case == @case and rank == @rank").set_index(
        "g"
    )["power"]


def half_power(rates: pd.Series) -> float:
    """The g at which the test rejects half the time."""
    return float(first_crossing(rates.index.to_numpy(float), rates.to_numpy(), 0.5))
