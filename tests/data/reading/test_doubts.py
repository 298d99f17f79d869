"""Labels, letters and dates that could be taken in two ways. A bar stands for the end of a line."""

# ruff: noqa: E501
import subprocess
import sys
import warnings

import numpy as np
import pandas as pd
import pytest

import macrodrift as md

pytestmark = pytest.mark.filterwarnings("ignore::macrodrift.InputWarning")
MONTHS = [pd.Timestamp(2000, month, 1).month_name() for month in range(1, 13)]
FISCAL = MONTHS[3:] + MONTHS[:3]


def lines(text):
    return text.replace("|", "\n") + "\n"


def headed(header):
    return lines(f"{header}|2000,1,2,3|2001,1,2,3")


def column(cells, notes=""):
    return lines(f"Year,v|{'|'.join(f'{2000 + n},{c}' for n, c in enumerate(cells))}||{notes}")


def counting(start, count=12):
    return ",".join(map(str, range(start, start + count)))


@pytest.mark.parametrize(
    ("header", "wanted"),
    [
        ("Column,Meaning|v1,Mali|v2,Peru|v3,Fiji||date,V1,V2,V3", "Fiji"),
        ("ML,Mali|PE,Peru|FJ,Fiji||date,GDP_ML,GDP_PE,GDP_FJ", "Fiji"),
        ("x,Mali|X,Fiji|date,x,y,X", "Fiji"),
        ("Title,Mali,Peru,Fiji|Units,%,%,%||Series ID,a,b,c", "Fiji"),
        ("Source:,Fiji|Place,Mali,Peru,Fiji (islands)|date,a,b,c", "Fiji.c"),
        ("Place,Mali,Fiji,|Kind,x,,y|date,a,b,c", "y"),
        (",Mali,Fiji,|date,a,b,c", "Fiji.c"),
    ],
)
def test_a_label_finds_its_own_column(read, header, wanted):
    assert read(headed(header), wanted).tolist() == [3, 3]


@pytest.mark.parametrize(
    "header",
    [
        "Source:,Fiji|Unit:,Percent||date,Mali,Peru,Oman",
        "Source:,Fiji|date,Mali,Peru,Oman",
        "a,Mali,x|b,Peru,x|d,Fiji,x|date,a,b,c",
        "a,Mali,x,y|b,Peru,x,y|d,Fiji,x,y|date,a,b,c",
        "1a,Mali,x,y|2a,Fiji,x,y||date,a,b,c",
        "Code,Land,Einheit,Basis|p,Mali,x,y|q,Fiji,x,y||date,a,b,c",
        "id,label,unit,base|p,Mali,x,y|q,Fiji,x,y|,a,b,c",
        "ML,Mali|FJ,Fiji|date,GDP_ML,GDP_FJ,CPI_FJ",
        ",Fiji,,Mali|date,a,b,c",
    ],
)
def test_a_label_of_no_one_column_is_refused(read, header):
    with pytest.raises(md.InputError, match=r"no series 'Fiji'|Choose one"):
        read(headed(header), "Fiji")


@pytest.mark.parametrize(
    ("cells", "notes", "expected"),
    [
        (["7.1", "7.2M", "7.3K", "7.4"], "M = modelled; K = kept", [7.1, 7.2, 7.3, 7.4]),
        (["7.1", "7.2B", "7.3"], "", [7.1, 7.2, 7.3]),
        (["980", "1.1K", "990"], "", [980, 1100, 990]),
        (["7.1M", "0", "900.5K"], "M = millions; K = thousands", [7.1e6, 0, 900_500]),
        (["2 billion", "800 million", "5 thousand", "1.5 trillion"], "", [2e9, 8e8, 5e3, 1.5e12]),
        (["1", "--", "2"], "-- nil", [1, 0, 2]),
        (["1", "--", "-", "2"], "- nil; -- not available", [1, np.nan, 0, 2]),
        (["1", "-", "2"], "Signs: .. not known - nil", [1, 0, 2]),
        (["1", "-", "2"], "Zero is shown as -", [1, 0, 2]),
        (["1", "-", "2"], "Zero values are marked by a dash.", [1, 0, 2]),
        (["1", "-", "2"], "A dash (-) means zero.", [1, 0, 2]),
        (["1", "-", "2"], "A dash means zero.", [1, 0, 2]),
        (["1", "-", "2"], "Missing or zero values are shown as -", [1, np.nan, 2]),
        (["1", "-", "2"], "Yields - zero coupon", [1, np.nan, 2]),
        (["1", "-", "2"], "Symbols: 0 - nil", [1, np.nan, 2]),
    ],
)
def test_letters_and_dashes(read, cells, notes, expected):
    np.testing.assert_array_equal(read(column(cells, notes)), expected)


@pytest.mark.parametrize(
    ("cells", "notes"),
    [(["7.1", "7.2M", "7.3"], ""), (["7.1K", "7.2K", "7.3"], ""), (["7.1M"] * 2, "M = modelled")],
)
def test_a_letter_that_may_be_a_flag_is_refused(read, cells, notes):
    with pytest.raises(md.InputError, match="multiplier or a flag"):
        read(column(cells, notes))


def test_a_legend_that_is_not_understood_gets_a_warning(read):
    with pytest.warns(md.InputWarning, match="may mean zero"):
        read(column(["1", "-", "2"], "We write a stroke for nil"))


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("年月,物価,賃金,雇用", "euc_jp"),
        ("date,物価,賃金,雇用", "euc_jp"),
        ("date,物価,賃金,雇用", "cp932"),
        ("date,物价,工资,就业", "gbk"),
        ("date,物價,工資,就業", "cp950"),
        ("date,물가,임금,고용", "cp949"),
        ("date,a,b,米", "gbk"),
    ],
)
def test_the_name_asked_for_settles_the_code_page(read, header, encoding):
    wanted = header.split(",")[-1]
    with warnings.catch_warnings(action="error"):
        found = read(headed(header).encode(encoding), wanted)
    assert (found.name, found.tolist()) == (wanted, [3, 3])


