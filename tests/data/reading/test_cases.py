"""Invented files in the shapes of real downloads. NAME.args holds the column to ask for."""

from pathlib import Path

import pytest

from macrodrift.cli import main

CASES = Path(__file__).with_name("cases")
NAMES = sorted(path.name.removesuffix(".expected.csv") for path in CASES.glob("*.expected.csv"))


@pytest.mark.filterwarnings("ignore::macrodrift.InputWarning")
@pytest.mark.parametrize("name", NAMES)
def test_each_shape_reads_as_expected(name, capsys):
    (file,) = (p for p in CASES.glob(f"{name}.*") if p.suffixes[0] not in (".args", ".expected"))
    asked = file.with_suffix(".args")
    column = ["--column", asked.read_text("utf-8").strip()] if asked.exists() else []
    assert main(["read", str(file), *column]) == 0
    assert capsys.readouterr().out == file.with_suffix(".expected.csv").read_text("utf-8")
