"""What dry runs of both editions would do."""

import os
import re
import shlex
import subprocess
import sys

import pytest
from snakemake.utils import cmd_exe_quote

from macrodrift.locations import PROJECT

pytestmark = pytest.mark.xdist_group("plans")


@pytest.fixture(scope="module")
def plans(tmp_path_factory):
    """Away from the project, whose files then have long paths, as they do in a wheel."""
    command = [sys.executable, "-m", "macrodrift", "replicate", "--quick", "--edition"]
    return "".join(
        subprocess.check_output(
            [*command, edition, "--", "--dry-run", "--printshellcmds"],
            cwd=tmp_path_factory.mktemp(edition),
            env=os.environ | {"MACRODRIFT_MIRROR": "", "PYTHONIOENCODING": "utf-8"},
            encoding="utf-8",
        )
        for edition in ("paper", "updated")
    )


def test_every_released_result_path_and_so_every_exhibit_id_stays(plans):
    outputs = re.findall(r"^    output: (.*)$", plans.replace("/quick/", "/"), re.MULTILINE)
    released = (PROJECT / "tests/released/af074c3/paths.txt").read_text(encoding="utf-8").split()
    lost = set(released) - set(", ".join(outputs).split(", "))
    # Only a machine with TeX makes the PDF.
    assert not {path for path in lost if not path.endswith("report.pdf")}


def test_every_command_fits_cmd_exe(plans):
    commands = re.findall(r" -m macrodrift step .*", plans)
    assert len(commands) == plans.count("\n    output: ")
    python = "x" * 260
    for command in commands:
        assert len(" ".join(map(cmd_exe_quote, [python, *shlex.split(command)]))) <= 8191, command
