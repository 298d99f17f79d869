import numpy as np
import pandas as pd
import pytest
from oracles import gls_ssr, walk_cov

from macrodrift.methods.simulation.streams import normals
from macrodrift.papers.sw98.design import MLE_GRID, MLE_LAMBDAS, NOBS
from macrodrift.papers.sw98.estimates import published_statistics
from macrodrift.papers.sw98.simulations import QuadraticForms, simulate
from macrodrift.replication.counts import add_shards
from macrodrift.replication.lookups import TESTS, correct_statistics


def test_the_mles_in_the_cosine_basis_equal_dense_likelihoods():
    draws = normals(5, "test", range(1), 2, NOBS)
    y = draws[0, 0] + 20 / NOBS * draws[0, 1].cumsum()
    ones = np.ones((NOBS, 1))
    chosen = QuadraticForms(draws).mle_counts()[:, MLE_LAMBDAS.index(20)].argmax(axis=1)

    def deviances(lam):
        cov = np.eye(NOBS) + (lam / NOBS) ** 2 * walk_cov(NOBS)
        log_det = np.linalg.slogdet(cov)[1]
        log_ssr = np.log(gls_ssr(y, ones, cov))
        level = np.log(np.linalg.solve(cov, ones).sum())
        return log_det + NOBS * log_ssr, log_det + level + (NOBS - 1) * log_ssr

    for which, index in enumerate(chosen):
        assert np.argmin([deviances(lam)[which] for lam in MLE_GRID[index - 1 : index + 2]]) == 1


def test_the_number_of_shards_changes_no_count():
    split = add_shards(pd.concat([simulate(7, 300, 3, shard) for shard in (1, 2, 3)]))
    pd.testing.assert_frame_equal(split, add_shards(simulate(7, 300, 1, 1)))


def test_table_4_needs_the_slip(mirror):
    y = np.loadtxt(mirror / "sw98_gdp_growth.txt")
    assert published_statistics(y, 4)["QLR"] == pytest.approx(3.3105, abs=1e-4)
    assert correct_statistics(y, 4)["QLR"] == pytest.approx(3.2363, abs=1e-4)


def test_a_constant_in_the_autoregression_changes_no_statistic_visibly(mirror):
    y = np.loadtxt(mirror / "sw98_gdp_growth.txt")
    lags = np.lib.stride_tricks.sliding_window_view(y, 5)[:, ::-1]
    slopes = np.linalg.lstsq(np.column_stack([lags[:, 1:], np.ones(191)]), lags[:, 0])[0][:4]
    with_constant = correct_statistics(lags[:, 0] - lags[:, 1:] @ slopes, 0)
    without = correct_statistics(y, 4)
    assert max(abs(with_constant[test] - without[test]) for test in TESTS) < 0.001
