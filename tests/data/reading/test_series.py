import json
from datetime import datetime

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import macrodrift as md
from macrodrift.cli import main
from macrodrift.data.reading import cells

pytestmark = pytest.mark.filterwarnings("ignore::macrodrift.InputWarning")
QUARTERLY = pd.Series(
    [2182.5, 2176.25, np.nan, 1206.0, 2239.75], pd.period_range("1947Q1", periods=5, freq="Q")
)
MONTHLY = pd.Series([4.3, 4.4, np.nan, 4.5], pd.period_range("2025-08", periods=4, freq="M"))
SDMX = "DATAFLOW,FREQ,REF_AREA,Reference area,TIME_PERIOD,OBS_VALUE,OBS_STATUS,UNIT_MULT\n"
PUBLISHERS = {
    "fred": "observation_date,RATE\n2025-08-01,4.3\n2025-09-01,4.4\n2025-10-01,\n2025-11-01,4.5\n",
    "old fred": "DATE,RATE\n2025-08-01,4.3\n2025-09-01,4.4\n2025-10-01,.\n2025-11-01,4.5\n",
    "no row and no header": "2025-08-01,4.3\n2025-09-01,4.4\n2025-11-01,4.5",
    "fred text": "Title:     A rate, monthly\nSeries ID: RATE\nDate Range: 2025-08-01 to 2025-11-01\n"
    "Last Updated: 2026-01-16 8:09 AM\n\nDATE        VALUE\n2025-08-01   4.3\n2025-09-01   4.4\n"
    "2025-10-01     .\n2025-11-01   4.5\n",
    "fred json": json.dumps(
        {
            "count": 4,
            "observations": [
                {"realtime_start": "2026-08-07", "date": f"2025-{month:02}-01", "value": value}
                for month, value in zip(range(8, 12), ["4.3", "4.4", ".", "4.5"], strict=True)
            ],
        }
    ),
    "bls flat": "series_id   \tyear\tperiod\t   value\tfootnote_codes\nRATE \t2025\tM08\t 4.3\t\n"
    "RATE \t2025\tM09\t 4.4\t\nRATE \t2025\tM10\t -\t9\nRATE \t2025\tM11\t 4.5\tP\nRATE "
    "\t2025\tM13\t 4.4\t\n",
    "year and month": "year,month,rate\n2025,8,4.3\n2025,9,4.4\n2025,11,4.5\n",
    "sdmx": SDMX
    + "".join(
        f"X,M,FRA,France,2025-{m},{v},A,6\n" for m, v in (("11", 4.5), ("08", 4.3), ("09", 4.4))
    ),
    "row counter": ",date,rate\n0,2025-08,4.3\n1,2025-09,4.4\n2,2025-10,NA\n3,2025-11,4.5\n",
    "serial dates": "Date,Rate\n45870,4.3%\n45901,4.4%\n45931,#N/A\n45962,4.5%\n",
}


def assert_same(found, expected):
    pd.testing.assert_series_equal(found, expected, check_names=False)


@pytest.mark.parametrize("publisher", PUBLISHERS)
def test_publishers_forms(read, publisher):
    assert_same(read(PUBLISHERS[publisher]), MONTHLY)


