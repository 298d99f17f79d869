import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import macrodrift as md
from macrodrift.methods.median_unbiased.inversion import first_crossing
from macrodrift.methods.simulation.histogram import Histogram, total_counts


@pytest.mark.parametrize(("k", "lam"), [(1, 8), (1, 100), (2, 14), (3, 40)])
def test_it_is_median_unbiased_and_its_intervals_cover(rng, k, lam):
    n, samples = 120, 300
    X = np.column_stack([np.ones(n), 5 + 3 * rng.standard_normal((n, k - 1))])
    root = np.linalg.cholesky(np.linalg.inv(X.T @ X / n))
    results = []
    for _ in range(samples):
        coefficients = lam / n * rng.standard_normal((n, k)).cumsum(axis=0) @ root.T
        y = 2 * ((X * coefficients).sum(axis=1) + rng.standard_normal(n))
        results.append(md.median_unbiased(y, X, constant=False, replications=3000))
    assert np.mean([r.lam < lam for r in results]) == pytest.approx(0.5, abs=0.09)
    covered = [r.lam_interval[0] <= lam <= r.lam_interval[1] for r in results]
    assert np.mean(covered) == pytest.approx(0.9, abs=0.055)
    true_sigma = 2 * lam / n * np.linalg.norm(root[0])
    below = [np.ravel(r.sigma)[0] < true_sigma for r in results]
    assert np.mean(below) == pytest.approx(0.5, abs=0.13)


def test_an_interval_that_is_open_above_says_so(rng):
    result = md.median_unbiased(rng.standard_normal(150).cumsum(), replications=1000)
    assert result.open_above
    assert result.sigma_interval[1] == np.inf
    assert "open above" in result.summary()
    assert 'test="LR"' in result.summary()


@pytest.mark.parametrize("test", ["QLR", "LR"])
def test_the_summary_warns_of_autocorrelated_errors_but_not_of_drift(rng, test):
    def cautioned(y, ar):
        return (
            "autocorrelated" in md.median_unbiased(y, ar=ar, test=test, replications=200).summary()
        )

    cycle = lfilter([1], [1, -1.2, 0.5], rng.standard_normal(200))
    assert (cautioned(cycle, 0), cautioned(cycle, 1), cautioned(cycle, 2)) == (True, True, False)
    assert not cautioned(rng.standard_normal(200) + 0.2 * rng.standard_normal(200).cumsum(), 0)


def test_intervals_nest_and_the_stated_error_matches_the_spread_over_seeds(rng):
    y = rng.standard_normal(100) + 0.6 * (np.arange(100) > 50)
    narrow, wide = (md.median_unbiased(y, level=level, replications=1000) for level in (0.5, 0.8))
    assert wide.lam_interval[0] <= narrow.lam_interval[0] <= narrow.lam
    assert narrow.lam < narrow.lam_interval[1] < wide.lam_interval[1]
    spread = np.std([md.median_unbiased(y, replications=1000, seed=s).lam for s in range(20)])
    assert 0.5 < narrow.lam_error / spread < 2


def test_sigma_is_named_by_regressor_and_poi_needs_a_constant_alone(rng):
    y = rng.standard_normal(90)
    X = pd.DataFrame({"gap": rng.standard_normal(90)})
    assert list(md.median_unbiased(y, X, replications=100).sigma.index) == ["const", "gap"]
    with pytest.raises(md.InputError, match="constant alone"):
        md.median_unbiased(y, X, test="POI7")


def test_first_crossing_interpolates_and_stops_at_the_peak():
    grid = np.array([0.0, 1, 2, 4, 5])
    curve = np.array([1.0, 3, 2, 6, 5])
    assert first_crossing(grid, curve, np.array([0, 2, 4, 9])) == pytest.approx([0, 0.5, 3, 4])


def test_binned_quantiles_equal_those_of_the_draws(rng):
    draws = rng.chisquare(2, (50_000, 1))
    for level in (0.05, 0.5, 0.99):
        binned = Histogram(total_counts([draws])).quantile(level)
        assert binned == pytest.approx(np.quantile(draws, level), rel=2e-3)


def test_the_papers_distribution_gives_the_papers_estimate(mirror):
    y = np.loadtxt(mirror / "sw98_gdp_growth.txt")
    result = md.median_unbiased(y, ar=4, test="L", distribution="paper")
    assert result.statistic == pytest.approx(0.2043, abs=1e-4)
    assert result.lam_interval[1] == pytest.approx(19.4, abs=1)
    assert result.sigma / result.lam == pytest.approx(0.0325, abs=5e-4)


@pytest.mark.parametrize("bad", [{"seed": 7.0}, {"seed": [7]}, {"replications": [200]}])
def test_options_are_checked_even_if_their_simulation_is_kept(rng, bad):
    y, good = rng.standard_normal(60), {"seed": 7, "replications": 200}
    md.median_unbiased(y, **good)
    with pytest.raises(md.InputError, match="whole number"):
        md.median_unbiased(y, **good | bad)


def test_the_general_case_nests_the_papers_and_leaves_a_fixed_coefficient_flat(rng):
    x = 1 + 2 * rng.standard_normal(150)
    y = x * (0.05 * rng.standard_normal(150)).cumsum() + rng.standard_normal(150)
    X, options = np.column_stack([np.ones(150), x]), {"replications": 500}
    usual = md.median_unbiased(y, x, **options)
    same = md.median_unbiased(y, x, drift_covariance=7 * np.linalg.inv(X.T @ X), **options)
    assert same.lam == pytest.approx(usual.lam, rel=0.15)
    named = md.median_unbiased(y, x, drifting=["x1"], **options)
    given = md.median_unbiased(y, x, drift_covariance=[[0, 0], [0, 3]], **options)
    assert named.lam == pytest.approx(given.lam, rel=0.15)
    assert named.sigma["const"] == 0 and 0.02 < named.sigma["x1"] < 0.15
    assert np.ptp(named.bands()["const"]) < 1e-8
