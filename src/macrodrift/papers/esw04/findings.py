"""The step that hands each claim of Eliasz, Stock and Watson its data, and remarks on the numbers."""

import pandas as pd

from macrodrift.methods.numerics.laws import weighted_chi_square
from macrodrift.methods.reduced_rank.statistics import (
    PAPER_ALTERNATIVE,
    PAPER_NOBS,
    frequency_weights,
)
from macrodrift.papers.esw04 import claims
from macrodrift.papers.esw04.design import COUNTRIES, MOST_SERIES, POWER_SERIES, SIZES
from macrodrift.papers.esw04.power import curve
from macrodrift.replication.cells import Cells
from macrodrift.replication.findings import Findings, Frames
from macrodrift.replication.wording import decimals


def findings(
    curves: pd.DataFrame, efficiency: pd.DataFrame, table2: pd.DataFrame, table3: pd.DataFrame
) -> Frames:
    found = Findings("esw04")
    one, two = (Cells(efficiency).panel(id) for id in ("one_trend", "two_trends"))
    invariant, directed = (_pvalues(Cells(table3).panel(id)) for id in ("invariant", "directed"))
    frequency = Cells(table2).panel("data").row("frequency").min()
    found.add(
        claims.sup_is_optimal(_power_lost(curves, "sup", "tuned"), two.column("sup")),
        claims.rank_helps_little(one.column("trace")),
        claims.two_trends(two.column("trace")),
        claims.one_alternative_suffices(_power_lost(curves, "B", "fixed")),
        claims.half_power_at_ten(curve(curves, 5, "B")[PAPER_ALTERNATIVE]),
        claims.crossover(one.value(5, "crossover"), one.value(10, "crossover")),
        claims.common_decline(Cells(table2).panel("means").grid()),
        claims.equal_loadings_reject(directed.loc["common"], invariant, frequency),
        claims.no_single_country(directed.loc[list(COUNTRIES)], frequency),
    )
    _remarks(found)
    return found.frames()


def _power_lost(curves: pd.DataFrame, test: str, case: str) -> pd.Series:
    """Against the envelope, for each number of series and each g."""
    return pd.concat(curve(curves, k, "B") - curve(curves, k, test, case) for k in POWER_SERIES[1:])


def _pvalues(tests: Cells) -> pd.DataFrame:
    return pd.DataFrame(
        {"pvalue": tests.column("pvalue"), "error": tests.column("pvalue", "error")}
    )


def _remarks(found: Findings) -> None:
    found.remark(
        "The authors' series are not public, and these come from other sources and vintages.",
        "table[23].*",
        "text.sd_of_level_change",
    )
    for k in range(1, MOST_SERIES + 1):
        law = weighted_chi_square(frequency_weights(PAPER_NOBS, PAPER_ALTERNATIVE), k)
        for label, size in SIZES.items():
            note = f"The trace has an exact distribution, which gives {decimals(law.isf(size), 2)}."
            found.remark(note, f"table1.trace.{label}.k{k}")
    found.remark("The run has no exact value to set beside the two simulations.", "table1.sup.*")
