import pytest

from macrodrift.errors import InputError
from macrodrift.pipeline.files import read_table, save
from macrodrift.replication.cells import Cells
from macrodrift.replication.table import COLUMNS, Label, Table


@pytest.fixture
def table(tmp_path):
    table = Table()
    for scale, table.panel in ((1, Label("one", "One trend")), (10, Label("two", "Two trends"))):
        for k in (5, 10):
            table.add(k, Label("pvalue", "p, common"), scale * k, spread=2, replications=100)
            table.add(k, "QLR", -scale * k)
    save(table.frame(), tmp_path / "table.csv")
    return read_table(tmp_path / "table.csv")


def test_cells_are_found_by_id_whatever_their_labels(table):
    two = Cells(table.assign(panel="a", row="b", column="c")).panel("two")
    assert (two.value(5, "pvalue"), two.text(10, "QLR")) == (50, "-100.00")
    assert two.value(5, "pvalue", "error") == pytest.approx(0.2)
    assert two.row(5).to_dict() == {"pvalue": 50, "QLR": -50}
    assert two.grid().to_dict("split") == {
        "index": ["5", "10"],
        "columns": ["pvalue", "QLR"],
        "data": [[50, -50], [100, -100]],
    }


@pytest.mark.parametrize(
    ("find", "message"),
    [
        (lambda cells: cells.panel("One trend"), "no panel with the id 'One trend'.*one, two"),
        (lambda cells: cells.panel("one").column("pval"), "Did you mean pvalue"),
        (lambda cells: cells.panel("one").value(1, "QLR"), "no row with the id 1"),
        (lambda cells: cells.value(5, "QLR"), "name the panel"),
        (lambda cells: cells.grid(), "name the panel"),
    ],
)
def test_a_wrong_or_ambiguous_id_is_an_error(table, find, message):
    with pytest.raises(InputError, match=message):
        find(Cells(table))


def test_a_table_that_was_stored_without_ids_opens(table):
    old = Cells(table[list(COLUMNS[:13])].iloc[:4])
    assert old.value(5, "QLR") == -5
    with pytest.raises(InputError, match="'p, common' no id"):
        old.row(5)


def test_a_misspelt_field_is_not_dropped_in_silence():
    with pytest.raises(TypeError, match="no field formular"):
        Table().add(1, 1, 0.5, formular="x")


def test_no_pvalue_prints_as_zero():
    table = Table()
    table.add("QLR", "p, AR(1)", 0.0004, 3)
    table.line("p-value", 0.0)
    table.line("Jarque–Bera p", 0.0006, 3)
    table.line("Slope", 0.0004, 3)
    assert table.frame()["text"].tolist() == ["< 0.001", "< 0.01", "0.001", "0.000"]
    assert table.frame()["value"][0] == 0.0004
