"""Compilation of kernels. Importing this imports numba, which takes a large part of a second."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(signature: str) -> Callable[[Function], Function]:
    """Compile at import, release the GIL when called, and keep the machine code on disk if possible.

    The signature is numba's, except that arrays are contiguous, and `const` marks one that is only read.
    """
    signature = re.sub(r"(const )?(\w+)\[([:, ]+)\]", _array_type, signature)

    def compile_now(function: Function) -> Function:
        with suppress(Exception):
            return cast(Function, numba.njit(signature, nogil=True, cache=True)(function))
        with suppress(Exception):
            # numba never replaces a damaged entry. With nothing compiled yet, this only empties its index.
            numba.njit(nogil=True, cache=True)(function).recompile()
            return cast(Function, numba.njit(signature, nogil=True, cache=True)(function))
        # The cache is unwritable, or on a full disk. Any other fault recurs here.
        return cast(Function, numba.njit(signature, nogil=True)(function))

    return compile_now


def _array_type(match: re.Match[str]) -> str:
    return f"Array({match[2]}, {match[3].count(':')}, 'C', readonly={bool(match[1])})"


def helper(function: Function) -> Function:
    """A function that only kernels of the same file call; numba's cache does not watch other files."""
    return cast(Function, numba.njit(nogil=True, inline="always")(function))
