"""The command line: parse, call the library, print."""

import contextlib
import os
import sys
from typing import NoReturn

import lazy_loader

__getattr__, __dir__, _ = lazy_loader.attach(__name__, ["supervisor"])


def main() -> NoReturn:
    # No stage uses BLAS, and its idle threads slow the start and take address space.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        code = __getattr__("supervisor").supervise(sys.argv[1:])
    except BaseException as error:
        # Python's own code for an uncaught error is 1, which here would be a verdict.
        code = 130 if isinstance(error, KeyboardInterrupt) else 3
        cause = "interrupted" if code == 130 else f"cannot start: {type(error).__name__}: {error}"
        with contextlib.suppress(OSError):
            os.write(2, f"popstack-sat: {cause}\n".encode(errors="replace"))
    # The command's thread may still be deep in a kernel, which an orderly exit would wait for.
    os._exit(code)
