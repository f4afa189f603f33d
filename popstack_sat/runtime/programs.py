"""Other people's programs: run without a shell, and ended with their children when time is up or we stop."""

import contextlib
import os
import shlex
import shutil
import subprocess
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import psutil

from popstack_sat import limits
from popstack_sat.errors import GaveUpError, InputError, TimedOutError, excerpt
from popstack_sat.runtime import system
from popstack_sat.runtime.files import scratch_folder
from popstack_sat.runtime.tidying import undone_at_the_end

_POLL_SECONDS = 0.1


class Outcome(NamedTuple):
    code: int
    output: str
    errors: str


def command_of(text: str | Sequence[str], what: str) -> tuple[str, ...]:
    """Split as a shell would, and see that the program is there."""
    try:
        words = (
            shlex.split(text, posix=os.name == "posix")
            if isinstance(text, str)
            else list(map(os.fspath, text))
        )
    except (ValueError, TypeError) as error:
        raise InputError(f"cannot read the {what}'s command {excerpt(text)}: {error}") from None
    if not words or "\0" in "".join(words) or (path := shutil.which(words[0])) is None:
        raise InputError(f"cannot find the {what} {excerpt(''.join(words[:1]))}, or it is not executable")
    return os.path.abspath(path), *words[1:]


def run(
    arguments: Sequence[str], seconds: float | None = None, defaults: Mapping[str, str] | None = None
) -> Outcome:
    """`defaults` are for the environment. The output goes to files, where no child can keep a pipe open."""
    started: list[subprocess.Popen[bytes]] = []

    def start() -> None:
        with paths[0].open("wb") as output, paths[1].open("wb") as errors:
            environment = {**(defaults or {}), **os.environ}
            options: dict[str, Any] = {
                "stdin": subprocess.DEVNULL,
                "stdout": output,
                "stderr": errors,
                "env": environment,
            }
            try:
                started.append(subprocess.Popen(arguments, **options, **system.ending_with_us()))
            except OSError as error:
                raise InputError(f"cannot run {arguments[0]}: {error.strerror}") from None

    def end() -> None:
        for process in started:
            if process.poll() is None:
                with contextlib.suppress(psutil.Error):
                    kill_with_children(psutil.Process(process.pid))
                process.wait()

    with scratch_folder() as folder:
        paths = folder / "output", folder / "errors"
        with undone_at_the_end(end, start):
            waited = 0.0
            while (code := _waited(started[0])) is None:
                waited += _POLL_SECONDS
                if seconds is not None and waited > seconds:
                    raise TimedOutError(seconds)
                if sum(path.stat().st_size for path in paths) > limits.FILE_BYTES:
                    raise GaveUpError(f"{arguments[0]} printed over {limits.FILE_BYTES >> 20} MiB")
        output, errors = (path.read_bytes().decode(errors="replace").replace("\r", "\n") for path in paths)
    return Outcome(code, output, errors)


def kill_with_children(process: psutil.Process) -> None:
    """psutil knows a process id that was used again."""
    for member in (process, *process.children(recursive=True)):
        with contextlib.suppress(psutil.Error):
            member.kill()


def _waited(process: "subprocess.Popen[bytes]") -> int | None:
    try:
        return process.wait(_POLL_SECONDS)
    except subprocess.TimeoutExpired:
        return None
