"""Refusing at once what cannot fit in this machine's memory."""

from popstack_sat import runtime
from popstack_sat.errors import LimitError

_GIB = 2**30
_ANYWHERE = 64 << 20  # less than Python and NumPy take, so not worth asking about


def require(needed: float, job: str) -> None:
    if needed > _ANYWHERE and needed > (available := runtime.machine.available_bytes()):
        raise LimitError(
            f"{job} needs about {gibibytes(needed)} of memory, and {gibibytes(available)} is available"
        )


def gibibytes(size: float) -> str:
    return f"{size / _GIB:,.1f} GiB" if size < 1e6 * _GIB else "a million GiB or more"
