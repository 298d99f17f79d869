import numpy as np
import pandas as pd
import pytest
from scipy.stats import multivariate_normal

from macrodrift.methods.trend_cycle.grid_smoother import NAMES
from macrodrift.papers.pw05 import tables
from macrodrift.papers.pw05.designs import CALM_LIMIT, CALM_SHARE
from macrodrift.papers.pw05.slope import collapsed_fit, collapsed_loglike, on_the_grid
from macrodrift.replication.cells import Cells

DATES = pd.period_range("1960Q1", "1985Q4", freq="Q")


def test_with_one_regime_the_collapsed_likelihood_is_the_gaussian_one(rng):
    growth, steps = rng.normal(0.9, 0.5, len(DATES) - 1), np.arange(1, len(DATES))
    trend = pd.Series(np.append(0, growth.cumsum()), DATES)
    # The filter holds the first slope's variance at 1e-5 of that of growth.
    cov = (
        0.4**2 * np.eye(len(steps)) + 0.05**2 * np.minimum.outer(steps, steps) + 1e-5 * growth.var()
    )
    exact = multivariate_normal(np.full(len(steps), 0.95), cov).logpdf(growth)
    params = pd.Series([0.4, 0.05, 0.05, 0.9], NAMES)
    assert collapsed_loglike(trend, params, 0.95) == pytest.approx(exact, abs=1e-6)


def test_the_route_finds_a_step_within_the_papers_restrictions_and_across_a_gap(rng):
    truth = np.where(DATES.year < 1974, 1.0, 0.5)
    trend = pd.Series((truth + rng.normal(0, 0.1, len(DATES))).cumsum(), DATES)
    trend["1980Q1":"1980Q4"] = np.nan
    params = collapsed_fit(trend, 1.0)
    assert params["sigma_slope1"] <= CALM_LIMIT < params["sigma_slope2"]
    assert params["share_slope"] >= CALM_SHARE
    assert params["sigma_noise"] == pytest.approx(0.1, rel=0.2)
    assert on_the_grid(trend, params)[1][0.5].to_numpy() == pytest.approx(truth[1:], abs=0.07)
    assert collapsed_fit(trend, 1.0, share=0.95)["share_slope"] == pytest.approx(0.95)


def test_table7_scores_only_the_papers_route():
    step = pd.Series(np.where(DATES.year < 1974, 1.0, 0.6), DATES)
    slopes = pd.DataFrame(
        {"collapsed": step, "held": step + 1, "exact": np.linspace(1, 0, len(DATES))}
    )
    fits = pd.DataFrame(
        1.0, slopes.columns.rename("model"), [*NAMES, "loglike", "collapsed_loglike"]
    )
    table = tables.table7(fits.reset_index(), slopes, fits.iloc[:1].reset_index(), slopes)
    assert table[table["id"] != ""].set_index("id")["value"].to_dict() == {
        "pw05.slope.start": 1.0,
        "pw05.slope.after_1974": 0.6,
        "pw05.slope.end": 0.6,
    }
    assert Cells(table).row("step").tolist() == pytest.approx([100, 100, 800 / 103, 100])
