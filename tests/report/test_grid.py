import pytest

from macrodrift.report.grid import Cell, Grid
from macrodrift.report.terms import OUTCOMES


@pytest.mark.parametrize("key", OUTCOMES)
def test_the_legend_explains_the_marks_that_a_table_has_and_no_others(key):
    cell = Cell("1.04", "1.0", key)
    legend = Grid(["", ""], [False, True], ["Panel", [Cell("Row"), cell]]).legend
    assert [name for name, outcome in OUTCOMES.items() if outcome.mark in legend] == [key]
    assert cell.beneath[-1] in legend
    assert OUTCOMES[key].meaning in legend


def test_a_table_with_no_printed_number_has_no_legend():
    assert Grid([""], [True], [[Cell("1.04")]]).legend == ""
