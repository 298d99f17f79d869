import numpy as np
import pytest
from scipy.signal import lfilter
from statsmodels.tsa.ar_model import AutoReg
from statsmodels.tsa.arima_process import arma_acovf, arma_pacf

from macrodrift.methods.numerics import autoregression as core

AR = np.array([[0.5, 0.3, -0.2], [1.2, -0.5, 0.0], [0.0, 0.0, 0.0]])
SHOCKS = np.random.default_rng(0).normal(size=(3, 200))
SERIES = np.array([lfilter([1], [1, *-ar], e) for ar, e in zip(AR, SHOCKS, strict=True)])


def test_simulating_and_filtering_undo_each_other():
    assert core.simulated(SHOCKS, AR) == pytest.approx(SERIES)
    assert core.simulated(SHOCKS[0], AR[0]) == pytest.approx(SERIES[0])
    assert core.filtered(SERIES, AR) == pytest.approx(SHOCKS[:, 3:])
    assert core.simulated(SHOCKS[:, 3:], AR, SERIES[:, :3]) == pytest.approx(SERIES)


def test_fits_are_those_of_statsmodels():
    ar, innovations = core.autoregression(SERIES, 2)
    for i, series in enumerate(SERIES):
        other = AutoReg(series, 2, trend="n").fit()
        assert ar[i] == pytest.approx(other.params)
        assert innovations[i] == pytest.approx(other.resid)


def test_a_gap_costs_only_the_dates_that_need_it():
    series = SERIES[0].copy()
    series[50] = np.nan
    ar, innovations = core.autoregression(series, 1)
    now, before = np.delete(series[1:], [49, 50]), np.delete(series[:-1], [49, 50])
    assert ar == pytest.approx([now @ before / (before @ before)])
    assert np.flatnonzero(np.isnan(innovations)).tolist() == [49, 50]


def test_a_series_that_repeats_itself_is_no_error():
    for series in np.zeros(40), np.tile([1.0, -1.0], 20):
        assert core.autoregression(series, 3)[1] == pytest.approx(0, abs=1e-9)


def test_order_zero_changes_nothing():
    ar, innovations = core.autoregression(SERIES, 0)
    assert (innovations == SERIES).all()
    assert (core.simulated(SHOCKS, core.stationary(ar)) == SHOCKS).all()
    assert core.covariance_matrix(ar[0], 2)[0].tolist() == [1, 0]


def test_partials_and_autocovariances_are_those_of_statsmodels():
    partials = np.array([arma_pacf([1, *-ar], [1], 4)[1:] for ar in AR])
    assert core.to_partials(AR) == pytest.approx(partials)
    assert core.from_partials(partials) == pytest.approx(AR)
    expected = [arma_acovf([1, *-ar], [1], 9) for ar in AR]
    assert core.covariance_matrix(AR, 9)[:, 0] == pytest.approx(np.array(expected))


def test_only_explosive_roots_are_shrunk():
    explosive, calm = core.stationary(np.array([[1.6, -0.55], [1.2, -0.5]]))
    assert np.sort(np.roots([1, *-explosive])) == pytest.approx([0.5 * 0.999 / 1.1, 0.999])
    assert calm.tolist() == [1.2, -0.5]
