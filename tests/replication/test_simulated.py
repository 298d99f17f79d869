import pandas as pd
import pytest

from macrodrift.replication.simulated import Simulated, side_by_side

GRID = Simulated(
    pd.DataFrame({"a": [0.5, 0.1], "b": [0.2, 0.9]}),
    pd.DataFrame({"a": [3.0, 1.0], "b": [4.0, 2.0]}),
)


def test_a_chosen_value_keeps_its_own_error():
    assert (GRID.smallest(), GRID.ranked(-2), GRID.largest()) == ((0.1, 1), (0.5, 3), (0.9, 2))
    assert GRID.at(0, "b") == GRID.column("b").at(0) == (0.2, 4)


def test_errors_of_shares_differences_and_means():
    assert Simulated.shares(0.2, 100) == pytest.approx((0.2, 0.04))
    assert GRID.at(0, "a").less(GRID.at(0, "b")) == pytest.approx((0.3, 5))
    assert GRID.mean() == pytest.approx((0.425, 2.5))


def test_the_error_reaches_the_rule():
    checks = [Simulated(0.9, error).measured("{}").below(1, "one") for error in (0.02, 0.03)]
    assert [check.borderline for check in checks] == [False, True]


def test_columns_keep_the_rows_that_all_have():
    both = side_by_side({"long": GRID.column("a"), "short": GRID.column("b").at([1])})
    assert both.value.to_numpy().tolist() == [[0.1, 0.9]]
    assert both.error.to_numpy().tolist() == [[1, 2]]
