from functools import partial

import numpy as np
import pytest
import statsmodels.api as sm
from scipy.signal import lfilter

import macrodrift as md


class Peer(sm.tsa.statespace.MLEModel):
    def __init__(self, y, X):
        super().__init__(y, X.shape[1], initialization="diffuse")
        self["design"] = X.T[None]
        self["transition"] = np.eye(2)
        self["selection"] = np.eye(2)

    def update(self, params, **options):
        params = super().update(params, **options)
        self["state_cov"] = np.diag(params[:2] ** 2)
        self["obs_cov", 0, 0] = params[2] ** 2


def test_everything_equals_statsmodels(rng):
    x = 3 + rng.standard_normal(150)
    y = (
        0.5 * rng.standard_normal(150).cumsum()
        + x * 0.2 * rng.standard_normal(150).cumsum()
        + rng.standard_normal(150)
    )
    y[[40, 41]] = np.nan
    fit, peer = md.tvp_regression(y, x), Peer(y, sm.add_constant(x))
    result = peer.smooth(fit.params.to_numpy(), cov_type="approx")
    assert fit.loglike == pytest.approx(result.llf + np.log(2 * np.pi), abs=1e-8)
    assert peer.fit([0.3, 0.3, 1.0], disp=False).llf <= result.llf + 1e-6
    assert fit.std_errors.to_numpy() == pytest.approx(result.bse, rel=1e-2)
    assert fit.filtered.iloc[0].isna().all()
    assert fit.filtered.to_numpy()[1:] == pytest.approx(result.filtered_state.T[1:])
    assert fit.smoothed.to_numpy() == pytest.approx(result.smoothed_state.T)
    assert fit.smoothed_se["x1"].to_numpy()[2:] ** 2 == pytest.approx(
        result.smoothed_state_cov[1, 1, 2:]
    )
    model = fit._posterior.model
    errors, variances = model.filter(fit._peak).forecast_errors()
    sigma = fit.params["sigma_error"]
    errors, variances = errors * model.data.unit / sigma, variances * sigma**2
    seen = ~np.isnan(y) & (np.arange(150) >= 2)
    assert errors[seen] == pytest.approx(result.standardized_forecasts_error[0, seen])
    assert variances[seen] == pytest.approx(result.forecasts_error_cov[0, 0, seen])
    shocks = np.vstack(
        [result.smoothed_state_disturbance, result.smoothed_measurement_disturbance]
    ).T
    assert fit.disturbances.to_numpy() == pytest.approx(shocks, abs=1e-8)
    variances = (
        result.smoothed_state_disturbance_cov[1, 1],
        result.smoothed_measurement_disturbance_cov[0, 0],
    )
    assert fit.disturbances_se[["x1", "error"]].to_numpy()[2:] ** 2 == pytest.approx(
        np.transpose(variances)[2:]
    )


def test_the_nile_at_any_level_gives_the_textbook_variances():
    fit = md.tvp_regression(sm.datasets.nile.load().data["volume"] + 1e9)
    assert fit.params.to_numpy() ** 2 == pytest.approx([1469.1, 15099], rel=1e-3)


def test_a_coefficient_can_be_held_constant(rng):
    x = rng.standard_normal(100)
    fit = md.tvp_regression(
        x * np.linspace(0, 3, 100) + rng.standard_normal(100), x, drifting=["x1"]
    )
    assert fit.params.index.tolist() == ["sigma_x1", "sigma_error"]
    assert np.ptp(fit.smoothed["const"]) < 1e-9 < 2 < np.ptp(fit.smoothed["x1"])
    with pytest.raises(md.InputError, match="some of const, x1"):
        md.tvp_regression(x**2, x, drifting=["slope"])


def test_a_pure_random_walk_is_flagged_as_having_no_noise():
    walk = np.random.default_rng(0).standard_normal(150).cumsum()
    for fit in (md.tvp_regression(walk), md.local_level(walk)):
        assert fit.at_boundary == ("sigma_error",)
        assert np.isnan(fit.std_errors["sigma_error"])


def test_offsets_and_units_carry_through_every_output(rng):
    X = np.column_stack([rng.standard_normal(120), np.arange(120) >= 30])
    y = X @ [0.5, 1] + 0.3 * rng.standard_normal(120).cumsum() + rng.standard_normal(120)
    plain = md.tvp_regression(y, X, drifting=["const"])
    moved = md.tvp_regression(1e12 + 1e3 * y, X * [1, 1e-9] + [1e9, 0], drifting=["const"])
    close = partial(pytest.approx, rel=1e-4, abs=1e-4, nan_ok=True)
    assert moved.loglike + 117 * np.log(1e3) + np.log(1e-9) == pytest.approx(
        plain.loglike, abs=1e-4
    )
    for name in ("params", "std_errors", "disturbances", "disturbances_se"):
        assert getattr(moved, name).to_numpy() / 1e3 == close(getattr(plain, name).to_numpy())
    for name in ("filtered", "filtered_se", "smoothed", "smoothed_se"):
        slopes = getattr(moved, name).to_numpy()[:, 1:] / [1e3, 1e12]
        assert slopes == close(getattr(plain, name).to_numpy()[:, 1:])


def test_the_summary_says_when_the_errors_are_autocorrelated(rng):
    noise = rng.standard_normal(120)
    summaries = [md.tvp_regression(y).summary() for y in (lfilter([1], [1, -1, 0.6], noise), noise)]
    assert ["autocorrelated" in text for text in summaries] == [True, False]


def test_letting_more_coefficients_drift_never_fits_worse():
    rng = np.random.default_rng(5)
    X = rng.normal(size=(40, 2)) * [1, rng.choice([0.2, 3])] + rng.choice([0, 2], 2)
    y = X[:, 0] * 0.5 * rng.normal(size=40).cumsum() + lfilter(
        [1], [1, -0.7], rng.standard_t(2, 40)
    )
    one, every = (md.tvp_regression(y, X, drifting=names).loglike for names in (["x1"], None))
    assert every >= one - 1e-6
    assert one == pytest.approx(-86.5225, abs=1e-3)
