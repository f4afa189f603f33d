"""Running the command as a user does, in a process of its own."""

import contextlib
import os
import signal
import subprocess
import sys
import time

COMMAND = [sys.executable, "-m", "popstack_sat"]


def run(*arguments, **keywords):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)], capture_output=True, text=True, timeout=200, **keywords
    )


@contextlib.contextmanager
def started(*command, **keywords):
    """The process leads a group of its own, as a shell's job does, and the group ends with the block."""
    keywords = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | keywords
    with subprocess.Popen(list(map(str, command)), start_new_session=True, **keywords) as process:
        try:
            yield process
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def group_members(leader):
    table = subprocess.run(["ps", "-A", "-o", "pid=,pgid=,stat="], capture_output=True, text=True).stdout
    rows = (line.split() for line in table.splitlines())
    return [int(pid) for pid, group, state in rows if int(group) == leader and not state.startswith("Z")]


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.02)
    return value
