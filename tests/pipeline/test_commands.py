import shlex
from pathlib import Path

import pytest

from macrodrift.cli import main
from macrodrift.data.storage import read_json
from macrodrift.pipeline.commands import Command, as_pairs
from macrodrift.pipeline.provenance import chain

ECHO = "pipeline.config:config_snapshot"


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(("repeats", "in_a_file"), [(1, False), (1000, True)])
def test_the_recorded_command_is_short_and_reruns_the_step(repeats, in_a_file):
    settings, output = {"text": 'é "$(x)" %y% \n' * repeats}, Path("my results", "echo.json")
    words = Command(ECHO, [], [str(output)], as_pairs(settings)).words()
    assert ("--arguments" in words) is in_a_file
    assert main(["step", *words]) == 0
    [record] = chain(output)
    assert len(record["command"]) < 200
    assert Path("my results/logs/echo.json.log").read_text("utf-8").startswith(record["command"])
    for path in (output, *Path().glob(".snakemake/arguments/*")):
        path.unlink()
    assert main(shlex.split(record["command"])[1:]) == 0
    assert read_json(output) == settings


@pytest.mark.parametrize(
    "content",
    ["", "[]", '{"inputs": 1, "outputs": ["a"], "settings": []}', '{"outputs": ["a"]}'],
)
def test_a_bad_file_of_arguments_is_named(content):
    Path("mine.json").write_text(content, encoding="utf-8")
    with pytest.raises(SystemExit, match=r"mine\.json"):
        main(["step", ECHO, "--arguments", "mine.json"])


def test_a_step_records_the_versions_that_it_ran_with():
    import pandas

    main(["step", ECHO, "--out", "echo.json"])
    assert chain(Path("echo.json"))[0]["versions"]["pandas"] == pandas.__version__
