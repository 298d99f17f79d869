import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

from macrodrift.papers.pw05.estimates import other_samples
from macrodrift.papers.pw05.findings import _robustness_claims
from macrodrift.papers.pw05.results import estimates_of
from macrodrift.papers.pw05.simulations import neglected_break, pile_up
from macrodrift.replication.arma import arma
from macrodrift.replication.findings import Findings


def test_the_simulated_arma_equals_scipy(rng):
    shocks = rng.standard_normal((3, 50))
    assert arma(shocks, [1.34, -0.71], [-1.05, 0.52]) == pytest.approx(
        lfilter([1, -1.05, 0.52], [1, -1.34, 0.71], shocks)
    )


def test_the_number_of_shards_changes_no_replication():
    split = pd.concat([pile_up(3, 100, 3, shard) for shard in (1, 2, 3)], ignore_index=True)
    pd.testing.assert_frame_equal(split, pile_up(3, 100, 1, 1), check_exact=True)


def test_each_size_of_break_gets_its_number_of_converged_draws():
    estimates, shocks = neglected_break(3, 5)
    assert (estimates.groupby(["change", "model"]).size() == 5).all()
    assert np.isfinite(shocks["median"]).all()


@pytest.mark.parametrize(("start", "judged"), [("1947Q1", True), ("1960Q1", False)])
def test_the_claim_about_the_korean_war_needs_it_in_the_sample(start, judged, rng):
    dates = pd.period_range("1947Q1", "2004Q2", freq="Q")
    gdp = pd.DataFrame({"value": np.exp(rng.normal(0.008, 0.01, len(dates)).cumsum())}, dates)
    fits = other_samples(gdp, gdp, "1973Q1", "1954Q1", 2, 0, start=start, end="1998Q2")
    zeros, found = pd.DataFrame(0.0, [1, 2], ["λ", "p-value", "Smallest p-value"]), Findings("pw05")
    _robustness_claims(found, zeros, zeros, estimates_of(fits))
    assert ("pw05.claim.split_samples" in set(found.frames()[0]["id"])) == judged
