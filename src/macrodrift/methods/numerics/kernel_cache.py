"""Machine code on disk, under the fingerprint of a kernel's module and of all that it imports.

numba's own cache goes by one file: it misses an edit to a kernel that this one calls, compiles
again after a new comment or a reinstall, and fails for good on a damaged file. It has no public
way to change all that, so this module, and no other, uses its private parts.
"""

import hashlib
import os
import pickle
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.compiler_lock import global_compiler_lock
from numba.core.serialize import dumps

from macrodrift.fingerprint import fingerprint
from macrodrift.locations import cache_folder
from macrodrift.outline import module_file
from macrodrift.storage import write_whole

_LONGEST_WAIT = 120.0
_SEAL_BYTES = hashlib.sha256().digest_size


class _Files(NullCache):
    """One file for each kernel and signature: a checksum, then the code. They need no index."""

    def __init__(self, dispatcher: Any) -> None:
        self.function, self.context = dispatcher.py_func, dispatcher.targetctx
        self.code = fingerprint(self.function.__module__)

    def path(self, signature: Any) -> Path:
        captured = [cell.cell_contents for cell in self.function.__closure__ or ()]
        key = (
            self.function.__qualname__,
            signature,
            dumps(captured),
            self.context.codegen().magic_tuple(),
            sys.implementation.cache_tag,
            getattr(numba.config, "BOUNDSCHECK", None),
        )
        digest = hashlib.sha256(repr(key).encode()).hexdigest()[:16]
        name = self.function.__name__.strip("<>")
        return cache_folder() / "kernels" / self.code / f"{name}-{digest}.bin"

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        try:
            stored = self.path(signature).read_bytes()
        except OSError:
            return None
        seal, content = stored[:_SEAL_BYTES], stored[_SEAL_BYTES:]
        if seal != hashlib.sha256(content).digest():
            return None
        return CompileResult._rebuild(context, *pickle.loads(content))

    def save_overload(self, signature: Any, compiled: Any) -> None:
        # Such code holds addresses, which mean nothing to another process.
        if compiled.library.has_dynamic_globals or compiled.lifted:
            return
        content = dumps(compiled._reduce())
        with suppress(OSError):
            write_whole(self.path(signature), hashlib.sha256(content).digest() + content)


def keep_compiled(dispatcher: Any) -> None:
    # Code from outside the package has no fingerprint.
    if not module_file(dispatcher.py_func.__module__):
        return
    files = dispatcher._cache = _Files(dispatcher)
    load_or_compile = dispatcher.compile

    def in_turn(signature: Any) -> Any:
        # numba's lock comes first. A thread that waited for it while holding a file's lock would
        # block the thread that has it and needs that file.
        with global_compiler_lock:
            path = files.path(signature)
            if signature in dispatcher.overloads or os.access(path, os.R_OK):
                return load_or_compile(signature)
            with _turn(path.with_suffix(".lock")):
                return load_or_compile(signature)

    dispatcher.compile = in_turn


@contextmanager
def _turn(lock: Path) -> Iterator[None]:
    """Wait for a process that is compiling the same kernel. That only saves work, so it may fail."""
    from filelock import FileLock

    with ExitStack() as held:
        with suppress(OSError, NotImplementedError):
            lock.parent.mkdir(parents=True, exist_ok=True)
            held.enter_context(FileLock(lock, timeout=_LONGEST_WAIT, is_singleton=True))
        yield
