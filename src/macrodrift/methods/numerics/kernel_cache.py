"""Where numba keeps a kernel's machine code: a folder in the user's cache, named by its source.

numba would load a damaged file, and crash. So each file gets a seal, an empty file named by its
checksum, and a file without one is deleted before numba looks. numba then compiles again.
"""

import hashlib
import inspect
import os
import shutil
import sys
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path

# Enough for several versions of every kernel. Those unused for longest go first.
_KEPT = 64
_FOLDERS: dict[Any, Path] = {}


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _unsealed(folder: Path) -> dict[Path, Path]:
    """Each such file, with the seal that it lacks."""
    seals = {file: folder / _digest(file.read_bytes()) for file in folder.glob("*.nb[ic]")}
    return {file: path for file, path in seals.items() if not path.exists()}


def sound_folder(function: Any, *settings: Any) -> bool:
    """Make the kernel's folder ready for `Locator`, if that can be done."""
    cache = Path(os.environ.get("MACRODRIFT_CACHE") or user_cache_path("macrodrift", False))
    try:
        source = Path(inspect.getfile(function)).read_bytes()
        version = _digest(source + repr((settings, sys.implementation.cache_tag)).encode())
        folder = cache.absolute() / "kernels" / f"{function.__name__}-{version}"
        folder.mkdir(parents=True, exist_ok=True)
        for file in _unsealed(folder):
            file.unlink(missing_ok=True)
    except OSError:
        return False
    _FOLDERS[function] = folder
    with suppress(OSError):
        os.utime(folder)
        for old in sorted(folder.parent.glob("*" + "[0-9a-f]" * 16), key=os.path.getmtime)[:-_KEPT]:
            shutil.rmtree(old, ignore_errors=True)
    return True


def seal(function: Any) -> None:
    with suppress(OSError, KeyError):
        for path in _unsealed(_FOLDERS[function]).values():
            path.touch()


@dataclass(frozen=True)
class Locator:
    """What numba asks of a class in its setting CACHE_LOCATOR_CLASSES."""

    folder: Path

    @classmethod
    def ahead_of(cls, others: str) -> str:
        """That setting. The others, or numba's usual ones, serve a thread of the user's own."""
        usual = ("UserProvided", "InTree", "UserWide", "IPython", "Zip")
        others = others or ",".join(f"{name}CacheLocator" for name in usual)
        return f"{__name__}.{cls.__name__},{others}"

    @classmethod
    def from_function(cls, function: Any, file: str) -> "Locator | None":
        return cls(_FOLDERS[function]) if function in _FOLDERS else None

    def get_cache_path(self) -> str:
        return str(self.folder)

    def ensure_cache_path(self) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)

    def get_source_stamp(self) -> str:
        return self.folder.name

    def get_disambiguator(self) -> str:
        return "kernel"
