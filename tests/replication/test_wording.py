import math

import pandas as pd
import pytest

from macrodrift.replication.needs import CannotJudge
from macrodrift.replication.wording import count_of, joined, listed, p_value, percent, rounded


@pytest.mark.parametrize(
    ("show", "value", "text"),
    [
        (rounded, 426.262, "426"),
        (rounded, -2.8549, "−2.85"),
        (rounded, 9.999, "10.0"),
        (rounded, 0.0534, "0.053"),
        (rounded, 12345.6, "12,346"),
        (rounded, -1e-17, "0"),
        (rounded, 7, "7"),
        (rounded, math.inf, "∞"),
        (percent, 0.0534, "5.3%"),
        (percent, 0.523, "52%"),
        (percent, 0.984, "98.4%"),
        (percent, 0.05, "5%"),
        (p_value, 0.0004, "p < 0.001"),
        (p_value, 0.0042, "p = 0.004"),
        (p_value, 0.046, "p = 0.046"),
        (p_value, 0.04996, "p = 0.04996"),
        (p_value, 0.0504, "p = 0.0504"),
        (p_value, 0.05, "p = 0.050"),
        (listed, [1, 2, 3], "1, 2 and 3"),
        (listed, [1], "1"),
    ],
)
def test_rounding(show, value, text):
    assert show(value) == text


@pytest.mark.parametrize(
    ("show", "value"),
    [
        (rounded, math.nan),
        (percent, math.nan),
        (p_value, math.nan),
        (listed, []),
        (joined, [pd.NaT]),
    ],
)
def test_a_missing_value_is_never_written(show, value):
    with pytest.raises(CannotJudge):
        show(value)


def test_counts():
    assert count_of([True, False, True], "quarters") == "2 of 3 quarters"
