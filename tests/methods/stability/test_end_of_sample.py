import numpy as np
import pytest
from designs import arma

import macrodrift as md


def by_the_paper(y, X, m):
    """Andrews (2003), Section 3, one window at a time."""
    n, d = len(y) - m, X.shape[1]
    u = y - X @ np.linalg.lstsq(X, y)[0]
    inverse = np.linalg.inv(
        np.mean([np.outer(u[j : j + m], u[j : j + m]) for j in range(n + 1)], 0)
    )

    def statistic(j, beta):
        x, errors = X[j : j + m], (y - X @ beta)[j : j + m]
        if m <= d:
            return errors @ inverse @ errors
        score = x.T @ inverse @ errors
        return score @ np.linalg.solve(x.T @ inverse @ x, score)

    earlier = []
    for j in range(n - m + 1):
        rows = [t for t in range(n) if not j <= t < j + int(np.ceil(m / 2))]
        earlier.append(statistic(j, np.linalg.lstsq(X[rows], y[rows])[0]))
    return statistic(n, np.linalg.lstsq(X, y)[0]), np.array(earlier)


@pytest.mark.parametrize("last", [1, 3, 5])
def test_the_statistic_and_its_pvalue_are_those_of_a_plain_loop(rng, last):
    X = rng.standard_normal((70, 2))
    y = X.sum(axis=1) + arma(rng, 70)
    statistic, earlier = by_the_paper(y, np.column_stack([np.ones(70), X]), last)
    test = md.end_of_sample_test(y, X, last=last)
    assert test.statistic == pytest.approx(statistic)
    assert test.pvalue == pytest.approx((1 + (earlier >= statistic).sum()) / (1 + len(earlier)))
    assert (earlier <= test.critical_values[0.1] + 1e-9).mean() == pytest.approx(0.9, abs=0.02)


def test_it_keeps_its_size_with_persistent_fat_tailed_errors_and_finds_a_late_shift(rng):
    samples = [arma(rng, 150, [0.7], shocks=rng.standard_t(4, 250)) for _ in range(200)]
    late = 8 * (np.arange(150) >= 146)
    assert np.mean([md.end_of_sample_test(y).pvalue < 0.05 for y in samples]) < 0.1
    assert np.mean([md.end_of_sample_test(y + late).pvalue < 0.05 for y in samples[:40]]) > 0.7


def test_too_few_earlier_windows_are_refused(rng):
    with pytest.raises(md.InputError, match="Too few observations"):
        md.end_of_sample_test(rng.standard_normal(40), last=12)
