"""Sheets, archives, and the list of what a file holds."""

import gzip
import io
import zipfile
from datetime import date

import openpyxl
import pandas as pd
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

import macrodrift as md
from macrodrift.cli import main
from macrodrift.data import supplied
from macrodrift.data.reading import delimited

pytestmark = pytest.mark.filterwarnings("ignore::macrodrift.InputWarning")
YEARS = [["Year", "GDP"], [2000, 1], [2001, 2]]
QUARTERS = [["Quarter", "GDP"], ["2000Q1", 101], ["2000Q2", 102]]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def test_the_same_name_on_two_sheets_is_a_question(read):
    book = workbook(Annual=YEARS, Quarterly=QUARTERS)
    for column in ("GDP", "gdp", None):
        with pytest.raises(md.InputError, match=r"2 series: Annual.GDP, Quarterly.GDP.*--sheet"):
            read(book, column)
    assert read(book, "Annual.GDP").tolist() == [1, 2]
    for options in ({"sheet": "quarterly"}, {"sheet": 2}, {"frequency": "Q"}):
        assert read(book, "GDP", **options).tolist() == [101, 102]
    with pytest.raises(md.InputError, match="2 series"):
        read(workbook(Old=YEARS, New=YEARS), "GDP", frequency="annual")
    with pytest.raises(md.InputError, match=r"no sheet 'Anual'. Did you mean Annual"):
        read(book, sheet="Anual")


def test_a_digit_raised_by_its_format_is_a_footnote(read):
    def noted(text):
        return CellRichText(text, TextBlock(InlineFont(vertAlign="superscript"), "1"))

    found = read(
        workbook(S=[["Year", "v"], [2000, 4092], [2001, noted("4129")], [noted("2002"), 4140]])
    )
    assert (found.tolist(), str(found.index[-1])) == ([4092, 4129, 4140], "2002")


def test_an_index_sheet_is_not_taken_for_data(read):
    months = [date(2020, month, 1) for month in (1, 2, 3)]
    index = [["Description", "Series ID", "Series Start", "Series End", "No. Obs."]]
    index += [["Rate ; Men ;", "A1X", months[0], months[-1], 3]]
    data = [
        [None, "Rate ; Men ;"],
        ["Series Start", months[0]],
        ["No. Obs", 3],
        ["Series ID", "A1X"],
    ]
    book = workbook(Index=index, Data1=data + [[month, month.month] for month in months])
    for column in (None, "A1X", "Rate ; Men"):
        assert read(book, column).tolist() == [1, 2, 3]


def test_names_broken_over_rows_beside_decimal_dates(read):
    rows = [[None, "S&P", "Consumer", None, None], [None, "Comp.", "Price", "Date", "Real"]]
    rows += [["Date", "P", "Index", "Fraction", "Price"]]
    rows += [[1871 + m / 100, 4.5, m, 1871 + (m - 0.5) / 12, 90 + m] for m in range(8, 13)]
    book = workbook(Data=[*rows, [None, "Dec. is the close", "Dec. is estimated"]])
    found = read(book, "Consumer Price Index")
    assert (found.tolist(), str(found.index[2])) == ([8, 9, 10, 11, 12], "1871-10")
    assert read(book, "Real Price").iloc[0] == 98


def test_statas_variable_labels_are_labels(tmp_path):
    table = pd.DataFrame({"year": [2000, 2001], "y": [1.5, 2.5], "p": [3.5, 4.5]})
    table.to_stata(tmp_path / "a.dta", write_index=False, variable_labels={"p": "Price level"})
    found = md.read_series(tmp_path / "a.dta", "price level")
    assert (found.name, found.tolist()) == ("p", [3.5, 4.5])


def test_archives_are_opened_within_the_limit(read):
    text = b"Year,v\n2000,1\n2001,2\n"
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("Metadata.csv", "Code,Region\nARL,North\n")
        archive.writestr("data.csv", text)
    assert read(packed.getvalue()).tolist() == read(gzip.compress(text)).tolist() == [1, 2]
    with pytest.raises(md.InputError, match="damaged"):
        read(gzip.compress(text)[:-9])
    with pytest.raises(md.InputError, match="limit is 50 MB"):
        read(gzip.compress(bytes(1_000_000)) * 51)


def test_too_many_rows_are_refused_before_any_is_read(read, monkeypatch):
    monkeypatch.setattr(delimited, "sheet_of", None)
    with pytest.raises(md.InputError, match="3,000,000 rows, and the limit is"):
        read("1,1\n" * 3_000_000)


def test_the_list_gives_frequency_span_and_labels(tmp_path, capsys):
    panel = [["Country", "Code", 2000, 2001, 2002], ["Arland", "ARL", None, 1, 2]]
    panel += [["Borovia", "BOR", 1, "oops", 3]]
    (path := tmp_path / "a.xlsx").write_bytes(workbook(Quarterly=QUARTERS, Panel=panel))
    assert main(["read", str(path), "--list"]) == 0
    rows = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert rows[1:3] == [
        "GDP Quarterly quarterly 2000Q1 2000Q2 2",
        "Arland Panel annual 2001 2002 2 ARL",
    ]
    assert rows[3].startswith("Borovia Panel Cannot be read: column 4: 'oops' is not a number")


def test_an_input_of_the_workflow_takes_the_frequency_it_needs(tmp_path):
    months = "".join(f"2000-0{month},100\n" for month in range(1, 7))
    (path := tmp_path / "gdp.csv").write_text(
        f"date,gdp\n2000Q1,300\n2000Q2,301\n{months}", "utf-8"
    )
    assert supplied.gdp(path, None).tolist() == [300, 301]
