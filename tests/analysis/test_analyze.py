import json
import re

import designs
import numpy as np
import pandas as pd
import pytest

import macrodrift as md
from macrodrift.analysis.prepare import prepare
from macrodrift.cli import main
from macrodrift.cli.parser import parser
from macrodrift.data.catalogue import BUNDLED

AWKWARD = "=<b>50%_a & b</b> | $x$ *y*"


@pytest.fixture
def analyze(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*words):
        assert main(["analyze", *map(str, words), "--out", "out"]) == 0
        return " ".join(capsys.readouterr().out.split())

    return run


def test_a_fred_download_gives_the_librarys_numbers_without_the_outliers_of_2020(analyze, tmp_path):
    path = BUNDLED / "us_gdp_2026.csv"
    printed = analyze(
        path, "--transform", "growth", "--ar", "1", "--format", "json", "--trend-cycle", "uc0"
    )
    results = json.loads((tmp_path / "out" / "results.json").read_text(encoding="utf-8"))
    growth = 400 * np.log(md.read_series(path)).diff().dropna()
    kept = growth.drop(pd.period_range("2020Q2", "2020Q3", freq="Q")).to_numpy()
    expected = md.stability_tests(kept, ar=1, replications=100)["QLR"].statistic
    assert results["stability"]["tests"]["QLR"]["statistic"] == pytest.approx(expected)
    assert results["paths"]["1947-04-01"]["y"] == pytest.approx(growth.iloc[0])
    assert results["diagnosis"]["verdict"]["pvalue"]["value"] == md.diagnose(growth).pvalue
    assert printed.index("VERDICT There is no clear change") < printed.index("STABILITY")
    assert "(2020Q2 and 2020Q3)" in printed
    assert "integrated" not in printed
    assert (tmp_path / "out" / "index.html").read_text(encoding="utf-8").count("<img") == 5


def test_levels_get_a_warning_and_omitted_periods_are_named(analyze):
    printed = analyze(
        BUNDLED / "us_gdp_2026.csv", "--start", "1990", "--omit", "2020", "2020", "--ar", "0"
    )
    assert "looks integrated" in printed
    assert printed.count("Do not rely on this") == 4
    assert "2020Q1, 2020Q2, 2020Q3 and 2020Q4." in printed


def test_omitting_dates_outside_the_sample_gets_a_warning(analyze):
    printed = analyze(BUNDLED / "us_gdp_2026.csv", "--start", "2005", "--omit", "2030", "2031")
    assert "--omit 2030 2031 covers no observation" in printed


def test_a_regression_whose_names_stay_text(analyze, tmp_path, rng):
    x = rng.standard_normal(80)
    dates = pd.period_range("1990Q1", periods=80, freq="Q")
    y = x * np.where(np.arange(80) < 43, 1, 4) + 0.3 * rng.standard_normal(80)
    pd.DataFrame({AWKWARD: y, "=x<i>": x}, dates).to_csv(tmp_path / "=a&b.csv", index_label="date")
    assert "one break, after 2000Q3." in analyze("=a&b.csv", "--column", AWKWARD, "--x", "=x<i>")
    page = (tmp_path / "out" / "index.html").read_text(encoding="utf-8")
    assert "<b>" not in page
    assert "<i>" not in page
    assert page.count("=&lt;b&gt;50%_a &amp; b&lt;/b&gt; | $x$ *y*") == 3
    for name in ("results.csv", "paths.csv"):
        cells = pd.read_csv(tmp_path / "out" / name, dtype=str, header=None).stack().dropna()
        assert not cells.str.startswith("=").any()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--start", "2030"], "no data from 2030"),
        (["--end", "soon"], "'soon' is not a date"),
        (["--end", "1950"], "Too few observations"),
        (["--x", "inflation"], "no series 'inflation'"),
        (["--x", str(BUNDLED / "us_cpi_u.csv")], "different frequencies"),
        (["--break-date", "1973Q1"], "--trend-cycle"),
    ],
)
def test_bad_options_end_with_one_message(analyze, words, cause):
    with pytest.raises(SystemExit, match=cause):
        analyze(BUNDLED / "us_gdp_2005.csv", *words)


def test_an_input_is_never_overwritten(analyze, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "results.csv").write_bytes((BUNDLED / "us_gdp_2005.csv").read_bytes())
    with pytest.raises(SystemExit, match="would overwrite an input"):
        analyze("out/results.csv", "--end", "1970", "--ar", "0")


def written(folder, values):
    designs.quarterly(values).rename("y").to_csv(folder / "y.csv", index_label="date")
    return "y.csv"


def test_sections_share_the_verdicts_treatment_unless_flags_say_otherwise(analyze, tmp_path, rng):
    time, noise = np.arange(100), rng.standard_normal(100)
    file = written(
        tmp_path, noise + 3 * (time > 59) + np.resize([9, -9, 0, 0], 100) + 99 * (time == 9)
    )
    printed = analyze(file)
    assert "leave the outliers out, remove the seasonal means" in printed
    assert "one break, after 1914Q4." in printed
    assert "unlike the verdict" not in printed
    paths = pd.read_csv(tmp_path / "out" / "paths.csv")
    assert paths["breaks fitted"].isna().tolist() == (time == 9).tolist()
    assert paths["breaks fitted"][[59, 60]].tolist() == pytest.approx([0, 3], abs=0.5)
    printed = analyze(file, "--keep-outliers", "--keep-seasons")
    assert "unlike the verdict. The likely cause" in printed
    assert "that it follows --keep-outliers and --keep-seasons" in printed


def test_a_filter_that_hides_a_large_shift_is_explained(analyze, tmp_path, rng):
    file = written(tmp_path, designs.arma(rng, 120, [0.5]) + 12 * (np.arange(120) // 40 == 1))
    assert re.search(r"It shifted abruptly.*STABILITY.*absorbs.*BREAK DATES", analyze(file))


@pytest.mark.parametrize("transform", ["growth", "diff"])
def test_bridged_changes_add_up_to_the_change_in_the_level(tmp_path, rng, transform):
    for _ in range(8):
        level = 100 * np.exp(0.03 * rng.standard_normal(60).cumsum())
        level[rng.choice(range(1, 59), 6)] = np.nan
        omit = [str(year) for year in 1903 + np.sort(rng.integers(8, size=2))]
        words = [
            str(tmp_path / written(tmp_path, level)),
            "--transform",
            transform,
            "--omit",
            *omit,
        ]
        data = prepare(parser().parse_args(["analyze", *words]))
        dates = data.bridged.index
        first, last = designs.quarterly(level)[[dates[0] - 1, dates[-1]]]
        total = 400 * np.log(last / first) if transform == "growth" else last - first
        assert data.bridged.sum(skipna=False) == pytest.approx(total)
        assert data.bridged[data.y.notna()].equals(data.y.dropna())
