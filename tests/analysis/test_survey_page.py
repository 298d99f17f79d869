"""`analyze --all`, `--since`, and what becomes of an earlier result."""

import numpy as np
import pandas as pd
import pytest
from browser import needs_chromium, probed

from macrodrift.cli import main

NAME = "=<b>x</b>"


@pytest.fixture
def file(tmp_path, monkeypatch):
    rng = np.random.default_rng(0)
    monkeypatch.chdir(tmp_path)
    dates = pd.period_range("1990Q1", periods=100, freq="Q").rename("date")
    frame = pd.DataFrame(rng.normal(size=(100, 2)), dates, ["stable", NAME]).assign(flat=1.0)
    frame.loc["2005":, NAME] += 3
    frame.loc[:"1994", "stable"] = np.nan
    frame.to_csv("many.csv")
    return "many.csv"


def test_every_series_gets_a_row_and_names_stay_text(file, tmp_path, capsys):
    assert main(["analyze", file, "--all", "--out", "page"]) == 0
    assert "Of 2 series, 1 changed in mean" in capsys.readouterr().out
    table = pd.read_csv("page/survey.csv", index_col="series")
    assert table["changed"].to_dict() == {"stable": False, f"'{NAME}": True, "flat": False}
    assert table["first"].tolist() == ["1995Q1", "1990Q1", "1990Q1"]
    page = (tmp_path / "page" / "index.html").read_text(encoding="utf-8")
    assert "<b>" not in page and page.count("<polyline") == 4


@pytest.mark.slow
@needs_chromium
def test_the_table_sorts_and_filters_offline(file, tmp_path):
    main(["analyze", file, "--all", "--out", "page"])
    probe = """<iframe src="index.html"></iframe><pre id="found"></pre><script>
    window.onload = () => {
      const page = frames[0].document, words = page.getElementById("words");
      const cells = () => page.querySelectorAll("#series tr:not([hidden]) td:first-child");
      const names = () => [...cells()].map((cell) => cell.textContent);
      const sorted = () => (page.querySelectorAll("th button")[2].click(), names());
      const found = [sorted(), sorted()];
      words.value = "BREAK";
      words.dispatchEvent(new Event("input"));
      document.getElementById("found").textContent = JSON.stringify([...found, names()]);
    };</script>"""
    assert probed(tmp_path / "page", probe) == [
        [NAME, "stable", "flat"],
        ["stable", NAME, "flat"],
        [NAME],
    ]


def test_a_fred_md_file_is_transformed_by_its_codes_unless_told_otherwise(tmp_path, rng, capsys):
    months = pd.date_range("2000", periods=80, freq="MS").strftime("%m/%d/%Y")
    rows = (
        f"{month},{level}"
        for month, level in zip(months, np.exp(rng.normal(size=80).cumsum() / 50), strict=True)
    )
    (file := tmp_path / "md.csv").write_text(
        "\n".join(["sasdate,IP", "Transform:,5", *rows]), "utf-8"
    )
    for flags, said in (([], "the file's own codes"), (["--transform", "level"], "(level)")):
        main(["analyze", str(file), "--all", "--out", str(tmp_path / "out"), *flags])
        assert said in capsys.readouterr().out


def test_monitoring_is_shown_and_an_earlier_result_is_kept(file, tmp_path, capsys):
    words = ["analyze", file, "--column", NAME, "--out", "out"]
    main([*words, "--since", "2002Q4"])
    first = (tmp_path / "out" / "results.csv").read_text(encoding="utf-8")
    assert "monitor,dates,alarm,value,200" in first
    assert "earlier result" not in capsys.readouterr().out
    main([*words, "--start", "1995"])
    assert "The earlier result in that folder is kept" in capsys.readouterr().out
    assert (tmp_path / "out/earlier/1/results.csv").read_text(encoding="utf-8") == first


def test_a_series_that_has_no_logarithm_stops_nothing(file):
    assert main(["analyze", file, "--all", "--transform", "growth", "--out", "page"]) == 0
    assert "no logarithm" in pd.read_csv("page/survey.csv")["problem"][0]
