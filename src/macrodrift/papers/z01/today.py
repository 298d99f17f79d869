"""Does the lectures' finding on the forward discount still hold, as far as there are data?"""

from typing import Any

import pandas as pd

from macrodrift.methods.inputs.regression import regression
from macrodrift.methods.numerics.null_distributions import cramer_von_mises
from macrodrift.methods.stability.hansen import hansen_statistics
from macrodrift.papers.z01.forward import main_currency, regressions
from macrodrift.papers.z01.updated import FINDING, LEVEL, PAPER_END, WRITTEN, first_end
from macrodrift.replication.retest import Reading, by_pvalue, retest, today_results


def today(
    forward_rates: pd.DataFrame, now: dict[str, Any], seed: int
) -> tuple[dict[str, Any], pd.DataFrame]:
    currency = main_currency(forward_rates, now["currency"])
    y, X = regressions(forward_rates, currency)["ar1"]

    def read(end: str, _: list[str] | None) -> Reading:
        # Without the critical values of `hansen_tests`, which are most of its cost.
        model = regression(y.loc[:end], X.loc[:end])
        values, dimension = hansen_statistics(model.y, model.X)
        return by_pvalue(float(cramer_von_mises(int(dimension)).sf(values[-1])), LEVEL)

    first = first_end(y.index)
    found = retest(FINDING, read, y.index, str(first), None, LEVEL, every=3, new_after=WRITTEN)
    found.facts["has_paper_years"] = first == pd.Period(PAPER_END)
    return today_results([found], [], {"the forward discount": y}, seed, currency=currency)
