"""The step that hands each claim of Eliasz, Stock and Watson its data, and remarks on the numbers."""

from contextlib import suppress

import numpy as np
import pandas as pd

from macrodrift.methods.reduced_rank.statistics import PAPER_ALTERNATIVE
from macrodrift.papers.esw04 import claims
from macrodrift.papers.esw04.design import COUNTRIES, MOST_SERIES, SIZES
from macrodrift.papers.esw04.power import curve, efficiencies, power_lost, with_error
from macrodrift.papers.esw04.trace_distribution import trace_distribution
from macrodrift.replication.cells import Cells
from macrodrift.replication.findings import Findings, Frames, printed_values
from macrodrift.replication.needs import CannotJudge
from macrodrift.replication.simulated import Simulated
from macrodrift.replication.wording import count_of, decimals, percent

# From this many series on, the printed critical values of the trace run low.
_MANY_SERIES = 11


def findings(
    printed: pd.DataFrame,
    curves: pd.DataFrame,
    jackknife: pd.DataFrame,
    table2: pd.DataFrame,
    table3: pd.DataFrame,
) -> Frames:
    found = Findings("esw04")
    efficiency, lost, five_series = (
        with_error(of, curves, jackknife)
        for of in (efficiencies, power_lost, lambda own: curve(own, 5, "B"))
    )
    one, two = efficiency.at(1), efficiency.at(2)
    invariant, directed = (
        Simulated.column_of(Cells(table3).panel(id), "pvalue") for id in ("invariant", "directed")
    )
    frequency = Cells(table2).panel("data").row("frequency").min()
    found.add(
        claims.sup_is_optimal(lost.at("statistic"), two.at("sup")),
        claims.rank_helps_little(one.at("trace")),
        claims.two_trends(two.at("trace")),
        claims.gain_shrinks_with_rank(one.at("trace"), two.at("trace")),
        claims.one_alternative_suffices(lost.at("tuning")),
        claims.half_power_at_ten(five_series.at(PAPER_ALTERNATIVE)),
        claims.crossover(one.at("crossover", 5), one.at("crossover", 10)),
    )
    found.add(
        claims.common_decline(Cells(table2).panel("means").grid()),
        claims.equal_loadings_reject(directed.at("common"), invariant, frequency),
        claims.no_single_country(directed.at(list(COUNTRIES)), frequency),
        on="europe_growth",
    )
    found.remark(
        "The authors' series are not public, and these come from other sources and vintages.",
        "table[23].*",
        "text.sd_of_level_change",
    )
    found.remark(
        "The run has no exact value to set beside the two simulations.",
        "table1.sup.*.k[2-9]",
        "table1.sup.*.k??",
    )
    with suppress(CannotJudge):
        for k, error in one.at("trace").error.items():
            note = f"Our simulation error is {decimals(error, 3)}, and the paper's is not stated."
            found.remark(note, f"text.trace_efficiency.k{k}")
    _low_critical_values(found, printed_values(printed))
    return found.frames()


def _low_critical_values(found: Findings, paper: pd.Series) -> None:
    series = range(_MANY_SERIES, MOST_SERIES + 1)
    for label, size in SIZES.items():
        ids = [f"table1.trace.{label}.k{k}" for k in series]
        pairs = [
            (trace_distribution(k), paper[f"esw04.{id}"]) for k, id in zip(series, ids, strict=True)
        ]
        shortfalls = np.array([1 - value / distribution.isf(size) for distribution, value in pairs])
        true_size = max(distribution.sf(value) for distribution, value in pairs)
        found.remark(
            f"From {_MANY_SERIES} series on, {count_of(shortfalls > 0, f'printed {label}% values')} "
            f"of the trace lie below its exact distribution's, by {percent(shortfalls.mean())} on "
            f"average. We found no cause. With them a test rejects a true null at most "
            f"{decimals(100 * true_size, 1)}% of the time.",
            *ids,
        )
