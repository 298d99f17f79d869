"""The decorator that compiles a numerical loop."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import UserProvidedCacheLocator

from macrodrift.fingerprint import fingerprint
from macrodrift.locations import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

# Sums may be reordered, which lets them use vector instructions. NaN and infinity keep their
# meaning: they mark missing values and rejected parameters.
_OPTIONS: dict[str, Any] = {
    "fastmath": {"reassoc", "contract", "nsz", "arcp"},
    "error_model": "numpy",
    "nogil": True,
    "no_cfunc_wrapper": True,
}


def _folder(function: Callable[..., Any]) -> Path:
    return cache_folder() / "kernels" / f"{numba.__version__}-{fingerprint(function.__module__)}"


class FingerprintLocator(UserProvidedCacheLocator):
    """Finds machine code by the fingerprint of a kernel's module and of all that it imports.

    numba's own rule goes by one file's path and date: it misses an edit to a kernel that this
    one calls, and compiles again after every move or reinstall.
    """

    def __init__(self, function: Callable[..., Any], file: str) -> None:
        super().__init__(function, file)
        self._cache_path = str(_folder(function))

    @classmethod
    def from_function(cls, function: Callable[..., Any], file: str) -> "FingerprintLocator":
        return cls(function, file)

    def get_source_stamp(self) -> Any:
        return 0


def kernel(function: Function) -> Function:
    """Compile on first use and keep the machine code in the user's cache."""
    folder = _folder(function)
    if not _writable(folder):
        return cast(Function, numba.njit(**_OPTIONS)(function))
    settings: Any = numba.config
    previous = settings.CACHE_LOCATOR_CLASSES
    settings.CACHE_LOCATOR_CLASSES = f"{__name__}.{FingerprintLocator.__name__}"
    try:
        dispatcher: Any = numba.njit(cache=True, **_OPTIONS)(function)
    finally:
        settings.CACHE_LOCATOR_CLASSES = previous
    compile_or_load = dispatcher.compile

    def in_turn(signature: Any) -> Any:
        """A process that needs a kernel which another is compiling waits, then loads it."""
        from filelock import FileLock

        if signature in dispatcher.overloads:
            return compile_or_load(signature)
        with FileLock(folder / f"{function.__name__}.lock"):
            return compile_or_load(signature)

    dispatcher.compile = in_turn
    return cast(Function, dispatcher)


def _writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return False
    return os.access(folder, os.W_OK)