def test_a_code_page_is_told_by_its_word_for_the_date_or_else_doubted(read):
    with warnings.catch_warnings(action="error"):
        assert read(lines("日期,物价|2000,1|2001,2").encode("gbk")).name == "物价"
    with pytest.warns(md.InputWarning, match="encoding is guessed"):
        read(lines("date,物价|2000,1|2001,2").encode("gbk"))


@pytest.mark.parametrize("titles", [{}, {"year": "Survey year"}])
def test_a_stata_title_does_not_spread_to_a_variable_without_one(tmp_path, titles):
    table = pd.DataFrame({"year": [2000] * 4, "quarter": [1, 2, 3, 4], "a": 1.5, "b": 2.5})
    path = tmp_path / "s.dta"
    table.to_stata(path, write_index=False, variable_labels={"a": "Output", **titles})
    found = md.read_series(path, "Output")
    assert (found.name, str(found.index[0]), found.tolist()) == ("a", "2000Q1", [1.5] * 4)


def test_parquet_keeps_its_periods_in_a_fresh_process(tmp_path):
    pytest.importorskip("pyarrow")
    index = pd.period_range("2000Q4", periods=2, freq="Q")
    pd.DataFrame({"a": [1, 2], "b": [3, 4]}, index).to_parquet(path := tmp_path / "p.parquet")
    command = [sys.executable, "-m", "macrodrift", "read", str(path), "--column", "b"]
    shown = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout
    assert shown.split() == ["date,value", "2000-10-01,3.0", "2001-01-01,4.0"]


@pytest.mark.parametrize(("step", "first"), [("Q-MAR", "2001Q2"), ("W", "2001-04-02")])
def test_parquets_other_periods_are_dated_by_their_start(read, step, first):
    pytest.importorskip("pyarrow")
    index = pd.period_range(pd.Timestamp("2001-04-02"), periods=6, freq=step)
    assert str(read(pd.DataFrame({"a": range(6)}, index).to_parquet()).index[0]) == first


DATED = {
    "SDMX in no order": ("TIME_PERIOD,OBS_VALUE|2001-Q2,2|2001-Q3,3|2001-Q4,4|2001-Q1,1", "2001Q1", 4),
    "FY before a span": (f"FY,{','.join(FISCAL)}|FY 2008-09,{counting(1)}|FY 2009-10,{counting(13)}", "2008-04", 24),
    "fiscal years across": ("Month,2015-16,2016-17|" + "|".join(f"{m},{n},{n + 12}" for n, m in enumerate(FISCAL, 1)), "2015-04", 24),
    "Japan's fiscal years": (
        f"年度,{','.join(f'{(n + 3) % 12 + 1}月' for n in range(12))}|平成30年度,{counting(1)}|令和元年度,{counting(13)}",
        "2018-04", 24),
    "an era's letter": ("年月,v|H31.3,1|H31.4,2|R1.5,3|R1.6,4", "2019-03", 4),
    "the newest year first": ("Period,v|Year 2001,|January,3|February,4|Year 2000,|November,1|December,2", "2000-11", 4),
    "means below": ("Year,v|" + "|".join(f"{2000 + n},{n}" for n in range(1, 11)) + "||2001-05,3|2006-10,8", "2001", 10),
}  # fmt: skip


@pytest.mark.parametrize(("text", "first", "count"), DATED.values(), ids=DATED)
def test_each_value_gets_its_date(read, text, first, count):
    periods = pd.period_range(pd.Period(first), periods=count)
    assert read(lines(text)).to_dict() == dict(zip(periods, range(1, count + 1), strict=True))


def test_a_first_row_of_values_like_dates_is_kept(read):
    text = "Item,2000Q1,2000Q2,2000Q3|A,1990,1991,1992|B,1,2,3"
    assert read(lines(text), "A").tolist() == [1990, 1991, 1992]


def test_numbered_quarters_of_fiscal_years_are_refused(read):
    with pytest.raises(md.InputError, match="fiscal years cannot be read"):
        read(lines("Year,Q1,Q2,Q3,Q4|2012-13,1,2,3,4|2013-14,5,6,7,8"))


@pytest.mark.parametrize("early", [range(0, 24, 3), range(2, 24, 3), range(1, 24, 2)])
def test_a_series_that_turns_monthly_has_gaps_before(read, early):
    months = [pd.Period("2000-01") + n for n in (*early, *range(24, 32))]
    with pytest.warns(md.InputWarning, match="only some months"):
        found = read(lines("date,v|" + "|".join(f"{month}-01,1" for month in months)))
    assert list(found.dropna().index) == months


def test_every_other_month_is_monthly_with_gaps(read):
    found = read(lines("date,v|" + "|".join(f"{pd.Period('2000-01') + 2 * n},1" for n in range(8))))
    np.testing.assert_array_equal(found, [1, np.nan] * 7 + [1])


def test_years_that_turn_into_months_are_refused(read):
    dates = [f"{year}-01" for year in range(1994, 2000)] + [f"2000-0{n}" for n in range(1, 10)]
    with pytest.raises(md.InputError, match="Write a whole year as"):
        read(lines("date,v|" + "|".join(f"{date}-01,1" for date in dates)))
