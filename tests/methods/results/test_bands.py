import numpy as np
import pandas as pd
import pytest
from scipy.special import ndtr, softmax

import macrodrift as md
from macrodrift.methods.results.bands import Mixture, band_frame


@pytest.mark.parametrize("level", [0.01, 0.5, 0.95, 0.999999])
@pytest.mark.parametrize("by_date", [False, True])
def test_the_edges_cut_off_equal_tails(rng, level, by_date):
    means = rng.standard_t(2, (9, 40)) * np.logspace(-1, 2, 40)
    deviations = np.exp(2 * rng.standard_normal((9, 40)))
    weights = softmax(3 * rng.standard_normal((9, 40) if by_date else 9), axis=0)
    frame = band_frame(pd.RangeIndex(40), {"gap": Mixture(weights, means, deviations**2)}, level)
    assert list(frame) == ["gap", "gap low", "gap high"]
    centre, low, high = frame.to_numpy().T
    weights = weights.reshape(9, -1)
    assert centre == pytest.approx((weights * means).sum(axis=0))
    for distance in (low - means, means - high):
        tails = (weights * ndtr(distance / deviations)).sum(axis=0)
        assert tails == pytest.approx((1 - level) / 2, rel=1e-2)


def test_certain_values_gaps_and_failed_models():
    weights = np.array([0.9, 0.1, 0.0])
    means = np.array([[1.0, 2, np.nan], [5, 2, 0], [np.nan] * 3])
    low, high = Mixture(weights, means, 0 * means).interval(0.95)
    assert low == pytest.approx([1, 2, np.nan], abs=1e-5, nan_ok=True)
    assert high == pytest.approx([5, 2, np.nan], abs=1e-5, nan_ok=True)


def test_a_bad_level_and_clashing_names_are_refused():
    path = Mixture(np.ones(1), np.zeros((1, 2)), np.ones((1, 2)))
    with pytest.raises(md.InputError, match="level"):
        band_frame(pd.RangeIndex(2), {"x": path}, 95)
    with pytest.raises(md.InputError, match="Rename"):
        band_frame(pd.RangeIndex(2), {"x": path, "x low": path}, 0.95)
