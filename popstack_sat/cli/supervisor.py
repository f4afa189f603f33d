"""Runs the command in a child process, and stays free to keep the clock, draw progress and obey Ctrl-C."""

import json
import os
import select
import signal
import sys
import time
from functools import partial
from pathlib import Path
from typing import Any, NoReturn

from popstack_sat.errors import GaveUpError
from popstack_sat.workers.child import Child, TimedOutError

_QUIET_SECONDS = 0.6  # before progress appears
_TICK_SECONDS = 0.1
_GRACE_SECONDS = 0.3


def supervise(arguments: list[str]) -> int:
    (listen, send), (hear_back, answer) = os.pipe(), os.pipe()
    started = time.monotonic()
    child = Child(partial(_run, arguments, send, hear_back))
    display, timeout, unread = _Display(), None, b""
    unfinished: list[Path] = []
    try:
        while child.fileno() not in (
            ready := select.select([child.fileno(), listen], [], [], _TICK_SECONDS)[0]
        ):
            if listen in ready:
                *messages, unread = (unread + os.read(listen, 1 << 16)).split(b"\n")
                for kind, *values in map(json.loads, messages):
                    if kind == "timeout":
                        timeout = values[0]
                    elif kind == "unfinished":
                        unfinished.append(Path(values[0]))
                    elif kind == "progress":
                        display.update(*values)
                    else:
                        display.clear()
                        os.write(answer, b".")
            if timeout is not None and time.monotonic() - started > timeout:
                raise TimedOutError(timeout)
            display.tick()
        return child.result()
    except GaveUpError as error:
        display.clear()
        print(f"popstack-sat: unknown: {error}", file=sys.stderr)
        return 3
    finally:
        child.kill(_GRACE_SECONDS)
        # A child that is deep in a solver or in FLINT cannot tidy up.
        for path in unfinished:
            path.unlink(missing_ok=True)
        display.clear()


def _run(arguments: list[str], send: int, hear_back: int) -> int:
    from popstack_sat.cli.app import run
    from popstack_sat.cli.console import Console

    def tell(*message: object) -> None:
        os.write(send, json.dumps(message).encode() + b"\n")
        if message == ("clear",):
            os.read(hear_back, 1)

    signal.signal(signal.SIGTERM, _unwind)
    return run(arguments, Console(tell))


def _unwind(*_: object) -> NoReturn:
    """Give temporary files a chance to be removed. In a finaliser or a fork hook, Python would print this."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stderr.fileno())
    sys.exit(3)


class _Display:
    """One line on the terminal, which leaves no trace."""

    def __init__(self) -> None:
        self._state: tuple[str, int, int | None] | None = None
        self._since = 0.0
        self._bar: Any = None

    def update(self, stage: str, done: int, total: int | None) -> None:
        if self._state is None:
            self._since = time.monotonic()
        self._state = stage, done, total

    def tick(self) -> None:
        if self._state is None or time.monotonic() - self._since < _QUIET_SECONDS:
            return
        if self._bar is None:
            from rich.console import Console
            from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

            columns = SpinnerColumn(), TextColumn("{task.description}", markup=False), TimeElapsedColumn()
            self._bar = Progress(*columns, console=Console(stderr=True), transient=True, auto_refresh=False)
            self._task = self._bar.add_task("", total=None)
            self._bar.start()
        stage, done, total = self._state
        amount = f" {done:,} of {total:,}" if total else f" {done:,}" if done else ""
        self._bar.update(self._task, description=stage + amount, refresh=True)

    def clear(self) -> None:
        if self._bar is not None:
            self._bar.stop()
        self._state = self._bar = None
