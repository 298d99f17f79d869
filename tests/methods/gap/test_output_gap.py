import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

import macrodrift as md
from macrodrift.methods.gap.models import Models

pytestmark = pytest.mark.xdist_group("output gap")


@pytest.fixture(scope="module")
def level():
    return 100 * np.log(md.datasets.load("us_gdp")).loc["1980":]


@pytest.fixture(scope="module")
def found(level):
    return md.output_gap(level)


@pytest.mark.filterwarnings("ignore:::statsmodels")
def test_one_model_agrees_with_statsmodels(level):
    y = level[:"2019"].to_numpy()
    passed = (models := Models(y, 4))._filter(np.zeros((1, 7)))
    noise, transition, shocks = (
        passed.model.noise,
        passed.model.transition[0],
        passed.model.shocks[0],
    )
    theirs = sm.tsa.UnobservedComponents(y, "lltrend", autoregressive=2, use_exact_diffuse=True)
    smoothed = theirs.smooth([noise.item(), *shocks.diagonal()[:3], *transition[2, 2:4]])
    mean, variance = passed.smoothed(np.eye(1, 5))
    assert not models.crises.any()
    assert mean.ravel() + models._line == pytest.approx(smoothed.level.smoothed, abs=1e-3)
    assert variance.ravel()[2:] == pytest.approx(smoothed.level.smoothed_cov[2:], rel=1e-3)


def test_recessions_show_and_2020_does_not_move_the_trend(found, level):
    path = found.path
    assert list(map(str, found.crises)) == ["2020Q2", "2020Q3"]
    assert path.loc["1982Q4", "gap high"] < 0
    assert path.loc["2009Q2", "gap"] < path.loc["2007Q4", "gap"] - 3
    assert path.loc["2020Q2", "gap"] < -7
    assert np.ptp(path.loc["2018":"2023", "trend_growth"]) < 0.3
    assert (path["gap"] + path["trend"]).tolist() == pytest.approx(level.tolist())


@pytest.mark.parametrize("end", ["2009Q2", "2020Q2"])
def test_real_time_is_what_the_data_to_that_date_gave(found, level, end):
    then = md.output_gap(level[:end]).path.iloc[-1, :6]
    assert found.real_time.loc[end].iloc[:6].tolist() == pytest.approx(then.tolist(), abs=0.6)
    assert found.real_time.loc["1982"].isna().all(axis=None)


def test_the_rivals_are_the_textbook_ones(found, level):
    rivals = found.by_method
    assert rivals["hodrick_prescott"].tolist() == pytest.approx(
        sm.tsa.filters.hpfilter(level)[0].tolist()
    )
    X = sm.add_constant(pd.concat([level.shift(lag) for lag in range(8, 12)], axis=1))
    expected = sm.OLS(level, X, missing="drop").fit().resid
    assert rivals["hamilton"].dropna().tolist() == pytest.approx(expected.tolist(), abs=1e-6)
    assert rivals["beveridge_nelson"].notna().all()


def test_a_trend_line_and_the_units_do_not_matter(found, level):
    moved = md.output_gap(2 * level + 3 * np.arange(len(level)) - 50).path
    np.testing.assert_allclose(moved["gap"] / 2, found.path["gap"], atol=0.15)
    np.testing.assert_allclose(
        (moved["trend_growth"] - 12) / 2, found.path["trend_growth"], atol=0.05
    )


def test_annual_data_and_gaps_give_much_the_same(found, level):
    annual = md.output_gap(level[:"2025"].groupby(lambda quarter: quarter.year).mean())
    means = found.path["gap"][:"2025"].groupby(lambda quarter: quarter.year).mean()
    assert annual.path["gap"].corr(means) > 0.9
    gapped = md.output_gap(level.mask(level.index.year.isin([1980, 2000]))).path
    assert gapped["gap"].isna().sum() == 4
    assert gapped["gap"].corr(found.path["gap"]) > 0.95


def test_the_summary_gives_the_last_gap_and_doubts_other_series(found, level):
    assert f"The gap is {found.path['gap'].iloc[-1]:z.1f}%" in str(found)
    assert "Caution" not in str(found)
    assert len(found.plot().axes) == 2
    assert "100 times the log of output" in str(md.output_gap(level / 100))
    assert "a growth rate" in str(md.output_gap(4 * level.diff()))
    assert "seasons" in str(md.output_gap(level + np.resize([2, 0, -2, 0], len(level))))


@pytest.mark.parametrize(
    ("level", "cause"),
    [
        (np.arange(60.0), "straight line"),
        (np.arange(20.0) ** 2, "Too few observations"),
        (
            pd.Series(np.arange(60.0) ** 2, pd.date_range("2000", periods=60)),
            "annual, quarterly or monthly",
        ),
    ],
)
def test_what_has_no_gap_is_refused(level, cause):
    with pytest.raises(md.InputError, match=cause):
        md.output_gap(level)


def test_a_lasting_jump_goes_into_the_trend(found, level):
    jumped = md.output_gap(level + 20 * (level.index >= "1996Q1")).path
    assert (jumped["gap"] - found.path["gap"]).abs().max() < 2


def test_an_index_that_was_not_logged_gets_a_caution():
    gdp = md.datasets.load("us_gdp").loc["1990":]
    assert "an index" in md.output_gap(100 * gdp / gdp.loc["2015"].mean()).summary()
    assert "an index" not in md.output_gap(100 * np.log(gdp)).summary()


def test_trend_growth_is_the_state_per_year_in_its_mean_and_in_its_spread():
    models = Models(np.random.default_rng(0).normal(0.5, 1, 60).cumsum(), 4)
    ones = np.ones((2, 60, 3))
    growth = models._paths(ones, ones, ones[:, :1, 0])["trend_growth"]
    assert growth.means == pytest.approx(4 * (1 + np.diff(models._line)[0]))
    assert np.sqrt(growth.variances) == pytest.approx(4)
