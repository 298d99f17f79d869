import subprocess
import sys

import pytest

SNAKEFILE = """
import threading
from macrodrift.pipeline.scheduling import lift_rate_limit

rule all:
    input: expand("{n}.txt", n=range(3))

rule one:
    output: touch("{n}.txt")

onstart:
    lift_rate_limit(workflow)

onsuccess:
    print("timers:", any(isinstance(t, threading.Timer) for t in threading.enumerate()))
"""


@pytest.mark.parametrize(("flags", "left"), [([], False), (["--max-jobs-per-timespan=9/2s"], True)])
def test_finished_jobs_leave_no_timers_unless_the_user_sets_a_limit(flags, left, tmp_path):
    (tmp_path / "Snakefile").write_text(SNAKEFILE)
    command = [sys.executable, "-m", "snakemake", "--cores=1", "--scheduler=greedy", *flags]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert f"timers: {left}" in done.stdout
