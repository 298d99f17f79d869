import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.regression.rolling import RollingOLS

import macrodrift as md
from macrodrift.methods.numerics.least_squares import fit


def test_rolling_regression_equals_statsmodels_at_any_level(rng):
    y, X = rng.standard_normal(100), rng.standard_normal((100, 2))
    peer = RollingOLS(y, sm.add_constant(X), 24).fit()
    ours = md.rolling_regression(y + 1e6, X, window=24, step=12)
    assert ours.params.index.tolist() == list(range(24, 101, 12))
    assert ours.params.to_numpy() - [1e6, 0, 0] == pytest.approx(peer.params[23::12], abs=1e-8)
    assert ours.std_errors.to_numpy() == pytest.approx(peer.bse[23::12])


def test_what_a_window_cannot_determine_is_blank(rng):
    y, X = rng.standard_normal(100), rng.standard_normal((100, 2))
    X[:40, 1], y[70] = 0.0, np.nan
    params = md.rolling_regression(y, X, window=24).params
    assert params.loc[30].isna().tolist() == [False, False, True]
    assert params.loc[41:].notna().all().all()


@given(st.integers(0, 10**6), st.integers(5, 60), st.integers(1, 70))
def test_each_window_equals_its_own_fit_with_gaps_a_dummy_and_an_outlier(seed, window, step):
    rng = np.random.default_rng(seed)
    X = np.column_stack([np.ones(60), 1e4 + np.arange(60), np.arange(60) > 25])
    y = np.where(rng.random(60) < 0.2, np.nan, rng.standard_normal(60))
    y[0] = 1e12
    ours = md.rolling_regression(y, X[:, 1:], window=window, step=step)
    for end in ours.params.index[1:]:
        rows = [t for t in range(end - window, end) if not np.isnan(y[t])]
        own = fit(y[rows], X[rows]) if len(rows) > 3 else None
        expected = [*own.coefficients, *own.std_errors] if own else [np.nan] * 6
        found = [*ours.params.loc[end], *ours.std_errors.loc[end]]
        assert found == pytest.approx(expected, rel=1e-7, abs=1e-9, nan_ok=True)


def test_long_windows_keep_their_accuracy(rng):
    x = 1e3 + rng.standard_normal(200_000)
    y = 1e6 + 2 * x + rng.standard_normal(200_000)
    ours = md.rolling_regression(y, x, window=50_000)
    for end in (50_000, 123_457, 200_000):
        peer = sm.OLS(y[end - 50_000 : end], sm.add_constant(x[end - 50_000 : end]))
        peer = peer.fit(method="qr")
        assert ours.params.loc[end].tolist() == pytest.approx(peer.params, rel=1e-8)
        assert ours.std_errors.loc[end].tolist() == pytest.approx(peer.bse, rel=1e-8)


def test_too_much_work_is_refused(rng):
    with pytest.raises(md.InputError, match="larger step"):
        md.rolling_regression(rng.standard_normal(12_000), rng.random((12_000, 120)), window=3000)
