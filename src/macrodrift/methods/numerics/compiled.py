"""The decorator that compiles a numerical loop."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np

from macrodrift.methods.numerics.kernel_cache import keep_compiled

Function = TypeVar("Function", bound=Callable[..., Any])

# Sums may be reordered, which lets them use vector instructions. NaN and infinity keep their
# meaning: they mark missing values and rejected parameters.
_OPTIONS: dict[str, Any] = {
    "fastmath": {"reassoc", "contract", "nsz", "arcp"},
    "error_model": "numpy",
    "nogil": True,
    "no_cfunc_wrapper": True,
}


def kernel(function: Function) -> Function:
    """Compile on first use and keep the machine code in the user's cache."""
    dispatcher: Any = numba.njit(**_OPTIONS)(function)
    if dispatcher is function:
        # NUMBA_DISABLE_JIT is set. Compiled code overflows and divides by zero in silence.
        return np.errstate(all="ignore")(function)
    keep_compiled(dispatcher)
    return cast(Function, dispatcher)
