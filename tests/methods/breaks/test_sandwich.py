"""Robust Bai–Perron. The values for real data are the stored output of R's mbreaks 1.0.1."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from oracles import autoregression

import macrodrift as md
from macrodrift.methods.numerics.long_run import automatic_covariance

NAMES = [*(f"supF({m})" for m in range(1, 6)), *(f"supF({m + 1}|{m})" for m in range(1, 5))]


def statistics(*data, **options):
    return md.bai_perron(*data, replications=100, **options).tests.to_frame()["statistic"]


def test_the_real_interest_rate(reference):
    quarters = pd.period_range("1961Q1", "1986Q3", freq="Q")
    y = pd.Series(np.loadtxt(reference / "bp_real_rate.csv"), quarters)
    found = md.bai_perron(y, covariance="hac", select="sequential", replications=500)
    assert [found.tests[name].statistic for name in NAMES] == pytest.approx(
        [57.906, 43.014, 33.323, 24.771, 18.326, 33.927, 14.725, 0.033, 0], abs=5e-4
    )
    assert list(map(str, found.breaks)) == ["1966Q4", "1972Q3", "1980Q3"]
    two = found.with_breaks(2)
    assert two.params["const"].tolist() == pytest.approx([1.355, -1.796, 5.643], abs=5e-4)
    assert two.std_errors["const"].tolist() == pytest.approx([0.155, 0.511, 0.603], abs=5e-4)


@pytest.mark.parametrize(
    ("slack", "names", "expected"),
    [
        ("lbs", NAMES, [30.592, 69.630, 37.894, 32.765, 30.607, 11.408, 11.595, 12.564, 26.418]),
        ("ygap", NAMES[:1] + NAMES[5:], [22.220, 12.559, 22.294, 13.565, 18.463]),
    ],
)
def test_the_phillips_curve(reference, slack, names, expected):
    data = pd.read_csv(reference / "nkpc.csv")
    X = data[["inflag", slack, "inffut"]]
    found = statistics(data["inf"], X, trim=0.1, covariance="hac", prewhiten=False)
    assert found[names].tolist() == pytest.approx(expected, abs=5e-4)


@pytest.mark.parametrize("q", [1, 2])
def test_whites_form_equals_statsmodels(rng, q):
    x = rng.standard_normal(120)
    y = rng.standard_normal(120) * (1 + x**2)
    options = {"breaking": ["const", "x1"][:q], "covariance": "hc", "replications": 100}
    found = md.bai_perron(y, x, 2, **options)
    X, time = sm.add_constant(x), np.arange(120)[:, None]
    parts = [
        X[:, :q] * (a <= time) * (time < b) for a, b in pairwise([0, *found.partitions[2], 120])
    ]
    peer = sm.OLS(y, np.hstack([*parts, X[:, q:]])).fit(cov_type="HC0")
    errors = found.with_breaks(2).std_errors.to_numpy()
    assert [*errors[:, :q].ravel(), *errors[0, q:]] == pytest.approx(peer.bse)
    equal = np.eye(2 * q, len(peer.bse)) - np.eye(2 * q, len(peer.bse), q)
    wald = peer.wald_test(equal, scalar=True, use_f=False).statistic
    assert found.tests["supF(2)"].statistic == pytest.approx(wald * peer.df_resid / 240)


def test_the_long_run_covariance_of_a_var_is_recovered(rng):
    mix = np.array([[1.0, 0.5], [-2.0, 1.0]])
    Z = np.column_stack([autoregression(rng, 100_000, root) for root in (0.5, -0.5)]) @ mix
    # An AR(1)'s long-run deviation is 1/(1 − root).
    standardize = np.linalg.inv(mix) * [0.5, 1.5]
    for prewhiten in (True, False):
        found = standardize.T @ automatic_covariance(Z, prewhiten) @ standardize
        assert found == pytest.approx(np.eye(2), abs=0.1)


def test_hac_errors_under_partial_change_are_near_the_truth(rng):
    y, x = autoregression(rng, 2000, 0.5) + 9 * (np.arange(2000) >= 1000), rng.standard_normal(2000)
    errors = md.bai_perron(y, x, 1, breaking=["const"], covariance="hac").std_errors
    truth = [np.sqrt(4 / 1000), np.sqrt(4 / 3 / 2000)]
    assert errors.to_numpy() == pytest.approx(np.array([truth, truth]), rel=0.15)


@pytest.mark.parametrize("X", [None, np.arange(200) >= 130, np.arange(200) == 70])
def test_hac_has_few_false_alarms_and_finds_a_break(rng, X):
    def breaks(y):
        options = {"covariance": "hac", "select": "sequential", "replications": 500}
        return md.bai_perron(y, X, 1, **options).breaks

    samples = [autoregression(rng, 200, 0.5) for _ in range(50)]
    assert np.mean([bool(breaks(y)) for y in samples]) <= 0.2
    assert breaks(samples[0] + 8 * (np.arange(200) >= 90)) == [90]


@pytest.mark.parametrize("breaking", [None, ["const"]])
def test_hac_statistics_ignore_the_units_and_level_of_y(rng, breaking):
    y, x = autoregression(rng, 150, 0.4), rng.standard_normal(150)
    plain, moved = (
        statistics(values, x, 2, covariance="hac", breaking=breaking)
        for values in (y, 1e-6 * (y + 1e4 + 3 * x))
    )
    assert moved.tolist() == pytest.approx(plain.tolist(), rel=1e-6)


@pytest.mark.parametrize("covariance", ["hc", "hac"])
def test_a_series_without_noise_gets_its_breaks_or_a_caution(covariance):
    y = np.repeat([1.0, 4.0, 2.0], [33, 41, 26])
    found = md.bai_perron(y, covariance=covariance, select="sequential", replications=500)
    # The second break passes for serial correlation in the test of the first.
    assert found.breaks == ([33, 74] if covariance == "hc" else [])
    assert ("later reversed" in found.summary()) == (covariance == "hac")
    assert found.tests["supF(3|2)"].statistic == 0
    assert found.with_breaks(2).std_errors.to_numpy() == pytest.approx(0, abs=1e-12)


def test_an_impulse_dummy_is_not_known_exactly(rng):
    found = md.bai_perron(rng.standard_normal(200), np.arange(200) == 70, 1, covariance="hc")
    assert found.with_breaks(0).std_errors["x1"].item() == pytest.approx(1, abs=0.15)


@pytest.mark.parametrize("option", [{"covariance": "HAC"}, {"prewhiten": "yes"}])
def test_bad_options_are_named(rng, option):
    with pytest.raises(md.InputError, match=next(iter(option))):
        md.bai_perron(rng.standard_normal(60), **option)
