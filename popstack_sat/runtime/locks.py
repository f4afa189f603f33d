"""A lock between runs. It has a file of its own because filelock is slow to import."""

import contextlib
from collections.abc import Callable, Iterator
from pathlib import Path

import filelock


@contextlib.contextmanager
def locked(path: Path, before_waiting: Callable[[], None]) -> Iterator[None]:
    """Hold the lock in `path`, or go on without it where files cannot be locked."""
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(OSError, NotImplementedError):
            path.parent.mkdir(parents=True, exist_ok=True)
            lock = filelock.FileLock(path)
            try:
                stack.enter_context(lock.acquire(timeout=0))
            except filelock.Timeout:
                before_waiting()
                stack.enter_context(lock.acquire())
        yield
