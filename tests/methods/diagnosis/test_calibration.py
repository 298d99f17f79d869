"""A small part of benchmarks/calibration.py. The bounds leave room for these few draws."""

import designs
import numpy as np
import pytest

import macrodrift as md
from macrodrift.methods.diagnosis.constancy import Noise
from macrodrift.methods.numerics.autoregression import autoregression


def test_false_alarms_are_rare_where_textbook_tests_fail(rng):
    cases = [
        ("AR(1) .9", "Mean only"),
        ("AR(2) 1.3, −.45", "AR(1) .8 regressor"),
        ("Shocks double", "Step dummy"),
        ("Crash and rebound", "Trending regressor"),
    ]
    alarms = [
        np.mean([md.diagnose(*designs.stable(rng, 100, *case)).changed for _ in range(60)])
        for case in cases
    ]
    assert max(alarms) < 0.15
    assert 0.015 < np.mean(alarms) < 0.085


def test_regressors_that_are_lags_are_made_anew_in_the_bootstrap(rng):
    y = designs.arma(rng, 102, [0.9])
    found = md.diagnose(y[2:], np.column_stack([rng.standard_normal(100), y[:-2], y[1:-1]]))
    assert found._cleaned.sample.own_lags == {2: 2, 3: 1}


def test_change_is_found_and_seldom_misnamed(rng):
    found, misnamed = [], []
    for draw, kind, _ in designs.CHANGING.values():
        kinds = np.array([md.diagnose(*draw(rng, 200)).kind for _ in range(10)])
        found.append((kinds != "stable").mean())
        misnamed.append((kinds == ("drift" if kind == "break" else "break")).mean())
    assert min(found) >= 0.5
    assert np.mean(found) >= 0.85
    assert np.mean(misnamed) <= 0.05


def test_the_detectable_shift_is_near_the_textbook_one_for_white_noise(rng):
    # A sup-Wald test has 80% power at about 3.6 standard errors of the difference in means.
    found = md.diagnose(5 * rng.standard_normal(200))
    assert found.detectable == pytest.approx(3.6 * 5 * 2 / 200**0.5, rel=0.25)


def test_the_band_of_a_constant_mean_allows_for_autocorrelation(rng):
    path = md.diagnose(designs.arma(rng, 1500, [0.6]), level=0.001).path.iloc[750]
    assert 1 < (path["const high"] - path["const"]) / (1.96 / 0.4 / 1500**0.5) < 2


def test_a_drifting_path_follows_the_truth_inside_its_band(rng):
    truth = 50 + 3 * np.sin(np.arange(300) / 30)
    found = md.diagnose(truth + rng.standard_normal(300))
    assert found.kind == "drift"
    assert (found.path["const"] - truth).abs().mean() < 0.3
    assert ((found.path["const low"] < truth) & (truth < found.path["const high"])).mean() > 0.85
    assert (found.path["const high"] - found.path["const low"]).median() < 2


def test_the_bootstraps_autoregression_is_freed_of_its_downward_bias(rng):
    samples = [md.diagnose(designs.arma(rng, 50, [0.7]))._cleaned.sample for _ in range(40)]
    fitted = np.mean([autoregression(own.residuals, own.lags)[0].sum() for own in samples])
    corrected = np.mean([Noise.fitted(own, own.residuals, rng).ar.sum() for own in samples])
    assert fitted + 0.04 < corrected < 0.75
