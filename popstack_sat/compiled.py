"""Compilation of kernels. Importing this imports numba, which takes a large part of a second."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(signature: str) -> Callable[[Function], Function]:
    """Compile at import, release the GIL when called, and keep the machine code on disk if possible."""

    def compile_now(function: Function) -> Function:
        try:
            return cast(Function, numba.njit(signature, nogil=True, cache=True)(function))
        except Exception:
            # numba's cache may be unwritable, on a full disk or damaged. Any other fault recurs here.
            return cast(Function, numba.njit(signature, nogil=True)(function))

    return compile_now


def helper(function: Function) -> Function:
    """A function that only kernels of the same file call; numba's cache does not watch other files."""
    return cast(Function, numba.njit(nogil=True, inline="always")(function))
