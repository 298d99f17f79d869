"""From a small simulation and made-up series, through the tables, to the claims."""

import numpy as np
import pandas as pd
import pytest
from claim_cases import declared

from macrodrift.locations import PROJECT
from macrodrift.papers.sw98 import claims, tables, to_date
from macrodrift.papers.sw98.design import ERROR_MODELS
from macrodrift.papers.sw98.estimates import statistics
from macrodrift.papers.sw98.findings import findings
from macrodrift.pipeline.files import read_table
from macrodrift.replication.cells import Cells
from macrodrift.replication.lookups import correct_statistics, invert_all, six_lookups
from macrodrift.replication.simulated import Simulated

pytestmark = pytest.mark.xdist_group("sw98")
DATES = pd.period_range("1947Q2", "1995Q4", freq="Q")
SPAN = {"start": "1947Q2", "end": "1995Q4", "omit": None, "ar": 1}
# The trend is the number of quarters since 1947Q2, negated.
TRENDS = pd.DataFrame(dict.fromkeys(("GY", "MPLE", "MMLE"), -np.arange(195.0)), DATES)
FITS = pd.DataFrame(
    [
        (model, parameter, 0.04, 0.01)
        for model in ("MPLE", "MMLE", *ERROR_MODELS)
        for parameter in ("sigma_drift", "lambda", "loglike", "ma1")
    ],
    columns=["model", "parameter", "value", "std_error"],
)


def growth_with(least, most, distributions):
    """Noise, with a fall just large enough to put the smallest of the six p-values in this range."""
    noise, lookups = np.random.default_rng(4).normal(size=195), six_lookups(distributions)
    for fall in np.arange(0, 1, 0.01):
        y = noise - fall * (DATES.year > 1972)
        pvalues = invert_all(lookups, correct_statistics(y, SPAN["ar"]))["pvalue"]
        if least < pvalues.min() < most:
            assert pvalues.max() > 0.1
            return pd.DataFrame({"value": y}, DATES)
    raise AssertionError("No fall gives such a p-value.")


@pytest.fixture(scope="module")
def judge(distributions):
    calm = statistics(growth_with(0.2, 1, distributions), **SPAN)
    fixed = {
        "table4": tables.table4(calm, distributions, 1, 2),
        "error_models": tables.error_models(calm, FITS, distributions),
        "table2": tables.table2(distributions, 1, 2),
        "table2_uncapped": tables.table2_uncapped(distributions, 1, 2),
        "table5": tables.table5(FITS, TRENDS, [[1980, 1990], [1990, 1995]]),
        "text_estimated": tables.text_estimated(FITS, TRENDS),
    }
    printed = read_table(PROJECT / "data" / "printed.csv")

    def outcomes(growth):
        values = statistics(growth, **SPAN)
        frames = findings(
            printed,
            distributions,
            {"pvalue": 0.0},
            table4_corrected=tables.table4_corrected(values, distributions),
            **fixed,
        )
        rows = pd.concat([frames[0], frames[1].rename(columns={"confirmed": "holds"})])
        return rows.set_index(rows["id"].str.rpartition(".")[2])

    return outcomes


@pytest.mark.parametrize(
    ("least", "most", "none_rejects"), [(0.1, 0.12, True), (0.088, 0.1, False)]
)
def test_one_rejection_at_ten_percent_is_enough(distributions, judge, least, most, none_rejects):
    growth = growth_with(least, most, distributions)
    found = judge(growth)
    assert set(found.index) == {claim.id for claim in declared("sw98")}
    assert found.loc["no_rejection", "holds"] == none_rejects
    assert found.loc["no_pickup", "outcome"] == "holds"
    assert found.loc["table4_autoregression", "outcome"] == "cannot-judge"
    headline = to_date.headline(growth, distributions, SPAN, SPAN)
    assert least <= headline[headline["row"].str.startswith("Smallest")]["value"].iloc[-1] <= most


def test_an_estimate_that_other_draws_could_put_at_zero_is_borderline():
    pvalues = Simulated.shares(pd.Series([0.26, 0.497, 0.55]), 160_000)
    assert claims.nonzero_estimates(pvalues, pd.Series([4, 1, 0])).outcome == "borderline"


def test_a_bound_is_not_contradicted_by_what_rounding_explains():
    sigmas, lambdas = pd.Series({"L": 0.62, "QLR": 0.42}), pd.Series({"L": 19.4, "QLR": 13.3})
    assert not claims.table4_bound_QLR(sigmas, lambdas).holds


def test_simulation_error_does_not_excuse_the_contradicted_bounds(distributions):
    values = statistics(growth_with(0.1, 0.5, distributions), **SPAN)
    spreads = Cells(tables.table4(values, distributions, 1, 3)).column("sigma_high", "spread")
    assert list(spreads.index[spreads == 0]) == ["QLR", "POI7"]


def test_a_window_runs_from_a_second_quarter_to_a_first_or_to_the_end():
    means = Cells(tables.table5(FITS, TRENDS, [[1950, 1960], [1990, 1995]])).panel("means")
    assert means.column("GY").tolist() == [-(12 + 51) / 2, -(172 + 194) / 2]


@pytest.mark.parametrize(("fall", "verdict"), [(0, "holds"), (6, "fails")])
def test_the_finding_holds_while_no_drift_is_found(distributions, fall, verdict):
    dates = pd.period_range("1950Q1", periods=240, freq="Q")
    mean = 4 - fall * np.linspace(0, 1, 240)
    growth = pd.DataFrame({"value": mean + 2 * np.random.default_rng(0).normal(size=240)}, dates)
    now = {"start": None, "end": None, "omit": None, "ar": 1}
    found, _ = to_date.today(growth, distributions, {"end": "1995Q4"}, now, seed=0, draws=400)
    [finding], [trend] = found["findings"], found["estimates"]
    assert finding["verdict"] == verdict
    assert ("no clear drift" in finding["story"]["now"]) == (verdict == "holds")
    assert trend["low"] < mean[-1] < trend["high"] < trend["low"] + 3.5
