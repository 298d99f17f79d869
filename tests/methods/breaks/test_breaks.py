from itertools import combinations, pairwise

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from oracles import autoregression, ssr

import macrodrift as md
from macrodrift.methods.numerics.null_distributions import Distribution
from macrodrift.methods.stability.limits import limits


def split_ssr(y, X, breaking, counts):
    time = np.arange(len(y))[:, None]
    parts = [
        X[:, :breaking] * ((a <= time) & (time < b)) for a, b in pairwise([0, *counts, len(y)])
    ]
    return ssr(y, np.hstack([*parts, X[:, breaking:]]))


def brute_force(y, X, breaking, shortest, m):
    allowed = (
        c for c in combinations(range(1, len(y)), m) if min(np.diff([0, *c, len(y)])) >= shortest
    )
    return min((split_ssr(y, X, breaking, counts), list(counts)) for counts in allowed)


@given(st.integers(0, 10**6), st.integers(1, 3), st.booleans())
def test_partitions_equal_brute_force(seed, breaking, with_dummy):
    rng = np.random.default_rng(seed)
    X = np.column_stack([np.ones(27), rng.standard_normal(27).cumsum(), rng.standard_normal(27)])
    if with_dummy:
        # Constant in the first rows, and within most candidate regimes.
        X[:, 1] = np.arange(27) >= 13
    y = rng.standard_normal(27) + (np.arange(27) > 16)
    found = md.bai_perron(y, X, 3, 0.19, constant=False, breaking=["x1", "x2", "x3"][:breaking])
    assert found.exact
    for m in (1, 2, 3):
        least, _ = brute_force(y, X, breaking, 5, m)
        assert found.ssr[m] == pytest.approx(least, rel=1e-9)
        assert split_ssr(y, X, breaking, found.partitions[m]) == pytest.approx(least, rel=1e-9)


@pytest.mark.parametrize(("level", "shift"), [(0, 3), (1e6, 3), (0, 1e7)])
def test_breaks_at_any_observation_and_any_level(rng, level, shift):
    noise, time = rng.standard_normal(150), np.arange(1, 151)
    y = level + noise + shift * (time > 47) - 6 * (time > 103)
    found = md.bai_perron(y)
    assert found.breaks == md.sequential_breaks(y, breaks=2).breaks == [47, 103]
    assert found.ssr[2] == pytest.approx(
        split_ssr(noise, np.ones((150, 1)), 1, [47, 103]), rel=1e-7
    )
    assert found.params["const"].tolist() == pytest.approx(
        level + np.array([0, shift, shift - 6]), abs=0.4
    )


def test_a_series_without_noise_gets_its_breaks_and_no_others():
    y = np.repeat([1.0, 4.0, 2.0], [33, 41, 26])
    assert md.bai_perron(y).breaks == md.sequential_breaks(y).breaks == [33, 74]
    assert (md.bai_perron(y).intervals().diff(axis=1).iloc[:, 1:] <= 1).all().all()


def test_dates_survive_and_a_gap_is_refused(rng):
    y = pd.Series(
        rng.standard_normal(120) + 4 * (np.arange(120) > 52),
        pd.period_range("1990-01", periods=120, freq="M"),
    )
    found = md.bai_perron(y, select="sequential", replications=500)
    assert [str(date) for date in found.breaks] == ["1994-05"]
    assert md.stability_tests(y, ar=1, replications=100).break_date == found.breaks[0]
    assert "1990-01 to 1994-05" in found.summary()
    assert found.plot().axes[0].lines[-1].get_xdata()[0] == pytest.approx(1994 + 4 / 12)
    for method in (
        md.bai_perron,
        md.single_break,
        md.sequential_breaks,
        md.hansen_tests,
        md.recursive_least_squares,
    ):
        with pytest.raises(md.InputError, match="1991-03"):
            method(y.mask(y.index == "1991-03"))
        with pytest.raises(md.InputError, match="missing dates"):
            method(y.drop(pd.Period("1991-03")))


def test_critical_values_equal_the_published_tables(rng):
    y, x = rng.standard_normal((2, 200))
    one = md.bai_perron(y).tests
    two = md.bai_perron(y, x, 2, replications=3000).tests
    published = {
        "supF(1)": 8.58,
        "supF(2)": 7.22,
        "supF(3)": 5.96,
        "supF(4)": 4.99,
        "supF(5)": 3.91,
    }
    published |= {"UDmax": 8.88, "supF(2|1)": 10.13, "supF(3|2)": 11.14, "supF(4|3)": 11.83}
    assert {name: one[name].critical_values[0.05] for name in published} == pytest.approx(
        published, rel=0.05
    )
    # With two breaking regressors the same statistic is simulated by two separate programs.
    other = limits(2, 0.15, 3000, 0)["QLR"].quantile(0.95)[0]
    assert two["supF(1)"].critical_values[0.05] == pytest.approx(other, rel=1e-3)
    assert other == pytest.approx(11.7, abs=0.5)
    assert two["supF(1)"].statistic == pytest.approx(
        md.stability_tests(y, x, replications=100)["QLR"].statistic
    )
    assert (
        one["WDmax"].statistic
        >= one["UDmax"].statistic
        == max(one[f"supF({m})"].statistic for m in range(1, 6))
    )


