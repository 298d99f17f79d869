import designs
import numpy as np
import pandas as pd
import pytest

import macrodrift as md

TIME = np.arange(1, 161)


def text(found):
    return " ".join(found.summary().split())


def test_the_path_does_not_depend_on_the_verdict(rng):
    y = designs.arma(rng, 160) + 0.9 * (TIME > 80)
    strict, lenient = md.diagnose(y, level=0.001), md.diagnose(y, level=0.45)
    assert (strict.changed, lenient.changed) == (False, True)
    pd.testing.assert_frame_equal(strict.path, lenient.path)


def test_the_band_covers_slow_drift_that_the_test_mostly_misses(rng):
    truths = [designs.walk(rng, 120, 8) / 0.6 for _ in range(40)]
    ends = [md.diagnose(truth + designs.arma(rng, 120)).path.iloc[-1] for truth in truths]
    covered = [low < truth[-1] < high for truth, (_, low, high) in zip(truths, ends, strict=True)]
    assert np.mean(covered) > 0.8


def test_units_and_offsets_carry_through_and_bands_nest(rng):
    y, x = designs.moving_slope(rng, 160)
    found, moved = md.diagnose(y, x), md.diagnose(1e4 * y + 7e5, x)
    np.testing.assert_allclose(
        moved.path.filter(like="x1") / 1e4, found.path.filter(like="x1"), atol=0.05
    )
    assert (found.bands(0.5)["x1 high"] < found.path["x1 high"]).all()


def test_a_change_is_the_difference_of_the_path_and_covers_a_break(rng):
    found = md.diagnose(designs.quarterly(designs.arma(rng, 160) + 3 * (TIME > 80)))
    [(change, low, high)] = found.change("1905Q1", "1935Q1").to_numpy()
    assert change == pytest.approx(found.path["const"]["1935Q1"] - found.path["const"]["1905Q1"])
    assert 1 < low < 3 < high < 5
    with pytest.raises(md.InputError, match="end '1990Q1' is not in the sample"):
        found.change(end="1990Q1")


def test_forecasts_follow_the_autoregression_and_the_seasons(rng):
    seasons = np.resize([3.0, 0, -3, 0], 400)
    errors = designs.arma(rng, 400, [0.7])
    ahead = md.diagnose(designs.quarterly(10 + seasons + errors)).forecast(4)
    steps = np.arange(1, 5)
    assert ahead["mean"].tolist() == pytest.approx(
        10 + seasons[:4] + 0.7**steps * errors[-1], abs=0.5
    )
    assert ahead["se"].tolist() == pytest.approx(np.sqrt(np.cumsum(0.49 ** (steps - 1))), rel=0.2)


def test_output_that_a_crash_lost_for_good_is_part_of_average_growth(rng):
    y = 2 + 1.4 * rng.standard_normal(84)
    y[57:60] = -19, -66, 41
    found = md.diagnose(y)
    assert found.outliers == [58, 59, 60]
    assert found.path["const"].mean() == pytest.approx(y.mean(), abs=0.01)


def test_a_wrong_entry_is_no_part_of_the_average(rng):
    y = np.where(TIME == 70, 9999.0, rng.standard_normal(160))
    assert md.diagnose(y).path["const"].abs().max() < 0.5


def test_a_short_recession_is_an_episode_and_intervals_do_not_cross(rng):
    y = rng.standard_normal(160) - 4 * (abs(TIME - 80) <= 3)
    found = md.diagnose(y)
    assert "A short episode, 77 to 83," in text(found)
    assert found.path["const"].min() > -1
    first, second = found.intervals().to_numpy()
    assert first[2] < second[1] and first[1] <= second[0]


def test_a_test_without_power_says_that_the_data_cannot_tell(rng):
    assert text(md.diagnose(rng.standard_normal(160))).startswith("There is no clear change")
    assert text(md.diagnose(designs.arma(rng, 120, [0.85]))).startswith("The data cannot tell")


def test_many_large_shifts_are_a_change(rng):
    y = np.repeat(np.tile([0, 5.5], 6), 20) + rng.standard_normal(240)
    assert len(md.diagnose(y).breaks) == 11


def test_a_random_walk_is_flagged_when_its_steps_shrink(rng):
    sizes = np.repeat([4.0, 1.0], [50, 150])
    walks = np.cumsum(sizes * rng.standard_normal((20, 200)), axis=1)
    assert np.mean([md.diagnose(walk).near_unit_root for walk in walks]) >= 0.85


def test_persistent_errors_are_named_as_a_rival_but_not_beside_a_plain_break(rng):
    found = [md.diagnose(designs.arma(rng, 200, [0.9], [-0.6])) for _ in range(12)]
    alarms = [text(own) for own in found if own.changed and not own.near_unit_root]
    assert np.mean(["very persistent part" in alarm for alarm in alarms]) > 0.7
    assert "persistent" not in text(md.diagnose(designs.arma(rng, 160) + 4 * (TIME > 80)))


def test_the_coefficient_on_a_lag_of_y_is_near_that_of_least_squares(rng):
    series = [designs.arma(rng, 300, [0.9]) for _ in range(6)]
    gaps = [
        md.diagnose(y[1:], y[:-1]).path["x1"].mean() - np.polyfit(y[:-1], y[1:], 1)[0]
        for y in series
    ]
    assert abs(np.mean(gaps)) < 0.06


def test_a_forecast_widens_after_an_outlier_and_is_refused_for_a_trend(rng):
    y = designs.arma(rng, 160, [0.8])
    [(_, _, lower, upper)] = md.diagnose(y + 30 * (TIME == 160)).forecast().to_numpy()
    assert lower < 0 < 30 < upper
    with pytest.raises(md.InputError, match="has a trend"):
        md.diagnose(y.cumsum() + 20 * TIME).forecast()


def test_a_jump_at_the_very_end_is_named_beside_where_the_mean_stands():
    y = np.random.default_rng(0).normal(size=120)
    assert "out of date" not in " ".join(md.diagnose(y).summary().split())
    y[-4:] += 10
    assert "out of date" in " ".join(md.diagnose(y).summary().partition("\n\n")[0].split())


def test_a_turbulent_spell_is_not_given_a_break_date(mirror):
    ratio = md.read_table(mirror / "fred_md_2026_06.csv", transform=True)[["S&P PE ratio"]].dropna()
    text = md.diagnose(ratio).summary()
    assert "turbulent spell" in text and "interval" not in text
    assert md.survey(ratio).table.iloc[0][["temporary", "breaks"]].tolist() == [True, []]


def test_a_forecast_widens_with_further_drift_as_the_local_levels_does():
    rng = np.random.default_rng(3)
    y = 0.25 * rng.normal(size=300).cumsum() + rng.normal(size=300)
    ours, theirs = (
        np.diff(f.forecast(100)["se"].iloc[[19, 99]] ** 2)
        for f in (md.diagnose(y), md.local_level(y))
    )
    assert 0.4 < ours / theirs < 2.5
