import numpy as np
import pytest
from designs import arma
from scipy.special import softmax
from scipy.stats import norm

from macrodrift.methods.diagnosis.constancy import Sample
from macrodrift.methods.diagnosis.description import Description
from macrodrift.methods.diagnosis.persistence import _TREND_SHARE, trend_pvalue


def test_the_band_of_a_drifting_mean_is_that_of_draws_from_its_posterior(rng):
    y = arma(rng, 80) + 0.3 * rng.standard_normal(80).cumsum()
    described = Description(y, np.ones((80, 1)), 1, np.ones(80))
    drift, shapes = described._drift, np.vstack([np.ones(80), described._waves])
    counts = rng.multinomial(60_000, softmax(drift.log_evidence.ravel()))
    draws = np.vstack(
        [
            rng.multivariate_normal(
                drift.mean[at], np.linalg.inv(drift.precision[at]) * drift.error_variance[at], count
            )
            for at, count in zip(np.ndindex(drift.log_evidence.shape), counts, strict=True)
        ]
    )
    paths = y.std() * draws @ shapes
    assert described.drifting_path().variance[:, 0] == pytest.approx(paths.var(axis=0), rel=0.03)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_trend_test_is_two_sided(rng, sign):
    steps = rng.standard_normal(2000)
    steps = (steps - steps.mean()) / steps.std() + sign * 3 / np.sqrt(2000)
    sample = Sample(steps.cumsum(), np.ones((1, 2000)), 1, 2)
    assert trend_pvalue(sample) * _TREND_SHARE == pytest.approx(2 * norm.sf(3), rel=0.35)
