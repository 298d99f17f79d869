"""Which jobs must run again because their results no longer match their records.

Snakemake goes by times of change. It does not see imported code or an edited result, and it forgets
settings when results are copied without .snakemake/. The records know all of these.
"""

import os
import sys
import time
from collections.abc import Sequence
from pathlib import Path

from macrodrift.data.storage import write_whole
from macrodrift.locations import short_path
from macrodrift.pipeline.commands import Call, as_pairs, as_settings
from macrodrift.pipeline.fingerprint import step_fingerprint
from macrodrift.pipeline.integrity import (
    MISSING,
    Fault,
    Inspector,
    edited_raw_files,
    keep_aside,
    sound_record,
)
from macrodrift.pipeline.provenance import Record, record_path

# Written whenever the workflow is read, and so newer than every result.
NOW = ".snakemake/now"
_MOST_NAMED = 5


class Staleness:
    """It must be made before the sources are found, since that restores their raw files."""

    def __init__(self) -> None:
        write_whole(Path(NOW), str(time.time_ns()))
        self._inspector = Inspector()
        self._damaged: set[Fault] = set()
        self._outdated: set[Path] = set()
        for path in edited_raw_files():
            copy, new = keep_aside(path)
            if new:
                _say(
                    f"{path.as_posix()} is not its source's copy. It is kept as {copy.as_posix()}."
                )

    def is_stale(self, call: Call, outputs: Sequence[Path]) -> bool:
        """It names what is wrong, and changes no file's content."""
        faults = [fault for output in outputs for fault in self._inspector.faults(output)]
        record = sound_record(outputs[0])
        if not faults and record and (cause := self._outdated_by(record, call)):
            if record.get("by_hand"):
                faults = [Fault(output, cause) for output in outputs]
            elif outputs[0] not in self._outdated:
                self._outdated.add(outputs[0])
                if len(self._outdated) <= _MOST_NAMED:
                    _say(f"{outputs[0].as_posix()} {cause}, so it must be rebuilt.")
        made_before = any(record_path(output).exists() for output in outputs)
        for fault in faults:
            if fault not in self._damaged and (made_before or fault.cause != MISSING):
                self._damaged.add(fault)
                _say(f"{fault}, so it must be rebuilt.")
        stale, now = bool(faults) or outputs[0] in self._outdated, Path(NOW).stat().st_mtime
        for output in outputs:
            # A copy from another machine can be dated in the future.
            if stale and output.exists() and output.stat().st_mtime >= now:
                os.utime(output, (now - 10, now - 10))
        return stale

    def _outdated_by(self, record: Record, call: Call) -> str:
        if record["settings"] != as_settings(as_pairs(call.settings)):
            return "was made with other settings"
        module = f"macrodrift.{call.name.partition(':')[0]}"
        if record["function"] != f"macrodrift.{call.name}" or record.get(
            "code"
        ) != step_fingerprint(module):
            return "was made by other code"
        for name in dict.fromkeys([*(short_path(Path(p)) for p in call.inputs), *record["inputs"]]):
            if record["inputs"].get(name) != self._inspector.digest(Path(name)):
                return f"was made from another version of {name}"
        return ""

    def keep_damaged(self) -> None:
        """Just before jobs run. An outdated result is not kept, as its record can make it again."""
        if (more := len(self._outdated) - _MOST_NAMED) > 0:
            _say(f"{more} more steps are out of date.")
        for path in sorted({fault.path for fault in self._damaged if fault.path.is_file()}):
            _say(f"{path.as_posix()} is kept as {keep_aside(path)[0].as_posix()}.")


def _say(line: str) -> None:
    print(line, file=sys.stderr, flush=True)
