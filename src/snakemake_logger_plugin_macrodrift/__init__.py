"""The Snakemake plugin behind `--logger macrodrift`: one status line, and every warning and error.

Snakemake imports it at every start, so it imports nothing of macrodrift's.
"""

import json
import logging
import sys
from typing import Any

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

# macrodrift.cli.progress reads the lines that start so, and sets the fields that they name.
_ANNOUNCEMENT = "macrodrift announces: "


class LogHandler(LogHandlerBase):
    has_filter = has_formatter = True
    writes_to_file = needs_rulegraph = False

    @property
    def writes_to_stream(self) -> bool:
        """Where the user asked for Snakemake's own account, that is shown in place of ours."""
        asked = self.common_settings
        return not (asked.dryrun or asked.printshellcmds or asked.verbose or asked.debug_dag)

    def __post_init__(self) -> None:
        self.rules: dict[int, str] = {}
        self.started = False
        self.remarks: list[str] = []

    def emit(self, record: Any) -> None:
        match getattr(record, "event", None):
            case LogEvent.WORKFLOW_STARTED:
                self.started = True
                talkative = not self.writes_to_stream
                _announce(started=not self.common_settings.dryrun, talkative=talkative)
            case LogEvent.JOB_INFO:
                self.rules[record.jobid] = record.rule_name
            case LogEvent.JOB_FINISHED:
                rule = self.rules.get(record.job_id, "a step")
                _announce(latest=f"finished {rule}", complete=rule == "all")
            case _ if not self.writes_to_stream:
                pass
            case LogEvent.PROGRESS:
                _announce(done=record.done, total=record.total)
            case LogEvent.JOB_ERROR:
                _say(f"Rule {record.rule_name} failed.")
            case _ if record.levelno >= logging.WARNING:
                _say(record.getMessage())
            case None:
                self.remarks.append(record.getMessage())

    def close(self) -> None:
        """A command such as --unlock starts no workflow, and what it remarks is its answer."""
        if not self.started:
            _announce(remarks=self.remarks)
        elif self.writes_to_stream and not self.rules:
            _announce(remarks=["Nothing to be done."])
        super().close()


def _announce(**news: Any) -> None:
    _say(f"{_ANNOUNCEMENT}{json.dumps(news)}")


def _say(text: str) -> None:
    sys.stderr.write(f"{text}\n")
    sys.stderr.flush()
