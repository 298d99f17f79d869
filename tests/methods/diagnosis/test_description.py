import numpy as np
import pytest
from designs import arma
from scipy.linalg import toeplitz
from scipy.stats import norm
from statsmodels.tsa.arima_process import arma_acovf

from macrodrift.methods.diagnosis.constancy import Sample
from macrodrift.methods.diagnosis.description import Description
from macrodrift.methods.diagnosis.evidence import waves
from macrodrift.methods.diagnosis.persistence import _TREND_SHARE, trend_pvalue


def test_the_evidence_for_drift_is_a_dense_marginal_likelihood(rng):
    n, deviations = 50, np.array([[0.5, 0.3, 0.1]])
    y = arma(rng, n) + 0.3 * rng.standard_normal(n).cumsum()
    described = Description(y, np.ones((n, 1)), np.arange(n), 2, weighted=False)
    found, own = described.along(waves(3, n), deviations)
    expected = []
    for ar, information in zip(described.filters, own.ravel(), strict=True):
        shapes = deviations.T * waves(3, n)
        cov = toeplitz(arma_acovf([1, *-ar], [1], n)) + shapes.T @ shapes / information
        precision = np.linalg.inv(cov)
        errors = y - precision.sum(axis=0) @ y / precision.sum()
        fit = (n - 1) * np.log(errors @ precision @ errors)
        expected.append(
            -(np.linalg.slogdet(cov)[1] + np.log(precision.sum() / (n * information)) + fit) / 2
        )
    assert found.log_evidence.ravel() + np.log(8) == pytest.approx(expected)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_trend_test_is_two_sided(rng, sign):
    steps = rng.standard_normal(2000)
    steps = (steps - steps.mean()) / steps.std() + sign * 3 / np.sqrt(2000)
    sample = Sample(steps.cumsum(), np.ones((1, 2000)), 1, 2)
    assert trend_pvalue(sample) * _TREND_SHARE == pytest.approx(2 * norm.sf(3), rel=0.35)
