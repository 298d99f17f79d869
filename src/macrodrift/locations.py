"""Where the project's own files and the user's cache are."""

import os
from pathlib import Path

from platformdirs import user_cache_path

_PACKAGE = Path(__file__).resolve().parent
SOURCE = _PACKAGE.parent
# The folder with the Snakefile, workflow/, data/ and report/. A wheel carries them inside it.
PROJECT = _PACKAGE / "project" if (_PACKAGE / "project").is_dir() else _PACKAGE.parents[1]
REFERENCE = PROJECT / "results" / "reference"


def cache_folder() -> Path:
    """Downloads, compiled kernels and facts about the source. Deleting it costs only time."""
    chosen = os.environ.get("MACRODRIFT_CACHE")
    return Path(chosen) if chosen else user_cache_path("macrodrift", appauthor=False)


def short_path(path: Path) -> str:
    """Relative to the working folder where possible, so that records name no machine."""
    return (path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path).as_posix()
