"""Progress on a screen: one line, which leaves no trace."""

import contextlib
import os
import sys
import threading
import time
from typing import NamedTuple, Protocol, Self

from popstack_sat import runtime

_QUIET_SECONDS = 0.6  # before anything appears
_TICK_SECONDS = 0.1


class Screen(Protocol):
    @property
    def width(self) -> int: ...

    def show(self, line: str) -> None:
        """Replace the last line. The empty one clears it."""


class _Stage(NamedTuple):
    name: str
    began: float
    first: int  # the work that was done when it began


class ProgressBar:
    """A `Progress` that draws. A thread does that, so the clock moves while a stage is silent."""

    def __init__(self, screen: Screen | None = None) -> None:
        self._screen = screen or (runtime.notebook_screen.Cell() if _in_notebook() else Terminal())
        self._lock, self._closed = threading.Lock(), threading.Event()
        self._state: tuple[_Stage, int, int | None] | None = None
        self._since, self._drawn = 0.0, False

    def __call__(self, stage: str, done: int, total: int | None) -> None:
        last = self._state
        if last is None:
            self._since = time.monotonic()
        goes_on = last is not None and last[0].name == stage and last[1] <= done
        self._state = last[0] if last and goes_on else _Stage(stage, time.monotonic(), done), done, total

    def clear(self) -> None:
        """Make way for other output. The bar comes back with the next report."""
        with self._lock:
            self._state = None
            if self._drawn:
                self._show("")

    def __enter__(self) -> Self:
        threading.Thread(target=self._tick, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._closed.set()
        self.clear()

    def _tick(self) -> None:
        while not self._closed.wait(_TICK_SECONDS):
            with self._lock, contextlib.suppress(Exception):
                state, now = self._state, time.monotonic()
                if state and now - self._since > _QUIET_SECONDS and not self._closed.is_set():
                    (name, began, first), done, total = state
                    self._show(runtime.meter.line(name, first, done, total, now - began, self._screen.width))

    def _show(self, line: str) -> None:
        self._drawn = bool(line)
        with contextlib.suppress(Exception):  # a lost screen must not change a result
            self._screen.show(line)


class Terminal:
    """Standard error, with nothing but carriage returns, which every terminal obeys."""

    def __init__(self) -> None:
        self._length = 0

    @property
    def width(self) -> int:
        try:
            return min(os.get_terminal_size(sys.stderr.fileno()).columns or 80, 100) - 1
        except (OSError, ValueError):
            return 79

    def show(self, line: str) -> None:
        plain = line if "utf" in (sys.stderr.encoding or "").lower() else runtime.meter.in_ascii(line)
        sys.stderr.write(f"\r{plain.ljust(self._length)}" + "\r" * (not line))
        sys.stderr.flush()
        self._length = len(line)


def _in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")
