import hashlib
from dataclasses import replace

import pandas as pd
import pytest

from macrodrift.locations import PROJECT
from macrodrift.pipeline.files import read_table
from macrodrift.replication.findings import Findings
from macrodrift.replication.table import Table
from macrodrift.report.scorecard import scorecard
from macrodrift.report.totals import totals
from macrodrift.report.verdicts import Comparison

ESTIMATE = Comparison("3.85", "estimate", 3.852, data="authors")
SIMULATED = Comparison(".50", "simulated", 0.5, draws=5000, spread=0.5, replications=20_000)


@pytest.mark.parametrize(
    ("comparison", "verdict"),
    [
        (ESTIMATE, "exact"),
        (replace(ESTIMATE, ours=3.86), "exact"),
        (replace(ESTIMATE, ours=3.861), "differs"),
        (replace(ESTIMATE, ours=float("nan")), "differs"),
        (replace(ESTIMATE, ours=3.9, data="near"), "close"),
        (replace(ESTIMATE, ours=4.0, data="near"), "differs"),
        (replace(ESTIMATE, ours=4.0, data="substitute"), "other-data"),
        (replace(ESTIMATE, ours=4.0, loglike_gap=0.009), "unidentified"),
        (replace(ESTIMATE, ours=4.0, loglike_gap=0.02), "differs"),
        (replace(ESTIMATE, ours=4.0, erratum="e", data="substitute"), "erratum"),
        (replace(SIMULATED, ours=0.53), "noise"),
        (replace(SIMULATED, ours=0.534), "differs"),
        (Comparison("0", "approx", 0.2, stated_tolerance=0.25), "noise"),
        (Comparison("0", "approx", 0.3, stated_tolerance=0.25), "differs"),
        (Comparison("1.90", "draw", 0.3, low=0.1, high=2.0), "noise"),
        (Comparison("0.05", "draw", 0.3, low=0.1, high=2.0), "differs"),
    ],
)
def test_verdicts(comparison, verdict):
    assert comparison.verdict == verdict


def test_the_tolerance_of_a_simulated_number():
    assert SIMULATED.tolerance == pytest.approx(0.005 + 3.5 * 0.5 * (1 / 5000 + 1 / 20_000) ** 0.5)


def score_one(value, confirmed=False, **cell):
    printed = read_table(PROJECT / "data" / "printed.csv").query(
        "id == 'sw98.table5.MPLE.sigma_eps'"
    )
    table, found = Table("", "sw98.table5"), Findings("sw98")
    table.add("σ", "MPLE", value, id="MPLE.sigma_eps", **cell)
    found.erratum("x", "A mistake.", "Evidence.", confirmed, ["table5.*"])
    cells = {"sw98.table5": table.frame()}
    return scorecard(printed, cells, {"sw98.table5": "authors"}, found.frames()[2])


def test_a_perturbed_estimate_differs_and_only_a_confirmed_erratum_accounts_for_it():
    assert score_one(3.852)["verdict"].item() == "exact"
    assert score_one(3.852 * 1.01)["verdict"].item() == "differs"
    assert score_one(3.852 * 1.01, confirmed=True)["verdict"].item() == "erratum"


def test_a_slip_is_not_counted_as_reproduced():
    counts = totals(
        score_one(3.852, variant="slip"), pd.DataFrame({"id": ["z01"], "holds": [True]})
    )
    assert (counts["Reproduced"].item(), counts["With a slip"].item()) == (0, 1)


def test_the_printed_numbers_are_untouched():
    digest = hashlib.sha256((PROJECT / "data" / "printed.csv").read_bytes()).hexdigest()
    assert digest == "d9cea8f5e30d2bd969ae79c9a6344b3c130df1722af2bfaf808e4c2833b97875"
