"""A function call in a forked process, which can be stopped whatever it is doing.

Solvers, FLINT and compiled kernels do not return to Python to look at signals or clocks, and
some cannot be interrupted at all. Killing a process works for all of them.
"""

import contextlib
import os
import pickle
import select
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any, Generic, NoReturn, Self, TypeVar

from popstack_sat.errors import GaveUpError

Result = TypeVar("Result")
_PR_SET_PDEATHSIG = 1


class TimedOutError(GaveUpError):
    def __init__(self, seconds: float) -> None:
        super().__init__(seconds)
        self.seconds = seconds

    def __str__(self) -> str:
        return f"timed out after {self.seconds:g} s"


class Child(Generic[Result]):
    """Starts `function()` at once. Leaving the `with` block ends the process."""

    def __init__(self, function: Callable[[], Result]) -> None:
        reader, writer = os.pipe()
        parent = os.getpid()
        # The child keeps Ctrl-C blocked, because PySAT would install a handler of its own.
        with _interrupts_blocked():
            self._pid: int | None = os.fork()
            if self._pid == 0:
                os.close(reader)
                _serve(function, writer, parent)
            os.close(writer)
            self._pipe = os.fdopen(reader, "rb")

    def fileno(self) -> int:
        """Readable once the call has ended."""
        return self._pipe.fileno()

    def wait(self, seconds: float | None) -> bool:
        return bool(select.select([self], [], [], seconds)[0])

    def result(self) -> Result:
        """Wait for the call, and return its value or raise its error."""
        try:
            value, error = pickle.load(self._pipe)
        except (EOFError, pickle.UnpicklingError):
            status = self.kill()
            cause = signal.strsignal(-status) if status < 0 else f"exit code {status}"
            raise GaveUpError(f"a worker process was lost ({cause}); memory may have run out") from None
        self.kill()
        if error is not None:
            raise error
        return value  # type: ignore[no-any-return]

    def kill(self, grace: float = 0) -> int:
        """End the process, after `grace` seconds to tidy up, and return its exit code."""
        if self._pid is None:
            return 0
        with _interrupts_blocked():
            if grace:
                os.kill(self._pid, signal.SIGTERM)
                self.wait(grace)
            os.kill(self._pid, signal.SIGKILL)
            _, status = os.waitpid(self._pid, 0)
            self._pid = None
            self._pipe.close()
        return os.waitstatus_to_exitcode(status)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()


def within(seconds: float | None, function: Callable[[], Result]) -> Result:
    """Call `function` in a child process, and give up after `seconds`."""
    with Child(function) as child:
        if seconds is not None and not child.wait(seconds):
            raise TimedOutError(seconds)
        return child.result()


def end_with_parent(parent: int) -> None:
    """Make this process die with `parent`, even if that is killed outright."""
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL))
    else:
        threading.Thread(target=_watch, args=(parent,), daemon=True).start()
    if os.getppid() != parent:
        os._exit(1)


def _watch(parent: int) -> NoReturn:
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(1)


@contextlib.contextmanager
def _interrupts_blocked() -> Iterator[None]:
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(function: Callable[[], Any], writer: int, parent: int) -> NoReturn:
    try:
        end_with_parent(parent)
        outcome: tuple[Any, Exception | None]
        try:
            outcome = function(), None
        except Exception as error:
            outcome = None, error
        with os.fdopen(writer, "wb") as pipe:
            pickle.dump(outcome, pipe)
    finally:
        # Never unwind into the parent's code, or run its exit handlers.
        os._exit(0)
