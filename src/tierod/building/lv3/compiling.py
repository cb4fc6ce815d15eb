"""How the frame's solver is compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., Any])

_ARITHMETIC: dict[str, Any] = {"error_model": "numpy"}
"""No fast maths: it rounds by how the code was inlined, so two processes could differ."""
_UNWRAPPED = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, **_ARITHMETIC}


def compiled(function: Function) -> Function:
    """For one that Python calls. It lets go of Python's lock, and is kept for the next run."""
    options: dict[str, Any] = {
        "cache": True,
        "nogil": True,
        "no_cfunc_wrapper": True,
        **_ARITHMETIC,
    }
    return cast(Function, njit(**options)(function))


def internal(function: Function) -> Function:
    """For one that only compiled code may call, which takes less time to compile."""
    return cast(Function, njit(**_UNWRAPPED)(function))


def inlined(function: Function) -> Function:
    """For a small internal one that runs for every member in every iteration."""
    return cast(Function, njit(forceinline=True, **_UNWRAPPED)(function))
