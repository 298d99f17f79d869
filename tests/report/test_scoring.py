import hashlib
from dataclasses import replace

import pytest

from macrodrift.locations import PROJECT
from macrodrift.pipeline.files import read_table
from macrodrift.replication.claims import erratum
from macrodrift.replication.findings import Findings
from macrodrift.replication.rules import Check
from macrodrift.replication.table import Table
from macrodrift.report.scorecard import Comparison, scorecard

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
        (replace(ESTIMATE, ours=3.85 * 1.0199, data="near"), "close"),
        (replace(ESTIMATE, ours=3.85 * 1.0201, data="near"), "differs"),
        (replace(ESTIMATE, ours=3.85 * 0.9801, data="substitute"), "close"),
        (replace(ESTIMATE, ours=3.85 * 0.9799, data="near"), "differs"),
        (replace(ESTIMATE, ours=3.9), "differs"),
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


DRAW = Comparison("1.90", "draw", 2.0, low=1.7, high=2.3, null_low=0.1, null_high=1.8)


@pytest.mark.parametrize(
    ("comparison", "outcome"),
    [
        (ESTIMATE, "matches"),
        (replace(ESTIMATE, ours=3.9, data="near"), "matches"),
        (replace(SIMULATED, ours=0.53), "matches"),
        (replace(ESTIMATE, erratum="not needed"), "matches"),
        (replace(ESTIMATE, variant="slip"), "matches-as-coded"),
        (replace(ESTIMATE, ours=4.0, variant="slip"), "differs"),
        (replace(SIMULATED, ours=float(SIMULATED.printed), spread=50.0), "consistent"),
        (replace(ESTIMATE, ours=4.0, loglike_gap=0.009), "consistent"),
        (DRAW, "matches"),
        (replace(DRAW, null_high=1.95), "consistent"),
        (replace(DRAW, null_high=1.95, ours=1.9), "consistent"),
        (replace(DRAW, null_high=1.95, low=1.95), "differs"),
        (Comparison("4.0", "approx", 4.1, stated_tolerance=1.0), "matches"),
        (Comparison("4.0", "approx", 4.1, stated_tolerance=1.01), "consistent"),
        (Comparison("4.0", "approx", 4.1, stated_tolerance=1.01, variant="slip"), "consistent"),
        (Comparison(".4", "approx", 0.5, stated_tolerance=0.5), "matches"),
        (Comparison(".4", "approx", 0.5, stated_tolerance=0.51), "consistent"),
        (replace(ESTIMATE, ours=4.0, erratum="e"), "misprint"),
        (replace(ESTIMATE, data="substitute"), "no-data"),
        (replace(ESTIMATE, ours=4.0, data="substitute"), "no-data"),
    ],
)
def test_outcomes(comparison, outcome):
    assert comparison.outcome == outcome


def test_the_tolerance_of_a_simulated_number():
    assert SIMULATED.tolerance == pytest.approx(0.005 + 3.5 * 0.5 * (1 / 5000 + 1 / 20_000) ** 0.5)


@erratum(place="Table 5", prints="x", should_be="y", kind="number", rows=["table5.*"])
def mistake(confirmed):
    yield Check("Evidence.", confirmed)


def score_one(value, confirmed=False, columns=None, **cell):
    printed = read_table(PROJECT / "data" / "printed.csv").query(
        "id == 'sw98.table5.MPLE.sigma_eps'"
    )
    table, found = Table("", "sw98.table5"), Findings("sw98")
    table.add("σ", "MPLE", value, id="MPLE.sigma_eps", **cell)
    found.add(mistake(confirmed))
    cells = {"sw98.table5": table.frame().iloc[:, :columns]}
    return scorecard(printed, cells, {"sw98.table5": "authors"}, found.frames()[2])


def test_a_perturbed_estimate_differs_and_only_a_confirmed_erratum_accounts_for_it():
    assert score_one(3.852)["verdict"].item() == "exact"
    assert score_one(3.852 * 1.01)["verdict"].item() == "differs"
    assert score_one(3.852 * 1.01, confirmed=True)["verdict"].item() == "erratum"


def test_a_table_with_only_the_first_release_s_columns_is_scored():
    assert score_one(3.852, columns=13)["outcome"].item() == "matches"


def test_the_printed_numbers_are_untouched():
    digest = hashlib.sha256((PROJECT / "data" / "printed.csv").read_bytes()).hexdigest()
    assert digest == "3714e4b4abf26fe29cdc9471a522e83644325f3186aa3c18c37bdd65ead90c28"
