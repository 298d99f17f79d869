"""The decorator that compiles a numerical loop. numba is imported when the first one is called."""

import gc
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any, TypeVar, cast

import numpy as np

from macrodrift.methods.numerics.kernel_cache import Locator, seal, sound_folder

Function = TypeVar("Function", bound=Callable[..., Any])

# Sums may be reordered, which lets them use vector instructions. NaN and infinity keep their
# meaning: they mark missing values and rejected parameters.
_FASTMATH = ("reassoc", "contract", "nsz", "arcp")
_OPTIONS: dict[str, Any] = {"fastmath": set(_FASTMATH), "error_model": "numpy", "nogil": True}
_INLINED: Any = _OPTIONS | {"forceinline": True}
_LOCK = threading.RLock()
_UNREGISTERED: list[Any] = []


def kernel(
    function: Function, patience: int = 0, work: Callable[..., int] = lambda *_: 0
) -> Function:
    """Compile on first use, and keep the machine code in the user's cache.

    The cache sees one file. So a kernel may use the kernels and constants of its own file only.
    Every call should have arguments of the same types, for only the first call's code is kept.

    With `patience`, it runs as plain Python until the `work` of its calls has added up to that
    much, or numba is loaded anyway. Its sums are then never reordered, so both ways agree.
    """
    compiled: Any = None
    options = _OPTIONS | {"fastmath": False} if patience else _OPTIONS

    @wraps(function)
    def call(*arguments: Any) -> Any:
        nonlocal compiled, patience
        try:
            if compiled:
                return compiled(*arguments)
            if "numba" not in sys.modules and (patience := patience - work(*arguments)) > 0:
                return np.errstate(all="ignore")(function)(*arguments)
            with _LOCK, _uncollected():
                result = (compiled := _dispatcher(function, options, cached=True))(*arguments)
                seal(function)
            return result
        except OSError:
            # Only the cache touches a file, and it does so before the loop begins.
            compiled = _dispatcher(function, options, cached=False)
            return compiled(*arguments)

    _UNREGISTERED.append(call)
    return cast(Function, call)


@contextmanager
def _uncollected() -> Iterator[None]:
    """Compiling makes millions of lasting objects, and scanning them takes a fifth of its time."""
    resume = gc.enable if gc.isenabled() else gc.disable
    gc.disable()
    try:
        yield
    finally:
        resume()


def _dispatcher(function: Any, options: dict[str, Any], cached: bool) -> Any:
    import numba
    from numba.extending import overload

    # A kernel that calls another takes in its code.
    while _UNREGISTERED:
        callee = _UNREGISTERED.pop()
        register = overload(callee, jit_options=_INLINED, strict=False)
        register(lambda *_, source=callee.__wrapped__: source)
    settings: Any = numba.config
    if settings.DISABLE_JIT:
        # Compiled code overflows and divides by zero in silence.
        return np.errstate(all="ignore")(function)
    if not cached or not sound_folder(function, _FASTMATH, numba.__version__, settings.BOUNDSCHECK):
        return numba.njit(**options)(function)
    # numba reads the setting as it decorates a function, so the user's own stays in force.
    theirs = settings.CACHE_LOCATOR_CLASSES
    settings.CACHE_LOCATOR_CLASSES = Locator.ahead_of(theirs)
    try:
        return numba.njit(cache=True, **options)(function)
    finally:
        settings.CACHE_LOCATOR_CLASSES = theirs
