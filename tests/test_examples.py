"""The worked examples print what their pages show."""

import re
import runpy
import shutil

import pytest
from matplotlib import pyplot as plt

from macrodrift.locations import PROJECT

EXAMPLES = runpy.run_path(str(PROJECT / "docs" / "examples" / "run.py"))
NUMBER = re.compile(r"(?<![\w.])-?\d+\.\d+")


@pytest.mark.parametrize("page", EXAMPLES["PAGES"], ids=lambda page: page.stem)
def test_an_example_prints_what_its_page_shows(page, request, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in EXAMPLES["missing_files"](page):
        shutil.copy(request.getfixturevalue("mirror") / "fred_md_2026_06.csv", name)
    shown, (printed, figure) = page.read_text(encoding="utf-8"), EXAMPLES["run"](page)
    plt.close(figure)
    assert "```text" in shown
    assert NUMBER.sub("#", printed).split() == NUMBER.sub("#", shown).split()
    for ours, theirs in zip(NUMBER.findall(printed), NUMBER.findall(shown), strict=True):
        # Another processor may round the last digit the other way.
        assert float(ours) == pytest.approx(float(theirs), abs=1.1 * 0.1 ** len(ours.split(".")[1]))


def test_an_example_without_its_file_is_skipped_by_name(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    pages = [page for page in EXAMPLES["PAGES"] if page.stem == "fred-md"]
    monkeypatch.setitem(EXAMPLES["main"].__globals__, "PAGES", pages)
    EXAMPLES["main"](write=False)
    assert capsys.readouterr().out.startswith("Skipped fred-md: fred_md.csv")
