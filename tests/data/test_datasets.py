import pandas as pd
import pytest

import macrodrift as md
from macrodrift.data.catalogue import BUNDLED


def test_every_bundled_file_loads_from_any_folder_with_its_credit(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    listed = md.datasets.available()
    assert len(listed.drop(["us_macro", "us_natural_rate"])) == len(list(BUNDLED.glob("*.csv")))
    for name, row in listed.iterrows():
        found = md.datasets.load(name)
        assert found.attrs == row.to_dict() and row["publisher"] and row["terms"]
        if name != "us_recessions":
            assert row["span"].replace(" to ", "–") == f"{found.index[0]}–{found.index[-1]}"
    assert md.datasets.load("us_recessions").iloc[-1].astype(str).tolist() == ["2020-02", "2020-04"]


def test_the_values_are_those_that_the_reader_finds():
    read = md.read_series(BUNDLED / "us_cpi_u.csv")
    pd.testing.assert_series_equal(md.datasets.load("us_cpi"), read, check_names=False)


def test_a_quarter_is_the_mean_of_three_months_or_missing():
    macro = md.datasets.load("us_macro")
    assert macro.loc["1948Q1", "unemployment"] == pytest.approx((3.4 + 3.8 + 4.0) / 3)
    assert macro.index[macro.isna().any(axis=1)].astype(str).tolist() == ["2025Q4"]


def test_a_wrong_name_gets_the_nearest():
    with pytest.raises(md.InputError, match="Did you mean us_gdp"):
        md.datasets.load("gdp")
