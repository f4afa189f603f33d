"""Refusing at once what cannot fit in this machine's memory."""

import contextlib
import os
import resource
from pathlib import Path

from popstack_sat.errors import LimitError

_GIB = 2**30
# Peaks measured up to order 11 (docs/performance.md), and their growth from one order to the next.
_SCAN_AT_11, _SCAN_GROWTH = 1.5 * _GIB, 8.0
_FUNCTION_AT_10, _FUNCTION_GROWTH = 1.2 * _GIB, 11.5


def available_bytes() -> int:
    """The least of physical memory, the container's limit and the address-space limit."""
    sizes = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")]
    for name in ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"):
        with contextlib.suppress(OSError, ValueError):
            sizes.append(int(Path(name).read_text()))
    address_space = resource.getrlimit(resource.RLIMIT_AS)[0]
    return min(sizes if address_space == resource.RLIM_INFINITY else [*sizes, address_space])


def scan_bytes(order: int) -> float:
    return _SCAN_AT_11 * _SCAN_GROWTH ** (min(order, 100) - 11)


def function_bytes(order: int) -> float:
    return _FUNCTION_AT_10 * _FUNCTION_GROWTH ** (min(order, 100) - 10)


def require(needed: float, job: str) -> None:
    if needed > (available := available_bytes()):
        raise LimitError(
            f"{job} needs about {gibibytes(needed)} of memory, and {gibibytes(available)} is available"
        )


def gibibytes(size: float) -> str:
    return f"{size / _GIB:,.1f} GiB" if size < 1e6 * _GIB else "a million GiB or more"
