import numpy as np
import pandas as pd
import pytest

import macrodrift as md
from macrodrift.methods.inputs.regression import regression

CODES = np.tile([1, 2, 3, 4], 35)
QUARTER = pd.Series(CODES, dtype="category", name="quarter")


@pytest.fixture
def y(rng):
    return rng.standard_normal(140) + 3 * (CODES == 2)


@pytest.mark.parametrize("X", [QUARTER, pd.Categorical(CODES, range(9)), QUARTER.map("Q{}".format)])
def test_a_categorical_becomes_dummies(y, X):
    assert (regression(y, X).X[:, 1:] == np.eye(4)[CODES - 1, 1:]).all()
    assert (np.eye(4)[CODES - 1] == regression(y, X, constant=False).X).all()


def test_its_dummies_are_named_and_break_together(y, rng):
    X = pd.DataFrame({"x": rng.standard_normal(140), "quarter": QUARTER})
    params = md.single_break(y, X, breaking=["quarter"]).params
    assert list(params) == ["quarter[2]", "quarter[3]", "quarter[4]", "const", "x"]
    assert params.nunique().tolist() == [2, 2, 2, 1, 1]
    assert X["quarter"].equals(QUARTER)


def test_a_missing_category_is_a_missing_value(y):
    with pytest.raises(md.InputError, match=r"missing value.*first at 7"):
        regression(y, QUARTER.mask(QUARTER.index == 7))


def test_two_numeric_categories_keep_their_name(y):
    assert regression(y, (QUARTER == 2).astype("category")).names == ("const", "quarter")


def test_a_categorical_outcome_is_refused():
    with pytest.raises(md.InputError, match=r"categories.*astype\(float\)"):
        md.single_break(QUARTER)
