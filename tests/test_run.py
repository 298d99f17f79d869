"""run.py, the script that sets up the environment."""

import importlib.util
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from macrodrift.locations import PROJECT


@pytest.fixture
def run(tmp_path):
    for name in ("run.py", "requirements.lock", "pyproject.toml"):
        (tmp_path / name).write_bytes((PROJECT / name).read_bytes())
    spec = importlib.util.spec_from_file_location("run", tmp_path / "run.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.fixture
def installer(monkeypatch):
    """The real venv module runs. The installers are noted, and fail or are interrupted on demand."""
    real = subprocess.call

    class Installer:
        def __init__(self):
            self.commands, self.failing, self.interrupted = [], set(), False

        def __call__(self, command, **options):
            self.commands.append(command)
            if command[2] == "venv":
                return real([*command, "--without-pip"])
            if self.interrupted:
                raise KeyboardInterrupt
            return int(command[2] in self.failing)

        def since(self):
            commands, self.commands = self.commands, []
            return [command[2] for command in commands]

    monkeypatch.setattr(subprocess, "call", stand_in := Installer())
    return stand_in


def test_an_interrupted_set_up_starts_over_and_a_finished_one_does_not(run, installer):
    installer.interrupted = True
    assert run.main(["test"]) == 130
    assert installer.since() == ["venv", "pip"]
    (run.VENV / "half-installed").touch()
    installer.interrupted = False
    run.set_up()
    assert installer.since() == ["venv", "pip", "uv"]
    assert not (run.VENV / "half-installed").exists()
    run.set_up()
    assert installer.since() == []


def test_each_command_installs_only_what_it_needs(run, installer):
    run.set_up()
    assert installer.commands[-1][-1] == "."
    run.set_up("dev")
    assert installer.commands[-1][-1] == ".[dev]"
    assert installer.since().count("venv") == 1
    run.set_up("test")
    assert installer.since() == []


def test_pip_takes_over_from_uv_and_a_failure_of_both_leaves_no_stamp(run, installer):
    installer.failing = {"uv", "pip"}
    with pytest.raises(SystemExit, match="could not be installed"):
        run.set_up()
    assert not run.STAMP.exists()
    installer.since()
    installer.failing = {"uv"}
    run.set_up()
    assert installer.since() == ["venv", "pip", "uv", "pip"]
    assert run.STAMP.exists()


def test_uv_gets_pips_index_and_proxy_with_the_environment_winning(run):
    flags, variables = run.as_pip_would(
        ":env:.index-url='https://a:secret@mine.invalid/simple'\n"
        "global.index-url='https://theirs.invalid/simple'\n"
        "global.proxy='http://proxy.invalid:3128'\n"
        "install.find-links='\\n/one\\n/two'\n"
        "install.no-index='true'\n"
        "download.cert='not-for-installs.pem'\n"
    )
    assert flags == ["--no-index"]
    assert variables["UV_INDEX_URL"] == "https://a:secret@mine.invalid/simple"
    assert variables["HTTPS_PROXY"] == "http://proxy.invalid:3128"
    assert variables["UV_FIND_LINKS"] == "/one,/two"
    assert "SSL_CERT_FILE" not in variables


@pytest.mark.parametrize("version", [(3, 9), (3, 14)])
def test_a_python_without_wheels_finds_another_or_says_what_is_needed(run, monkeypatch, version):
    monkeypatch.setattr(run, "sys", type(sys)("sys"))
    run.sys.version_info, run.sys.executable, run.sys.exit = version, "this", sys.exit
    monkeypatch.setattr(run.shutil, "which", lambda name: None)
    monkeypatch.setattr(run, "output_of", lambda call: "other" * (call[:2] == ["py", "-3.12"]))
    assert run.suitable_python() == "other"
    monkeypatch.setattr(run, "output_of", lambda call: "")
    with pytest.raises(SystemExit, match=rf"Python 3\.{version[1]}, and no Python 3\.11 to 3\.13"):
        run.suitable_python()


def test_the_lock_pins_every_dependency_within_its_bounds_and_names_no_host():
    text = Path(PROJECT, "requirements.lock").read_text(encoding="utf-8")
    assert "://" not in text
    pins = re.findall(r"^([\w.-]+)==([^\s;]+)", text, re.MULTILINE)
    project = tomllib.loads(Path(PROJECT, "pyproject.toml").read_text(encoding="utf-8"))["project"]
    groups = [project["dependencies"], *project["optional-dependencies"].values()]
    for wanted in (Requirement(line) for group in groups for line in group):
        versions = [version for name, version in pins if name == canonicalize_name(wanted.name)]
        assert wanted.name == "macrodrift" or any(map(wanted.specifier.contains, versions)), wanted