def test_workbooks_and_stata(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes only", "Updated: 2026-01-05"])
    sheet = book.create_sheet("Monthly")
    for row in [
        ["A title"],
        [],
        ["observation_date", "RATE"],
        *([p.start_time, v] for p, v in MONTHLY.dropna().items()),
    ]:
        sheet.append(row)
    book.save(tmp_path / "misnamed.csv")
    assert_same(md.read_series(tmp_path / "misnamed.csv"), MONTHLY)

    book = openpyxl.Workbook()
    months = [datetime(2000, month, 1).strftime("%b") for month in range(1, 13)]
    for row in [
        ["Series Id:", "RATE"],
        ["Year", *months, "Annual"],
        [2024, *range(12), 99],
        [2025, 12, 13],
    ]:
        book.active.append(row)
    book.save(tmp_path / "bls.xlsx")
    found = md.read_series(tmp_path / "bls.xlsx")
    assert (found.name, str(found.index[-1]), found.tolist()) == (
        "RATE",
        "2025-02",
        list(range(14)),
    )

    frame = pd.DataFrame(
        {"when": MONTHLY.index.to_timestamp(), "rate": MONTHLY.to_numpy("float32")}
    )
    frame.to_stata(tmp_path / "rate.dta", convert_dates={"when": "tm"}, write_index=False)
    assert_same(md.read_series(tmp_path / "rate.dta"), MONTHLY)


DATE_FORMS = {
    "Q": ["%YQ%q", "%Y-Q%q", "Q%q %Y", "%Y:%q", "%Y q%q", "%qQ%Y"],
    "M": ["%YM%m", "%Y:%m", "%Y-%m", "%Y%m", "%m/%Y"],
    "Y": ["%Y"],
}
DAY_FORMS = [
    "%Y-%m-%d",
    "%m/%d/%Y",
    "%d/%m/%Y",
    "%d.%m.%Y",
    "%b %Y",
    "%d-%b-%y",
    "%Y-%m-%d 00:00:00",
    "%B %d, %Y",
]


@given(st.data())
@pytest.mark.parametrize("frequency", "MQY")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_spreadsheets_version_gives_the_same_series(tmp_path_factory, frequency, encoding, data):
    def pick(*choices):
        return data.draw(st.sampled_from(choices))

    index = pd.period_range(pick("1947", "1995"), periods=pick(14, 30), freq=frequency)
    values = pd.Series(np.round(np.linspace(-900, 12345.6, len(index)), 2), index).mask(
        index == index[5]
    )
    form = pick(*DATE_FORMS[frequency], *DAY_FORMS)
    end = pick("start", "end")
    dates = (
        index.strftime(form)
        if form in DATE_FORMS[frequency]
        else index.asfreq("D", end).strftime(form)
    )
    delimiter, marks = pick((",", ",."), (";", ".,"), (";", " ,"), ("\t", ",."), (";", ",."))
    numbers = [
        f"{v:{pick('', ',')}}".translate(str.maketrans(",.", marks)).replace("nan", "")
        for v in values
    ]
    lines = [
        delimiter.join(f'"{c}"' if delimiter in c else c for c in pair)
        for pair in zip(dates, numbers, strict=True)
    ]
    lines = lines[:: pick(1, -1)]
    lines.insert(3, pick("", delimiter))
    header = delimiter.join([pick("DATE", "Période", ""), "PIB réel"])
    text = pick("\n", "\r\n", "\r").join(
        [*pick([], ["Real GDP, 2024", ""]), header, *lines, *pick([], ["", "Source: BEA, 2024"])]
    )
    path = tmp_path_factory.mktemp("read") / "file.csv"
    path.write_bytes(pick(str, str.upper, str.lower)(text).encode(encoding))
    assert_same(md.read_series(path), values)


@given(
    st.one_of(
        st.binary(max_size=60), st.text('0123456789,;.-/Q"\n \tdate', max_size=80).map(str.encode)
    ),
    st.integers(0, 80),
)
def test_a_damaged_file_gives_a_series_or_a_message(tmp_path_factory, noise, at):
    clean = PUBLISHERS["fred"].encode()
    path = tmp_path_factory.mktemp("read") / "file.csv"
    path.write_bytes(clean[:at] + noise + clean[at:])
    try:
        assert isinstance(md.read_series(path).index, pd.PeriodIndex)
    except md.InputError as error:
        assert str(error).startswith(str(path))


def test_day_and_month_order_comes_from_the_whole_column(read):
    assert_same(
        read("d;v\n01/01/1947;2182,5\n01/04/1947;2.176,25\n01/10/1947;1206\n01/01/1948;2239,75"),
        QUARTERLY,
    )


def test_a_stray_byte_does_not_garble_the_other_names(read):
    content = "date,Crédit réel,Dépôt,".encode() + "Dû\n2000,1,2,3\n2001,4,5,6".encode("cp1252")
    assert (read(content, "Dépôt").tolist(), read(content, "Dû").tolist()) == ([2, 5], [3, 6])


def test_several_series_are_listed_and_can_be_chosen(read):
    wide = "DATE,GDP_2020,GDP_2021\n1947-01-01,1,2\n1947-04-01,.,4\n"
    stacked = SDMX + "".join(
        f"X,Q,{c},{c}land,1947-Q{q},{q},A,6\n" for c in ("FRA", "DEU") for q in (1, 2)
    )
    with pytest.raises(md.InputError, match=r'2 series: GDP_2020, GDP_2021.*--column "GDP_2020"'):
        read(wide)
    with pytest.raises(md.InputError, match="2 series: FRA, DEU"):
        read(stacked)
    with pytest.raises(md.InputError, match="Did you mean GDP_202"):
        read(wide, "GDP_2022")
    assert (read(wide, "gdp_2021").tolist(), read(stacked, "DEU").tolist()) == ([2, 4], [1, 2])


def test_a_mark_that_could_be_either_is_never_guessed_silently(read):
    with pytest.raises(md.InputError, match=r"row 2.*--decimal"):
        read("date;n\n1948Q1;102.603\n1948Q2;102.698\n")
    assert read("date;n\n1948Q1;102.603\n1948Q2;102.698\n", decimal=",").tolist() == [
        102603,
        102698,
    ]
    with pytest.warns(md.InputWarning, match="thousands"):
        assert read('date,n\n1948Q1,"102,603"\n1948Q2,"102,698"\n').tolist() == [102603, 102698]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("1947Q1,1\n1947Q2,2\n1947Q2,3", "rows 3 and 4: duplicate dates, both in 1947Q2"),
        ("1947Q1,1\n1947Q2,2\n1947-07,3", "row 4: the frequency is mixed"),
        ("1947-01,1\n1947-04,2\n1947-07,3\n1947-10,3\n1947-11,4", "row 6: the frequency is mixed"),
        ("2020-01-01,1\n2020-01-02,2\n2020-01-02,3", "rows 3 and 4: duplicate dates"),
        ("1947Q1,1\n1947Q2,abc\n1947Q3,3", "row 3: 'abc' is not a number"),
        ("1947Q1,1\n1947Q2,1e999\n1947Q3,3", "row 3: '1e999' is not a number"),
        ("1947Q1,1\n1947Q2,2\n1947Q5,3", "row 4: '1947Q5' is not a date"),
        ("1947-01-31,1\n1947-02-30,2", "row 3: there is no day 30"),
        ("1947Q1,1,234.5\n1947Q2,2", "row 2: it has more cells than the header"),
        ("1947Q1,\n1947Q2,.", "has no values"),
        ("", "no column of dates"),
    ],
)
def test_what_is_wrong_gets_the_file_the_row_and_the_cause(read, rows, message):
    with pytest.raises(md.InputError, match=f"my data.csv.*{message}"):
        read(f"date,value\n{rows}\n")


def test_files_that_are_no_table(read, tmp_path, monkeypatch):
    for content, message in [
        ("", "empty"),
        ("<!DOCTYPE html><p>Denied", "web page"),
        (b"PK\x03\x04xx", "damaged workbook"),
        ('{"error_message": "Bad key"}', "Bad key"),
    ]:
        with pytest.raises(md.InputError, match=message):
            read(content)
    with pytest.raises(md.InputError, match="No such file"):
        md.read_series(tmp_path / "absent.csv")
    monkeypatch.setattr(cells, "LARGEST_MEGABYTES", 1)
    with pytest.raises(md.InputError, match="limit is 1 MB"):
        read("1947Q1,1\n" * 200_000)


def test_the_command_prints_first_days_and_blanks(tmp_path, capsys):
    (tmp_path / "gdp.csv").write_text("date,gdp\n1947Q3,3\n1947Q1,1.5\n", "utf-8")
    assert main(["read", str(tmp_path / "gdp.csv")]) == 0
    assert capsys.readouterr().out == "date,value\n1947-01-01,1.5\n1947-04-01,\n1947-07-01,3.0\n"
