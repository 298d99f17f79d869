import inspect
import pickle

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf

import macrodrift as md

OPTIONS = {
    "adaptive_least_squares": {},
    "bai_perron": {"max_breaks": 1},
    "chow_tests": {"break_date": "2000Q1"},
    "diagnose": {},
    "end_of_sample_test": {},
    "hansen_tests": {},
    "median_unbiased": {"replications": 100},
    "monitor": {"since": "2004Q4"},
    "recursive_least_squares": {},
    "reduced_rank_test": {"lags": 0, "replications": 100},
    "rolling_regression": {"window": 30},
    "sequential_breaks": {"breaks": 1},
    "single_break": {},
    "stability_tests": {"replications": 100},
    "tvp_regression": {"drifting": ["x"]},
}


@pytest.fixture
def frame(rng):
    dates = pd.period_range("1990Q1", periods=90, freq="Q")
    x = rng.standard_normal(90)
    return pd.DataFrame({"y": x + rng.standard_normal(90), "x": x, "quarter": dates.quarter}, dates)


def whole_sample(formula, data, **options):
    return md.adaptive_least_squares(formula, data=data, rho=0, **options).filtered


def test_every_regression_method_is_listed_here():
    functions = [name for name in md.__all__ if inspect.isfunction(getattr(md, name))]
    taking = {name for name in functions if "X" in inspect.signature(getattr(md, name)).parameters}
    assert taking == {*OPTIONS, "compare_forecasts"}


@pytest.mark.parametrize("name", OPTIONS)
def test_a_formula_gives_what_its_columns_give(name, frame):
    method, options = getattr(md, name), OPTIONS[name]
    expected = method(frame["y"], X=frame[["x"]], **options)
    assert str(method("y ~ x", data=frame, **options)) == str(expected)


@pytest.mark.parametrize(
    "formula", ["y ~ x + C(quarter)", "y ~ 0 + C(quarter) + x", "np.exp(y) ~ x * y.shift(1)"]
)
def test_the_coefficients_are_those_of_statsmodels(formula, frame):
    expected = smf.ols(formula, frame).fit().params.rename({"Intercept": "const"})
    found = whole_sample(formula, frame).iloc[-1]
    pd.testing.assert_series_equal(found, expected, check_like=True, check_names=False)


def test_the_constant_can_be_left_out_in_either_way(frame):
    for found in (whole_sample("y ~ x - 1", frame), whole_sample("y ~ x", frame, constant=False)):
        assert list(found) == ["x"]
    assert list(whole_sample("y ~ 1", frame)) == ["const"]


def test_incomplete_rows_go_at_the_ends_and_are_missing_inside(frame):
    frame["quarter"] = frame["quarter"].astype(str).mask(frame.index == "2000Q1")
    frame.loc["2012Q2", "y"] = np.nan
    found = md.adaptive_least_squares("y ~ lag(x, 2) + quarter", frame, rho=0)
    assert [str(date) for date in found.errors.index[[0, -1]]] == ["1990Q3", "2012Q1"]
    assert np.isnan(found.errors["2000Q1"])
    with pytest.raises(md.InputError, match=r"missing.*2000Q1"):
        md.bai_perron("y ~ quarter", data=frame)


def test_a_formula_sees_the_callers_names_and_its_result_pickles(frame):
    power, shifted = 2, frame["x"] + 1  # noqa: F841
    found = md.adaptive_least_squares("y ~ I(shifted**power)", data=frame, rho=0)
    expected = whole_sample("y ~ I((x + 1)**2)", frame)
    np.testing.assert_allclose(pickle.loads(pickle.dumps(found)).filtered, expected)


def test_a_term_names_its_dummies(frame):
    found = md.single_break("y ~ x + C(quarter)", data=frame, breaking=["C(quarter)"]).params
    assert found.nunique().tolist() == [2, 2, 2, 1, 1]


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("y ~ quater", "no column 'quater'. Did you mean quarter"),
        ("y ~ np.log(quater)", "no column 'quater'"),
        ("y", "needs two sides"),
        ("~ x", "needs two sides"),
        ("y ~ x +* 2", "cannot be used"),
        ("y + x ~ quarter", "one series"),
        ("y ~ x | quarter", "several parts"),
        ("y ~ lag(x, 200)", "No row"),
    ],
)
def test_a_bad_formula_is_explained(formula, message, frame):
    with pytest.raises(md.InputError, match=message):
        md.bai_perron(formula, data=frame)


def test_data_and_a_formula_need_each_other(frame):
    with pytest.raises(md.InputError, match="needs data="):
        md.bai_perron("y ~ x")
    with pytest.raises(md.InputError, match="goes with a formula"):
        md.bai_perron(frame["y"], data=frame)
    with pytest.raises(md.InputError, match="leave X out"):
        md.bai_perron("y ~ x", frame[["x"]], data=frame)
