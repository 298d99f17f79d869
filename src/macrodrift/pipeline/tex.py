"""Finding TeX, and the step that runs it."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from macrodrift.errors import InputError

_PACKAGES = (
    *("amsmath", "amssymb", "array", "booktabs", "geometry"),
    *("hyperref", "lmodern", "longtable", "multicol"),
)
_MOST_PASSES = 4


def tex_is_ready() -> bool:
    if not shutil.which("pdflatex"):
        return False
    if not shutil.which("kpsewhich"):
        return True
    found = subprocess.run(["kpsewhich", *(f"{p}.sty" for p in _PACKAGES)], capture_output=True)
    return len(found.stdout.splitlines()) == len(_PACKAGES)


def compile_pdf(files: list[Path], document: str = "report") -> bytes:
    """Run pdflatex until the references settle. The first file is the `document`.

    The last log goes into the step's log.
    """
    source = files[0]
    fixed_date = os.environ | {"SOURCE_DATE_EPOCH": "0"}
    with tempfile.TemporaryDirectory() as scratch:
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape"]
        command += [f"-output-directory={scratch}", source.name]
        for attempt in range(_MOST_PASSES):
            draft = ["-draftmode"] if attempt == 0 else []
            done = subprocess.run(
                [command[0], *draft, *command[1:]],
                cwd=source.parent,
                env=fixed_date,
                capture_output=True,
                encoding="utf-8",
                errors="replace",
            )
            if done.returncode or not (draft or "Rerun to get" in done.stdout):
                break
        print(done.stdout)
        if done.returncode:
            cause = next((line for line in done.stdout.splitlines() if line.startswith("!")), "")
            raise InputError(f"pdflatex could not compile {source}. {cause}")
        return (Path(scratch) / f"{source.stem}.pdf").read_bytes()