@pytest.mark.parametrize("breaking", [1, 2])
def test_the_sequential_statistic_equals_brute_force(rng, breaking):
    X = np.column_stack([np.ones(70), rng.standard_normal(70)])
    y = rng.standard_normal(70) + (np.arange(70) > 25)
    found = md.bai_perron(y, X[:, 1], 2, breaking=["const", "x1"][:breaking], replications=100)
    [first] = found.partitions[1]
    extra = [c for c in range(10, 61) if abs(c - first) >= 10]
    least = min(split_ssr(y, X, breaking, sorted([first, c])) for c in extra)
    expected = (found.ssr[1] - least) / least * (70 - 2 - 2 * breaking)
    assert found.tests["supF(2|1)"].statistic == pytest.approx(expected)
    partial = md.stability_tests(y, X[:, 1], breaking=["const", "x1"][:breaking], replications=100)
    assert partial["QLR"].statistic == pytest.approx(found.tests["supF(1)"].statistic)


def test_intervals_cover_with_serial_correlation_and_two_variances(rng):
    time, covered = np.arange(1, 601), []
    for _ in range(300):
        y = 1.0 * (time > 280) + autoregression(rng, 600, 0.4) * np.where(time > 280, 1.5, 0.8)
        low, _, high = md.single_break(y).intervals(0.90, "hac", 10).iloc[0]
        covered.append(low <= 280 <= high)
    assert np.mean(covered) == pytest.approx(0.9, abs=0.06)


def test_the_two_step_variance_finds_breaks_that_mask_each_other():
    rng = np.random.default_rng(5)
    means = np.repeat([0, 1.2, 0, 1.2, 0], 24)
    samples = means + rng.standard_normal((150, 120))
    plain, two_step = (
        np.mean([len(md.sequential_breaks(y, variance_breaks=v).breaks) for y in samples])
        for v in (None, 4)
    )
    assert two_step > plain + 0.3


def test_lwz_equals_its_formula(rng):
    y, x = rng.standard_normal((2, 100))
    found = md.bai_perron(y, x, 2, breaking=["const"])
    # One slope, a mean for each regime and a date for each break; 0.299 · ln(100)^2.1 = 7.38732.
    parameters = np.array([2, 4, 6])
    expected = np.log(found.ssr / (100 - parameters)) + parameters * 0.0738732
    assert found.criteria["LWZ"].tolist() == pytest.approx(expected.tolist(), abs=1e-5)


def test_standard_errors_equal_statsmodels(rng):
    y, x = rng.standard_normal((2, 90))
    found = md.single_break(y + 3 * (np.arange(90) >= 30), x, breaking=["const"])
    before = np.arange(90) < found.breaks[0]
    peer = sm.OLS(y + 3 * (np.arange(90) >= 30), np.column_stack([before, ~before, x])).fit()
    assert found.std_errors.to_numpy() == pytest.approx(peer.bse[[[0, 2], [1, 2]]])


def test_repartition_dates_each_break_between_its_neighbours(rng):
    def best_split(y, first, end):
        shortest = max(int(0.15 * (end - first)), 2)
        return first + brute_force(y[first:end], np.ones((end - first, 1)), 1, shortest, 1)[1][0]

    moved = 0
    for y in np.repeat([0.0, 1.0, 2.0], 20) + rng.standard_normal((8, 60)):
        rough = md.sequential_breaks(y, breaks=2, repartition=False).breaks
        assert best_split(y, 0, 60) in rough
        again = [best_split(y, 0, rough[1]), best_split(y, rough[0], 60)]
        assert md.sequential_breaks(y, breaks=2).breaks == again
        moved += again != rough
    assert moved


def test_the_fewest_replications_give_finite_critical_values(rng):
    tests = md.bai_perron(rng.standard_normal(120), replications=100).tests
    assert np.isfinite(tests.to_frame()).all(axis=None)
    assert tests["supF(5|4)"].critical_values[0.01] == pytest.approx(16.3, abs=3)


def test_searches_that_cannot_succeed_end(rng):
    assert Distribution(lambda x: 0.5).isf(0.01) == np.inf
    with pytest.raises(md.InputError, match="breaks fit"):
        md.sequential_breaks(rng.standard_normal(40), breaks=10**12)


def test_the_default_hac_interval_covers_a_small_break(rng):
    covered = []
    for _ in range(300):
        y = autoregression(rng, 200, 0.5) + (np.arange(200) >= 100)
        low, _, high = md.single_break(y).intervals(covariance="hac").iloc[0]
        covered.append(low <= 100 <= high)
    assert 0.85 <= np.mean(covered) <= 0.97
