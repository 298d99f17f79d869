import numpy as np
import pytest
from designs import arma
from scipy.special import logsumexp

from macrodrift.methods.diagnosis import evidence as module
from macrodrift.methods.diagnosis.constancy import Sample


def left_over(y, X):
    return y - X @ np.linalg.lstsq(X, y, rcond=1e-10)[0]


def whole_sample_shapes(u):
    found = list(module._whole_sample_shapes(u[None], module.FEW_STEPS))
    return [shape for _, [shape], _ in found], [prior for *_, [prior] in found]


@pytest.mark.parametrize("dummy", [False, True])
def test_the_bayes_factor_is_that_of_one_regression_for_each_alternative(rng, dummy):
    n, p = 90, 2
    X = np.column_stack([np.ones(n), np.arange(n) > 55 if dummy else arma(rng, n)])
    y = arma(rng, n) + 4 * (np.arange(n) > 30)
    u = left_over(y, X)
    null = np.column_stack([X[p:], u[1:-1], u[:-2]])
    e, freedom, time = left_over(u[p:], null), n - p - 4, np.arange(n - p)
    edges, priors = np.rint((n - p) * module._SPANS), module._SPAN_PRIORS
    waves = module.waves(12, n - p) / np.sqrt(n - p)
    shapes, shape_priors = whole_sample_shapes(u[p:])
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
    found, ssr = np.ravel(Sample(y, np.ascontiguousarray(X.T), 2, 4).evidence(p)(p))
    assert found == pytest.approx(logsumexp(terms), abs=1e-8)
    assert ssr == pytest.approx(e @ e)


def test_fitted_steps_find_large_shifts_exactly(rng):
    means = np.repeat([0.0, 9.0, 3.0], [37, 22, 41])
    u = means + 0.1 * rng.standard_normal(100)
    shapes = whole_sample_shapes(u - u.mean())[0]
    assert [37, 59] in [
        (np.flatnonzero(abs(np.diff(shape)) > 1e-9) + 1).tolist() for shape in shapes
    ]


def test_the_first_fitted_step_is_that_of_least_squares(rng):
    u = 2 * (np.arange(60) > 40) + rng.standard_normal(60)
    sizes = range(module.SHORTEST, 61 - module.SHORTEST)
    best = min(sizes, key=lambda size: size * u[:size].var() + (60 - size) * u[size:].var())
    assert abs(np.diff(whole_sample_shapes(u - u.mean())[0][1])).argmax() + 1 == best
