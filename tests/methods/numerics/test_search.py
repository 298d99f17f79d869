import numpy as np
import pytest
from scipy.optimize import lsq_linear, rosen

from macrodrift.methods.numerics.search import hessian_errors, maximize, tally


def test_every_start_climbs_a_curved_ridge():
    starts = np.random.default_rng(0).normal(size=(50, 3))
    found = maximize(lambda x, _: -rosen(x.T), starts)
    assert found.converged.all()
    assert found.points == pytest.approx(np.ones((50, 3)), abs=1e-3)


def test_bounded_problems_side_by_side_match_bounded_least_squares():
    rng = np.random.default_rng(1)
    X = rng.normal(size=(200, 30, 5)) + 2 * rng.normal(size=(200, 30, 1))
    y = 4 * rng.normal(size=(200, 30))

    def loglike(points, origins):
        return -((y[origins] - np.einsum("rtk,rk->rt", X[origins], points)) ** 2).sum(axis=1) / 2

    found = maximize(loglike, rng.random((200, 5)), [(0, 1)] * 5)
    exact = np.array([lsq_linear(a, b, (0, 1), "bvls").x for a, b in zip(X, y, strict=True)])
    assert found.converged.all()
    assert found.points == pytest.approx(exact, abs=1e-4)
    assert ((found.points == 0) == (exact < 1e-12)).all()


def test_equal_bounds_hold_a_parameter_of_one_start():
    bounds = [[(-9, 9), (-9, 9)], [(2, 2), (-9, 9)]]
    found = maximize(lambda x, _: -rosen(x.T), np.zeros((2, 2)), bounds)
    assert found.points == pytest.approx(np.array([[1, 1], [2, 4]]), abs=1e-3)


def test_each_peak_is_kept_and_a_breakdown_is_not_one():
    def loglike(points, _):
        x = points[:, 0]
        return np.where(x > 1.2, np.nan, -((x**2 - 1) ** 2) - 0.1 * x)

    found = maximize(loglike, np.array([[-2.0], [-0.5], [0.5], [3.0]]))
    assert found.converged.tolist() == [True, True, True, False]
    assert found.loglikes[-1] == -np.inf
    peaks = tally(found, lambda point: {"x": point[0]})
    assert peaks["starts"].tolist() == [2, 1]
    assert peaks["x"].to_numpy() == pytest.approx(np.sort(np.roots([4, 0, -4, 0.1]))[::2], abs=1e-4)


def test_errors_are_conditional_on_the_parameters_that_are_held():
    information = np.array([[4.0, 1, 1], [1, 3, 0], [1, 0, 2]])
    free = np.array([True, False, True])
    errors = hessian_errors(
        lambda x: -(x @ information * x).sum(axis=1) / 2, np.zeros(3), free, np.array([0.1, 1, 2])
    )
    assert errors[free] == pytest.approx(np.sqrt([2 / 7, 4 / 7]))
    assert np.isnan(errors[1])


def test_a_search_ends_on_the_same_bits_alone_as_in_a_batch():
    def loglike(points, _):
        return -sum((points[:, i] - np.sin(points[:, i - 1])) ** 2 for i in range(11))

    starts = np.random.default_rng(2).normal(size=(3, 11))
    together = maximize(loglike, starts, [(-1, 2)] * 11, rounds=15).points
    assert (maximize(loglike, starts[:1], [(-1, 2)] * 11, rounds=15).points == together[0]).all()
