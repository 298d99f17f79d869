"""The decorator for a part of a kernel that has its own name but must not cost a call."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])


def inlined(function: Function) -> Function:
    """Compile into each kernel that calls it, with that kernel's rules of arithmetic."""
    return cast(Function, register_jitable(forceinline=True, error_model="numpy")(function))
