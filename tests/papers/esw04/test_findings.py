"""From made-up simulations and data, through the tables, to the claims."""

import numpy as np
import pandas as pd
import pytest
from claim_cases import declared

from macrodrift.locations import PROJECT
from macrodrift.papers.esw04 import claims, tables
from macrodrift.papers.esw04.design import COUNTRIES, DRIFTS, POWER_SERIES
from macrodrift.papers.esw04.findings import findings
from macrodrift.pipeline.files import read_table
from macrodrift.replication.cells import Cells
from macrodrift.replication.simulated import Simulated
from macrodrift.replication.table import Label, Table

WINDOWS = [[1960, 1969], [1970, 1979]]
# Power is g times these, so each is also the test's Pitman efficiency.
SLOPES = {"B": 1.0, "sup": 0.995, "trace": 0.9}
CURVES = pd.DataFrame(
    [
        (case, rank, k, test, g, min(1, g * slope / (16 + k)))
        for case, rank in (("tuned", 1), ("tuned", 2), ("fixed", 1))
        for k in POWER_SERIES
        for test, slope in SLOPES.items()
        for g in (0, *DRIFTS[1])
    ],
    columns=["case", "rank", "k", "test", "g", "power"],
)
# Two batches that agree leave no simulation error.
JACKKNIFE = pd.concat(CURVES.assign(without=batch) for batch in (1, 2))
PRINTED = read_table(PROJECT / "data" / "printed.csv")


def falling_growth(freq="Q", start="1960"):
    dates = pd.period_range(start, "1979-12", freq=freq)
    return pd.DataFrame(dict.fromkeys(COUNTRIES, np.where(dates.year < 1970, 4.0, 2.5)), dates)


def inputs(growth):
    table3 = Table()
    panels = {
        "invariant": dict.fromkeys(SLOPES, 0.2),
        "directed": {"common": 0.049} | dict.fromkeys(COUNTRIES, 0.5),
    }
    for table3.panel, pvalues in panels.items():
        for test, pvalue in pvalues.items():
            table3.add(test, Label("pvalue", "p"), pvalue, spread=0.2, replications=10_000)
    return tables.table2(growth, WINDOWS), table3.frame()


def outcomes(*exhibits):
    judged = findings(PRINTED, CURVES, JACKKNIFE, *exhibits)[0]
    return dict(zip(judged["id"].str.removeprefix("esw04.claim."), judged["outcome"], strict=True))


def test_efficiency_is_the_ratio_of_the_drifts_at_half_power():
    one = Cells(tables.efficiency(CURVES)).panel("one_trend")
    assert one.row(5).to_dict() == pytest.approx(
        {"half_power": 10.5, "sup": 0.995, "trace": 0.9, "crossover": 17 / 21}
    )


def test_each_claim_gets_its_own_data():
    found = outcomes(*inputs(falling_growth()))
    assert found.keys() == {claim.id for claim in declared("esw04")}
    assert {id: outcome for id, outcome in found.items() if outcome != "holds"} == {
        "two_trends": "fails",
        "gain_shrinks_with_rank": "fails",
        "crossover": "fails",
        "equal_loadings_reject": "borderline",
    }


def test_rewording_every_label_changes_no_finding():
    exhibits = inputs(falling_growth())
    reworded = (table.assign(panel="a", row="b", column="c") for table in exhibits)
    pd.testing.assert_frame_equal(
        findings(PRINTED, CURVES, JACKKNIFE, *reworded)[0],
        findings(PRINTED, CURVES, JACKKNIFE, *exhibits)[0],
    )


@pytest.mark.parametrize(
    ("growth", "unjudged"),
    [
        (falling_growth("Y"), {"equal_loadings_reject", "no_single_country"}),
        (falling_growth(start="1972"), {"common_decline"}),
    ],
)
def test_coarse_or_short_data_judge_only_what_they_can(growth, unjudged):
    found = outcomes(*inputs(growth))
    assert {id for id, outcome in found.items() if outcome == "cannot-judge"} == unjudged


@pytest.mark.parametrize(("error", "outcome"), [(0.01, "borderline"), (0.001, "fails")])
def test_only_simulation_error_makes_the_crossover_borderline(error, outcome):
    assert claims.crossover(Simulated(0.76, error), Simulated(0.6, error)).outcome == outcome


def test_batches_that_disagree_make_a_power_claim_borderline():
    noisy = JACKKNIFE.copy()
    noisy.loc[(noisy["without"] == 1) & (noisy["test"] == "trace"), "power"] *= 1.1
    judged = findings(PRINTED, CURVES, noisy, *inputs(falling_growth()))[0].set_index("id")
    assert judged.loc["esw04.claim.two_trends", "outcome"] == "borderline"
