import numpy as np
import pytest
from oracles import autoregression

from macrodrift.methods.results.independence import dependence_caveat

TIME = np.arange(200)
INDEPENDENT = {
    "normal": lambda e: e,
    "falling variance": lambda e: e * np.where(TIME < 50, 4, 1),
    "crash and rebound": lambda e: e - 15 * (TIME == 150) + 15 * (TIME == 151),
    "gaps": lambda e: np.where(TIME % 7 == 0, np.nan, e),
}


@pytest.mark.parametrize("kind", INDEPENDENT)
def test_independent_errors_rarely_get_a_caveat(rng, kind):
    samples = map(INDEPENDENT[kind], rng.standard_normal((400, 200)))
    assert np.mean([bool(dependence_caveat(e)) for e in samples]) <= 0.02


def test_autocorrelation_and_seasons_get_one(rng):
    assert np.mean([bool(dependence_caveat(autoregression(rng, 200, 0.4))) for _ in TIME]) > 0.95
    seasonal = rng.standard_normal(200) + np.resize(2 * rng.standard_normal(12), 200)
    [line] = dependence_caveat(1e-200 * seasonal, "ar=12")
    assert "at lag 12" in line and "Try ar=12, or md.diagnose" in line


@pytest.mark.parametrize("residuals", [[], [1.0, 2.0], np.zeros(50), np.full(50, np.nan)])
def test_residuals_that_say_nothing_get_none(residuals):
    assert dependence_caveat(residuals) == ()
