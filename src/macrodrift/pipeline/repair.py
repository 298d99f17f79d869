"""Make Snakemake rebuild the results that no longer match their records."""

import sys
from pathlib import Path
from typing import Any

from macrodrift.errors import exit_on_input_error
from macrodrift.locations import short_path
from macrodrift.pipeline.commands import as_settings
from macrodrift.pipeline.integrity import (
    MISSING,
    Fault,
    Inspector,
    edited_raw_files,
    keep_aside,
    sound_record,
)
from macrodrift.pipeline.provenance import record_path


def watch(workflow: Any) -> None:
    """Check the files of every job that the targets need, as soon as Snakemake knows the jobs.

    It has no public hook there: `onstart` is skipped when all seems up to date, and a file that is
    merely removed is not made again while those that follow from it exist.
    """
    build = workflow._build_dag

    def build_and_check() -> None:
        build()
        with exit_on_input_error():
            _force_repairs(workflow)

    workflow._build_dag = build_and_check


def keep_edited_raw_files() -> None:
    """Finding the sources restores their raw files, so this comes first, even in a dry run."""
    for path in edited_raw_files():
        copy, new = keep_aside(path)
        if new:
            _say(f"{path.as_posix()} is not its source's copy. It is kept as {copy.as_posix()}.")


def _force_repairs(workflow: Any) -> None:
    dag, inspector = workflow.dag, Inspector()
    running = workflow.executor_plugin is not None and not (workflow.dryrun or workflow.touch)
    steps = [job for job in dag.jobs if job.rule.params.get("call")]
    faults = {job: _faults(job, inspector) for job in steps}
    for job in steps:
        unfinished = faults[job] and workflow.async_run(workflow.persistence.incomplete(job))
        made_before = any(record_path(Path(output)).exists() for output in job.output)
        for fault in faults[job]:
            if made_before or fault.cause != MISSING:
                _tell(Fault(fault.path, "was left unfinished") if unfinished else fault, running)
    _force(workflow, [job for job in steps if faults[job]])
    # What is left matches its record, but the record may not be of this run.
    stale = {job: _stale(job, inspector) for job in steps if not dag.needrun(job)}
    for fault in filter(None, stale.values()):
        _tell(fault, running)
    _force(workflow, [job for job in stale if stale[job]])


def _force(workflow: Any, jobs: list[Any]) -> None:
    if any(not workflow.dag.needrun(job) for job in jobs):
        workflow.dag.forcefiles.update(file for job in jobs for file in job.output)
        workflow.async_run(workflow.dag.update_needrun())


def _faults(job: Any, inspector: Inspector) -> list[Fault]:
    found = (fault for output in job.output for fault in inspector.faults(Path(output)))
    return list(dict.fromkeys(found))


def _stale(job: Any, inspector: Inspector) -> Fault | None:
    """As after `macrodrift step` by hand, or a run that used a file while it was edited."""
    output = Path(job.output[0])
    record = sound_record(output)
    if record is None:
        return None
    for path in map(Path, job.input):
        if record["inputs"].get(short_path(path)) != inspector.digest(path):
            return Fault(output, f"was made from another version of {short_path(path)}")
    if record["settings"] != as_settings(job.params.call[2:]):
        return Fault(output, "was made with other settings")
    return None


def _tell(fault: Fault, running: bool) -> None:
    if not running:
        _say(f"{fault}. A run would rebuild it.")
    elif fault.path.is_file():
        _say(f"{fault}. It is rebuilt, and kept as {keep_aside(fault.path)[0].as_posix()}.")
    else:
        _say(f"{fault}. It is rebuilt.")


def _say(line: str) -> None:
    print(line, file=sys.stderr, flush=True)
