"""Real downloads, which may not be redistributed, against pandas told exactly where to look."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import statsmodels.datasets

import macrodrift as md

pytestmark = pytest.mark.filterwarnings("ignore::macrodrift.InputWarning")
DATASETS = Path(statsmodels.datasets.__file__).parent


@pytest.fixture
def formats(mirror):
    if not (folder := mirror.with_name("formats")).is_dir():
        pytest.skip("needs real downloads in a folder named formats, beside the mirror")
    return folder


@pytest.mark.parametrize(
    ("name", "column", "first", "plainly"),
    [
        (
            "fred_dot_for_missing.csv",
            None,
            "1948-01",
            lambda p: pd.read_csv(p, na_values=".").UNRATE,
        ),
        (
            "fred.txt",
            "CPIAUCSL",
            "1947-01",
            lambda p: p.read_text("utf-8").split("VALUE")[-1].split()[1::2],
        ),
        (
            "fred.xls",
            None,
            "1913-01",
            lambda p: pd.read_excel(p, engine="calamine", header=10).CPIAUCNS,
        ),
        ("eurostat_labelled.csv", "ES", "1995Q1", lambda p: pd.read_csv(p).OBS_VALUE),
        (
            "bls_year_by_month.xlsx",
            "All items",
            "1995-01",
            lambda p: pd.read_excel(p, engine="calamine", header=11).iloc[:, 1:13],
        ),
    ],
)
def test_downloads(formats, name, column, first, plainly):
    found = md.read_series(formats / name, column)
    assert str(found.index[0]) == first
    np.testing.assert_allclose(found, np.array(plainly(formats / name), float).ravel())


def test_the_world_banks_fertility_rates():
    path = DATASETS / "fertility" / "fertility.csv"
    row = pd.read_csv(path, index_col="Country Code").loc["KOR", "1960":]
    found = md.read_series(path, "Korea, Rep.")
    assert list(found.index.astype(str)) == list(row.index)
    np.testing.assert_allclose(found, row.astype(float))


def test_mauna_loas_weekly_readings():
    found, plain = (
        md.read_series(DATASETS / "co2" / "co2.csv"),
        statsmodels.datasets.co2.load().data,
    )
    assert found.index.equals(plain.index.to_period("D"))
    np.testing.assert_allclose(found, plain["co2"])


@pytest.mark.parametrize("name", ["engel", "statecrime", "cpunish", "scotland"])
def test_cross_sections_are_refused(name):
    with pytest.raises(md.InputError, match="no column of dates"):
        md.read_series(next((DATASETS / name).glob("*.csv")))
