import designs
import numpy as np
import pandas as pd
import pytest

import macrodrift as md

TIME = np.arange(1, 361)


@pytest.mark.parametrize(
    ("file", "formula", "first", "since", "alarm", "there"),
    [
        ("durab", "y ~ lag", "1964", "1979-12", "2000-05", [5.076845, 4.937323]),
        (
            "german_m1",
            "dm ~ dy2 + dR + dR1 + dp + `ecm.res` + season",
            "1961",
            "1990Q2",
            "1992Q4",
            [1.099313, 0.976091],
        ),
    ],
)
def test_ols_cusum_is_that_of_strucchange(reference, file, formula, first, since, alarm, there):
    data = pd.read_csv(reference / f"{file}.csv", index_col=0, parse_dates=True).to_period()
    found = md.monitor(formula, data=data.loc[first:], since=since, method="ols-cusum")
    assert str(found.alarm) == alarm
    assert found.path.loc[found.alarm].tolist() == pytest.approx(there, abs=1e-5)


@pytest.mark.parametrize("method", ["robust", "ols-cusum"])
def test_later_data_never_move_an_earlier_alarm(rng, method):
    y = designs.arma(rng, 360, ()) + 2 * (TIME > 150)
    y[[30, 170]] = np.nan
    whole = md.monitor(y, since=120, method=method)
    assert 150 < whole.alarm < 200
    for end in (whole.alarm - 1, whole.alarm, 250):
        part = md.monitor(y[:end], since=120, method=method)
        pd.testing.assert_frame_equal(part.path, whole.path.iloc[: end - 120])
        assert part.alarm == (whole.alarm if end >= whole.alarm else None)


def test_units_and_sign_do_not_matter(rng):
    y = designs.arma(rng, 200)
    plain, moved = (md.monitor(own, since=120).path for own in (y, 1e6 - 50 * y))
    assert moved["detector"].to_numpy() == pytest.approx(plain["detector"], rel=1e-5)


def test_persistence_and_a_crash_fool_the_textbook_test_alone(rng):
    samples = [designs.arma(rng, 360, [0.8]) + designs.crash(360) for _ in range(25)]
    robust, textbook = (
        sum(md.monitor(y, since=120, method=method).alarm is not None for y in samples)
        for method in ("robust", "ols-cusum")
    )
    assert robust <= 3 and textbook >= 12


def test_a_change_in_a_slope_alone_is_seen(rng):
    x = rng.normal(size=360)
    assert (
        180
        < md.monitor(x * (1 + 1.5 * (TIME > 180)) + rng.normal(size=360), x, since=120).alarm
        < 260
    )


def test_an_unstable_or_short_history_is_named(rng):
    y = rng.normal(size=360) + 3 * (TIME > 60)
    assert "the history itself changed" in str(md.monitor(y, since=120))
    with pytest.raises(md.InputError, match="history up to"):
        md.monitor(y, since=10)


def test_the_boundary_rises_so_that_false_alarms_have_a_finite_sum(rng):
    squares = md.monitor(rng.normal(size=400), since=100).path["boundary"] ** 2
    # A normal tail falls as exp(−b²/2), which must beat 1/t.
    assert squares[400] - squares[200] > 2 * np.log(400 / 200)
