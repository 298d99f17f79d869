import numpy as np
import pytest

from macrodrift.methods.numerics.posterior import weighted_draws


def posterior_draws(loglike, starts, count):
    return weighted_draws(loglike, starts, count).evenly(count)


@pytest.mark.parametrize("k", [1, 3, 12])
def test_a_normal_likelihood_gives_the_textbook_posterior(rng, k):
    X = rng.standard_normal((40, k)) * np.logspace(1, -1, k)
    y = X @ rng.standard_normal(k) + rng.standard_normal(40)
    draws = posterior_draws(lambda b: -((y - b @ X.T) ** 2).sum(axis=1) / 2, np.zeros((1, k)), 128)
    cov = np.linalg.inv(X.T @ X + np.eye(k))
    scores = (draws - cov @ X.T @ y) / np.sqrt(np.diag(cov))
    assert scores.mean(axis=0) == pytest.approx(0, abs=0.25)
    assert scores.std(axis=0) == pytest.approx(1, abs=0.2)


def test_a_second_peak_keeps_its_share_and_a_failed_likelihood_gets_none():
    def loglike(points):
        x = points[:, 0]
        peaks = np.logaddexp(-18 * (x - 1) ** 2, np.log(3) - 18 * (x + 1) ** 2)
        return np.where(points[:, 1] > 1, np.nan, peaks)

    draws = posterior_draws(loglike, np.array([[1.0, 0.0]]), 128)
    assert (draws[:, 0] < 0).mean() == pytest.approx(0.75, abs=0.05)
    assert draws[:, 1].max() <= 1
