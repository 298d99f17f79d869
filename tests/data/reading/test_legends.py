"""Signs in cells that only the notes beside a table explain, and series that must stay apart."""

import numpy as np
import pytest

import macrodrift as md

pytestmark = pytest.mark.filterwarnings("ignore::macrodrift.InputWarning")


def read(tmp_path, text, *column, **options):
    (tmp_path / "file.csv").write_text(text.replace("|", "\n"), encoding="utf-8")
    return md.read_series(tmp_path / "file.csv", *column, **options)


@pytest.mark.parametrize(
    ("cells", "notes", "expected"),
    [
        (["-", "—"], "- = nil", [0, 0]),
        (["-", "—"], "- = nil|— = not applicable", [0, np.nan]),
        (["-", "2"], "- = not zero but confidential", [np.nan, 2]),
        (["(3)", "(1)"], "(1) Deficits are in parentheses.", [-3, -1]),
        (["2", "(1)"], "(1) Not collected.", [2, np.nan]),
    ],
)
def test_a_sign_means_what_the_notes_say(tmp_path, cells, notes, expected):
    found = read(tmp_path, f"Year,v|2000,5|2001,{cells[0]}|2002,{cells[1]}|2003,6||{notes}")
    np.testing.assert_array_equal(found, [5, *expected, 6])


def test_tables_with_different_titles_are_not_joined(tmp_path):
    text = "France|Year,GDP|2000,1|2001,2|2002,3||Germany|Year,GDP|2003,100|2004,102|2005,104"
    assert read(tmp_path, text, "Germany").tolist() == [100, 102, 104]


def test_a_quarterly_column_in_a_monthly_file_can_be_read_as_quarterly(tmp_path):
    rows = (f"2000-{month:02}-01,1,{month if month % 3 == 1 else ''}" for month in range(1, 13))
    found = read(tmp_path, "|".join(["date,m,q", *rows]), "q", frequency="quarterly")
    assert (str(found.index[0]), found.tolist()) == ("2000Q1", [1, 4, 7, 10])
