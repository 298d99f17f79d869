"""`macrodrift explain`."""

from argparse import Namespace
from pathlib import Path

from macrodrift.errors import InputError
from macrodrift.pipeline.config import edition_folder
from macrodrift.pipeline.integrity import MISSING, NO_RECORD, Fault, Inspector
from macrodrift.report.explanation import SCORES, exhibit_files, explain, look_up


def run(options: Namespace) -> int:
    folder = Path(edition_folder({"edition": options.edition or "paper", "quick": options.quick}))
    inspector, faults = Inspector(), []
    if options.id not in exhibit_files(folder):
        scores = [path for name in SCORES if (path := folder / f"{name}.csv").exists()]
        faults = [fault for fault in inspector.faults_behind(*scores) if fault.path in scores]
    try:
        faults += inspector.faults_behind(look_up(options.id, folder)[1])
        text = explain(options.id, folder)
    except Exception as error:
        # A damaged file can break the explanation in any way.
        if not faults:
            raise
        cause = f"{error}\n" if isinstance(error, InputError) else ""
        raise InputError(f"{cause}{_warning(faults)}") from None
    # The steps can fill several screens, so the warning stands at both ends.
    print(f"{_warning(faults)}\n\n{text}\n\n{_warning(faults)}" if faults else text)
    return int(any(fault.cause not in (MISSING, NO_RECORD) for fault in faults))


def _warning(faults: list[Fault]) -> str:
    title = "DO NOT RELY ON THIS RESULT until `macrodrift replicate` has rebuilt it:"
    return "\n".join([title, *(f"  {fault}" for fault in faults)])
