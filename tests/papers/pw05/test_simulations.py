import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

from macrodrift.papers.pw05.simulation_errors import mean_of_medians_error, summary
from macrodrift.papers.pw05.simulations import neglected_break, pile_up
from macrodrift.replication.arma import arma


def test_the_simulated_arma_equals_scipy(rng):
    shocks = rng.standard_normal((3, 50))
    assert arma(shocks, [1.34, -0.71], [-1.05, 0.52]) == pytest.approx(
        lfilter([1, -1.05, 0.52], [1, -1.34, 0.71], shocks)
    )


def test_the_number_of_shards_changes_no_replication():
    split = pd.concat([pile_up(3, 100, 3, shard) for shard in (1, 2, 3)], ignore_index=True)
    pd.testing.assert_frame_equal(split, pile_up(3, 100, 1, 1), check_exact=True)


def test_each_size_of_break_gets_its_number_of_converged_draws():
    estimates, shocks = neglected_break(3, 3, multiple=2)
    counts = estimates.groupby(["model", "change"], sort=False).size().unstack()
    assert counts.to_dict("list") == {-0.1: [6] * 3, -0.29: [6] * 3, -0.4: [3] * 3, -0.6: [3] * 3}
    assert np.isfinite(shocks[["median", "error"]]).all().all()


@pytest.mark.parametrize("level", [0.05, 0.5, None])
def test_a_summarys_error_is_its_spread_over_fresh_draws(level, rng):
    found = [summary(pd.Series(draws), level) for draws in rng.gamma(4, size=(200, 400))]
    errors = [scoring["spread"] / np.sqrt(scoring["replications"]) for _, scoring in found]
    assert np.mean(errors) == pytest.approx(np.std([value for value, _ in found]), rel=0.15)


def test_the_error_of_a_mean_of_medians_allows_for_dependence_between_dates(rng):
    samples = rng.standard_normal((300, 200, 20)).cumsum(axis=2)
    spread = np.median(samples, axis=1).mean(axis=1).std()
    assert np.mean([mean_of_medians_error(s) for s in samples]) == pytest.approx(spread, rel=0.15)
