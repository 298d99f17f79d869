"""`macrodrift verify`."""

from argparse import Namespace
from pathlib import Path

from macrodrift.locations import REFERENCE
from macrodrift.pipeline.config import edition_folder
from macrodrift.report.verification import compare, compare_to_date, damaged_files, other_release

_REMEDY = "`macrodrift replicate` rebuilds them, and keeps edited copies in results/edited."


def run(options: Namespace) -> int:
    folder = Path(edition_folder({"edition": options.edition or "paper", "quick": options.quick}))
    if note := other_release(folder):
        print(note, end="\n\n")
    damaged = damaged_files(folder)
    _show("CHANGED OR MISSING FILES", [str(fault) for fault in damaged])
    if not damaged:
        print(f"Every file of the run in {folder.as_posix()} matches its record.")
    failed = False
    if options.quick:
        print("A quick run has no reference, so only its files were checked.")
    else:
        try:
            failed = _compare(folder, options.strict)
        except Exception:
            # A damaged file can break the comparison in any way.
            if not damaged:
                raise
            print("The scores cannot be read, so nothing was compared with the reference.")
    if damaged:
        count = len({fault.path for fault in damaged})
        print(f"NOT VERIFIED: {count} file(s) do not match their records. {_REMEDY}")
    return int(bool(damaged) or failed)


def _compare(folder: Path, strict: bool) -> bool:
    found = (compare if folder.name == "paper" else compare_to_date)(folder, REFERENCE)
    groups = {
        "Set up otherwise than the reference": found.other_setup,
        "OTHER DATA: moved, and computed from other files than the reference's": found.other_data,
        "OTHER RESULT: moved, though the data are the same": found.other_result,
    }
    for title, lines in groups.items():
        _show(title, lines)
    print(
        f"Compared {found.compared} results with the reference: "
        f"{len(found.other_result)} other result(s), {len(found.other_data)} moved with other data."
    )
    return bool(found.other_result or (strict and any(groups.values())))


def _show(title: str, lines: list[str]) -> None:
    if lines:
        print(f"{title} ({len(lines)})", *(f"  {line}" for line in lines), "", sep="\n")
