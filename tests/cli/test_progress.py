"""Snakemake's events go through the plugin, and what it writes goes to the status line."""

import io
import logging
from types import SimpleNamespace

import pytest
from snakemake_interface_logger_plugins.common import LogEvent

from macrodrift.cli.progress import Progress
from snakemake_logger_plugin_macrodrift import LogHandler

RUN = [
    {"event": LogEvent.WORKFLOW_STARTED},
    {"msg": "Select jobs to execute..."},
    {"event": LogEvent.JOB_INFO, "jobid": 4, "rule_name": "ingest"},
    {"event": LogEvent.JOB_FINISHED, "job_id": 4, "msg": "in any words"},
    {"event": LogEvent.PROGRESS, "done": 3, "total": 9},
    {"msg": "The disk is full.", "levelno": logging.WARNING},
]


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def follow(capsys):
    def follow(records, stream):
        asked = dict.fromkeys(("dryrun", "printshellcmds", "verbose", "debug_dag"), False)
        handler, progress = LogHandler(SimpleNamespace(**asked), None), Progress(stream)
        for record in records:
            handler.emit(logging.makeLogRecord({"levelno": logging.INFO} | record))
        handler.close()
        for line in capsys.readouterr().err.splitlines(keepends=True):
            progress.read(line)
        return progress

    return follow


def test_a_terminal_gets_one_status_line_and_every_error(follow):
    progress = follow(RUN, Terminal())
    progress.read("Progress: sw98 40%\n")
    progress.read("Step x failed.\n")
    progress.tick()
    shown = progress.stream.getvalue()
    assert "Select" not in shown
    assert "The disk is full.\n" in shown
    assert "Step x failed.\n" in shown
    assert shown.rpartition("\r")[2].strip() == "3 of 9 steps, 0 s: sw98 40%"


def test_a_file_gets_a_line_for_each_tenth(follow):
    lines = follow(RUN, io.StringIO()).stream.getvalue().splitlines()
    assert lines == ["3 of 9 steps, 0 s: finished ingest", "The disk is full."]


def test_a_command_that_builds_nothing_still_answers(follow):
    assert follow([{"msg": "Unlocked."}], io.StringIO()).remarks == ["Unlocked."]
    assert follow(RUN[:2], io.StringIO()).remarks == ["Nothing to be done."]
