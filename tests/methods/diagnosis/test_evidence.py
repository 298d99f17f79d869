import numpy as np
import pytest
from designs import arma
from scipy.special import logsumexp

from macrodrift.methods.diagnosis import evidence as module
from macrodrift.methods.diagnosis.constancy import Sample


def left_over(y, X):
    return y - X @ np.linalg.lstsq(X, y, rcond=1e-10)[0]


@pytest.mark.parametrize("dummy", [False, True])
def test_the_bayes_factor_is_that_of_one_regression_for_each_alternative(rng, dummy):
    n, p = 90, 2
    X = np.column_stack([np.ones(n), np.arange(n) > 55 if dummy else arma(rng, n)])
    y = arma(rng, n) + 4 * (np.arange(n) > 30)
    u = left_over(y, X)
    null = np.column_stack([X[p:], u[1:-1], u[:-2]])
    e, freedom, time = left_over(u[p:], null), n - p - 4, np.arange(n - p)
    edges, priors, waves = module.alternatives(n - p)
    shapes, shape_priors = module._whole_sample_shapes(u[p:])
    assert len(shapes) > 1
    terms = []
    spans = [(first <= time) & (time < end) for first, end in edges.T]
    for shape, prior in zip([*spans, *shapes], [*priors, *shape_priors], strict=True):
        wider = np.column_stack([null, X[p:] * shape[:, None]])
        share = 1 - (left_over(e, wider) ** 2).sum() / (e @ e)
        added = np.linalg.matrix_rank(wider) - 4
        terms.append(prior - added / 2 * np.log(31) - freedom / 2 * np.log(1 - share * 30 / 31))
    for lam in (20, 50):
        steps = left_over(waves.T * lam / (np.pi * np.arange(1, 13)), null)
        cov = np.eye(n - p) + steps @ steps.T
        fit = freedom * np.log(e @ np.linalg.solve(cov, e) / (e @ e))
        terms.append(np.log(module._WALK / 2) - (np.linalg.slogdet(cov)[1] + fit) / 2)
    found, ssr = Sample(y, np.ascontiguousarray(X.T), 2, 4).evidence(p, p)
    assert found == pytest.approx(logsumexp(terms), abs=1e-8)
    assert ssr == pytest.approx(e @ e)


def test_fitted_steps_find_large_shifts_exactly(rng):
    means = np.repeat([0.0, 9.0, 3.0], [37, 22, 41])
    u = means + 0.1 * rng.standard_normal(100)
    shapes = module._whole_sample_shapes(u - u.mean())[0]
    assert [37, 59] in [(np.flatnonzero(np.diff(shape)) + 1).tolist() for shape in shapes]


def test_the_best_split_of_a_stretch_is_that_of_least_squares(rng):
    u = 5 + rng.standard_normal(60)
    sums, own = np.append(0, u.cumsum()), u[10:50]
    falls = {
        10 + size: 40 * own.var() - size * own[:size].var() - (40 - size) * own[size:].var()
        for size in range(module.SHORTEST, 41 - module.SHORTEST)
    }
    best = max(falls, key=falls.get)
    assert module._best_split(sums, 10, 50) == pytest.approx((best, falls[best]))
