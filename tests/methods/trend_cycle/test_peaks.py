import numpy as np
import pytest
from scipy.signal import lfilter

import macrodrift as md
from macrodrift.data.catalogue import BUNDLED


def walk(seed, n=200):
    return np.cumsum(0.8 + np.random.default_rng(seed).normal(size=n))


@pytest.mark.parametrize("model", ["uc0", "ucur", "bn", "random_slope", "level", "mixture"])
def test_units_change_nothing_even_without_a_cycle(model):
    y = walk(3, 60)
    y[20] = np.nan
    plain, moved = (md.trend_cycle(z, model, starts=2) for z in (y, 50 + y / 137))
    terms = 59 - {"level": 0, "random_slope": 2}.get(model, 1)
    assert moved.loglike - terms * np.log(137) == pytest.approx(plain.loglike, abs=1e-6)
    assert 137 * moved.smoothed["cycle"].to_numpy() == pytest.approx(
        plain.smoothed["cycle"], abs=1e-4
    )
    assert moved.at_boundary == plain.at_boundary


def test_the_peak_at_the_edge_is_the_best_sinusoid_whatever_the_seed():
    y = walk(3)
    growth, time = np.diff(y), np.arange(199)

    def with_sinusoid(frequency, share):
        """The density of Δy as white noise plus a wave of random amplitude and phase."""
        wave = np.sqrt(share) * np.column_stack(
            [np.cos(frequency * time), np.sin(frequency * time)]
        )
        inner, columns = np.eye(2) + wave.T @ wave, np.column_stack([time**0, growth])
        moments = columns.T @ (columns - wave @ np.linalg.solve(inner, wave.T @ columns))
        variance = np.linalg.det(moments) / moments[0, 0] / 199
        return -0.5 * (199 * np.log(2 * np.pi * np.e * variance) + np.linalg.slogdet(inner)[1])

    rough = max(np.linspace(0.01, 3.13, 800), key=lambda frequency: with_sinusoid(frequency, 0.05))
    best = max(
        with_sinusoid(rough + shift, share)
        for shift in np.linspace(-0.004, 0.004, 21)
        for share in np.linspace(0.02, 0.1, 21)
    )
    for seed in (0, 1):
        fit = md.trend_cycle(y, starts=3, seed=seed)
        assert fit.loglike == pytest.approx(best, abs=0.005)
    assert fit.at_boundary == ("ar1", "ar2")
    assert fit.optima.loc[0, ["loglike", "starts"]].tolist() == [fit.loglike, 0]
    assert not fit.identified
    assert "The cycle is not identified" in fit.summary()


@pytest.mark.parametrize("seed", [4, 8])
def test_a_larger_model_never_fits_worse(seed):
    def loglike(model, **orders):
        return md.trend_cycle(walk(seed, 100), model, starts=3, **orders).loglike

    chain = [
        loglike("uc0", ar=1),
        loglike("uc0"),
        loglike("ucur"),
        loglike("bn"),
        loglike("bn", ar=3),
    ]
    assert np.diff(chain).min() > -2e-3


@pytest.mark.parametrize("model", ["uc0", "ucur", "bn", "random_slope", "mixture"])
def test_gdp_has_a_cycle_and_a_random_walk_has_none(model):
    gdp = 100 * np.log(md.read_series(BUNDLED / "us_gdp_2005.csv"))
    starts = 1 if model == "mixture" else 4
    assert md.trend_cycle(gdp, model, starts=starts).identified
    assert not md.trend_cycle(walk(0, 100), model, starts=starts).identified


def test_a_true_wave_is_identified_though_it_lies_on_the_edge():
    wave = 3 * np.sin(0.5 * np.arange(200))
    fit = md.trend_cycle(walk(0) + wave, starts=2)
    assert fit.identified
    assert np.abs(fit.smoothed["cycle"] - wave).max() < 0.5


def test_a_cycle_that_is_all_but_a_trend_is_not_identified():
    y = lfilter([1], [1, -1], walk(0) - 0.8 * np.arange(200))
    assert "cannot be told from the trend" in md.trend_cycle(y, "level", ar=1, starts=2).summary()
