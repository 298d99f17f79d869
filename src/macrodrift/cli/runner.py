"""Snakemake, with a logger plugin that reports to cli/progress.py. It runs as a process of its own."""

import io
import logging
import sys
from argparse import Namespace
from contextlib import redirect_stderr
from typing import Any

from snakemake.cli import args_to_api, parse_args
from snakemake.exceptions import print_exception
from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent
from snakemake_interface_logger_plugins.registry import LoggerPluginRegistry

from macrodrift.cli.progress import announce

# With one of these, a run that succeeds may still leave the targets unbuilt.
_PARTIAL = ("until", "omit_from", "targets", "allowed_rules", "batch", "touch", "immediate_submit")


class LogHandler(LogHandlerBase):
    """Turns Snakemake's events into progress, and passes on its warnings and errors."""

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
        event = getattr(record, "event", None)
        if event == LogEvent.WORKFLOW_STARTED:
            self.started = True
            announce(started=not self.common_settings.dryrun, talkative=not self.writes_to_stream)
        elif self.writes_to_stream:
            self._tell(event, record)

    def _tell(self, event: LogEvent | None, record: Any) -> None:
        match event:
            case LogEvent.JOB_INFO:
                self.rules[record.jobid] = record.rule_name
            case LogEvent.JOB_FINISHED:
                announce(latest=f"finished {self.rules.get(record.job_id, 'a step')}")
            case LogEvent.PROGRESS:
                announce(done=record.done, total=record.total)
            case LogEvent.JOB_ERROR:
                logs = f" See {', '.join(record.log)}." if record.log else ""
                _say(f"Rule {record.rule_name} failed.{logs}")
            case _ if record.levelno >= logging.WARNING:
                _say(record.getMessage())
            case None:
                self.remarks.append(record.getMessage())

    def close(self) -> None:
        """A command such as --unlock starts no workflow, and what it remarks is its answer."""
        if not self.started:
            announce(remarks=self.remarks)
        elif self.writes_to_stream and not self.rules:
            announce(remarks=["Nothing to be done."])
        super().close()


def _say(text: str) -> None:
    sys.stderr.write(f"{text}\n")
    sys.stderr.flush()


def _parse(words: list[str]) -> tuple[Any, Namespace]:
    """Without Snakemake's note that it found the project's profile."""
    said = io.StringIO()
    try:
        with redirect_stderr(said):
            return parse_args(words)
    except BaseException:
        sys.stderr.write(said.getvalue())
        raise


def main(words: list[str]) -> int:
    LoggerPluginRegistry().register_plugin("macrodrift", sys.modules[__name__])
    try:
        parser, options = _parse(words)
        options.logger = [*options.logger, "macrodrift"]
        announce(partial=any(getattr(options, name) for name in _PARTIAL))
        return 0 if args_to_api(options, parser) else 1
    except Exception as error:
        print_exception(error)
        return 1


if __name__ == "__main__":
    sys.argv[0] = "snakemake"
    sys.exit(main(sys.argv[1:]))
