"""Where a command's results, notes and progress go."""

import os
import sys
import time
from collections.abc import Callable, Iterable
from pathlib import Path

from popstack_sat.errors import InputError
from popstack_sat.progress import silent
from popstack_sat.store import partial_path, write_atomically

_PROGRESS_SECONDS = 0.05


class Console:
    def __init__(self, tell: Callable[..., None] = silent) -> None:
        """`tell` sends a message to the supervisor."""
        self._tell = tell
        self._output: Path | None = None
        self._quiet = self._on_screen = False
        self._terminal = sys.stderr.isatty()
        self._last = ("", 0.0)

    def configure(self, output: str | None, quiet: bool, timeout: float | None) -> None:
        self._quiet = quiet
        if timeout is not None:
            self._tell("timeout", timeout)
        self._output = _writable(output)

    def redirected(self, output: str) -> "Console":
        """A console for a second result, which goes to a file."""
        other = Console()
        other._output = _writable(output)
        return other

    def progress(self, stage: str, done: int, total: int | None) -> None:
        if self._terminal and not self._quiet:
            now = time.monotonic()
            if stage != self._last[0] or now - self._last[1] > _PROGRESS_SECONDS:
                self._last, self._on_screen = (stage, now), True
                self._tell("progress", stage, done, total)

    def note(self, message: str) -> None:
        if not self._quiet:
            self.complain(f"note: {message}")

    def complain(self, message: str) -> None:
        self._clear()
        line = "".join(char if char.isprintable() else " " for char in message)
        print(f"popstack-sat: {line}", file=sys.stderr, flush=True)

    def write(self, result: str | bytes | Iterable[str]) -> None:
        """Write the command's whole result. A file is replaced only once the result is complete."""
        parts: Iterable[str | bytes] = [result] if isinstance(result, str | bytes) else result
        path = self._output
        if path is None:
            self._to_stdout(parts)
            return
        encoded = (part.encode() if isinstance(part, str) else part for part in parts)
        if path.exists() and not (path.is_file() and os.access(path.resolve().parent, os.W_OK)):
            with path.open("wb") as device:
                device.writelines(encoded)
        else:
            self._tell("unfinished", str(partial_path(path.resolve())))
            write_atomically(path.resolve(), encoded)

    def _to_stdout(self, parts: Iterable[str | bytes]) -> None:
        from popstack_sat.figures.terminal import ASCII

        unicode, watched = "utf" in sys.stdout.encoding.lower(), sys.stdout.isatty()
        try:
            for part in parts:
                self._clear()
                if isinstance(part, str):
                    part = (part if unicode else part.translate(ASCII)).encode(sys.stdout.encoding, "replace")
                sys.stdout.buffer.write(part)
                if watched:
                    sys.stdout.buffer.flush()
            sys.stdout.buffer.flush()
        except BrokenPipeError:
            # The reader has had enough. The command goes on to its exit code, which may be a verdict.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())

    def _clear(self) -> None:
        if self._on_screen:
            self._on_screen = False
            self._tell("clear")


def _writable(output: str | None) -> Path | None:
    """Checked at the start, so that a long run does not end with nowhere to put its result."""
    if output is None or output == "-":
        return None
    path = Path(output)
    if path.is_dir():
        raise InputError(f"cannot write to {output}: it is a directory")
    if not path.exists() and not path.resolve().parent.is_dir():
        raise InputError(f"cannot write to {output}: there is no such directory")
    if not os.access(path if path.exists() else path.resolve().parent, os.W_OK):
        raise InputError(f"cannot write to {output}: permission denied")
    return path
