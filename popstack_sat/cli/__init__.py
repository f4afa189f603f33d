"""The command line: parse, call the library, print."""

import os
import sys
from typing import NoReturn


def main() -> NoReturn:
    # No stage uses BLAS, and its idle threads slow the start and take address space.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        from popstack_sat.cli.supervisor import supervise

        code = supervise(sys.argv[1:])
    except KeyboardInterrupt:
        print("popstack-sat: interrupted", file=sys.stderr)
        code = 130
    sys.exit(code)
