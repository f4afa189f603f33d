"""Local workers: loky's processes, each on a pair of the standard library's pipes.

loky starts a fresh interpreter, which inherits no held lock and does not run the caller's main module again.
Its executor is not used. That needs named semaphores, and when a worker that has workers of its own is
killed, as at a timeout, they leak and a warning is printed.
"""

import contextlib
import io
import multiprocessing
import os
import pickle
import shutil
import signal
import sys
import threading
import traceback
from collections.abc import Iterator
from functools import partial
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection, wait
from typing import Any

import cloudpickle
import psutil
from loky.backend import get_context, resource_tracker as loky_tracker

from popstack_sat.errors import GaveUpError, InternalError, PopStackError
from popstack_sat.runtime import files, system
from popstack_sat.runtime.programs import kill_with_children
from popstack_sat.runtime.tasks import Event, Task, listened_to
from popstack_sat.runtime.tidying import undone_at_the_end

# Keeps a user's random.py in the current folder from being taken for the standard library's.
_SAFE_PATH = {"PYTHONSAFEPATH": "1"}


class LocalPool:
    """Takes workers from `idle`, or starts them, and puts them back there as they finish."""

    def __init__(self, jobs: int, idle: list["Worker"]) -> None:
        self._jobs, self._idle = jobs, idle
        self._busy: dict[Any, tuple[int, Worker]] = {}

    def slots(self) -> int:
        return self._jobs

    def start(self, number: int, task: Task[Any]) -> None:
        worker = self._idle.pop() if self._idle else Worker()
        self._busy[worker.answers] = number, worker
        worker.send(task)

    def events(self, seconds: float) -> Iterator[Event]:
        for answers in wait(list(self._busy), seconds):
            number, worker = self._busy[answers]
            event = Event(number, *worker.receive())
            if event.kind != "told":
                self._idle.append(self._busy.pop(answers)[1])
            yield event

    def close(self) -> None:
        while self._busy:
            self._busy.popitem()[1][1].end()


class Worker:
    """A process that runs the tasks that it is sent, one after another."""

    def __init__(self) -> None:
        self._life = contextlib.ExitStack()
        self._handle: psutil.Process | None = None
        self._scratch = files.scratch_name()
        try:
            their_tasks, self._tasks = multiprocessing.Pipe(duplex=False)
            self.answers, their_answers = multiprocessing.Pipe(duplex=False)
            self._process = get_context("loky").Process(
                target=_serve,
                args=(their_tasks, their_answers, os.getpid(), _SAFE_PATH.keys() - os.environ.keys()),
                env={"OPENBLAS_NUM_THREADS": "1", files.SCRATCH: str(self._scratch), **_SAFE_PATH},
            )
            self._life.enter_context(self._tasks)
            self._life.enter_context(self.answers)
            with their_tasks, their_answers:
                self._life.enter_context(undone_at_the_end(self._kill, self._start))
        except (OSError, psutil.Error) as error:
            raise GaveUpError(f"cannot start a worker process: {error}") from error

    def send(self, task: Task[Any]) -> None:
        with contextlib.suppress(OSError):  # `receive` reports the loss
            self._tasks.send_bytes(cloudpickle.dumps(task))

    def receive(self) -> Any:
        try:
            message = self.answers.recv_bytes()
        except (EOFError, OSError):
            self._process.join(1)
            code = self._process.exitcode
            cause = (
                "" if code is None else f" ({signal.strsignal(-code) if code < 0 else f'exit code {code}'})"
            )
            hint = "" if code == -signal.SIGTERM else "; memory may have run out"
            raise GaveUpError(f"a worker process was lost{cause}{hint}") from None
        return pickle.loads(message)

    def end(self) -> None:
        self._life.close()

    def _start(self) -> None:
        with _as_an_ordinary_process():
            # loky needs both trackers, and starting one lifts the block on Ctrl-C.
            loky_tracker.ensure_running()
            if os.name == "posix":
                resource_tracker.ensure_running()
            with system.interrupts_blocked():
                self._process.start()
                self._handle = psutil.Process(self._process.pid)

    def _kill(self) -> None:
        """Kill it with its own workers and programs, and remove the files that they had no time to."""
        if self._handle is not None:
            with contextlib.suppress(psutil.Error):
                kill_with_children(self._handle)
            self._process.join(1)
            shutil.rmtree(self._scratch, ignore_errors=True)


@contextlib.contextmanager
def _as_an_ordinary_process() -> Iterator[None]:
    """Starting a worker needs standard streams, and is refused inside a `multiprocessing.Pool`.

    That refusal is there to prevent orphans, and our workers end with their parent.
    """
    current = multiprocessing.current_process()
    with contextlib.ExitStack() as stack:
        if current.daemon:
            current.daemon = False
            stack.callback(setattr, current, "daemon", True)
        if sys.stdout is None:
            stack.enter_context(contextlib.redirect_stdout(io.StringIO()))
        if sys.stderr is None:
            stack.enter_context(contextlib.redirect_stderr(io.StringIO()))
        yield


def _serve(tasks: Connection, answers: Connection, parent: int, added_variables: set[str]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means
    if not system.end_with_parent():
        threading.Thread(target=_end_after, args=(psutil.Process(parent),), daemon=True).start()
    elif os.getppid() != parent:
        return
    for name in added_variables:
        del os.environ[name]
    # Ganak and FLINT print, and the parent's streams are not theirs.
    for stream in (1, 2):
        if stream not in (tasks.fileno(), answers.fileno()):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    with contextlib.suppress(EOFError):
        while True:
            answers.send_bytes(_outcome(tasks.recv_bytes(), partial(_pass_on, answers)))


def _outcome(pickled: bytes, listener: Any) -> bytes:
    try:
        return pickle.dumps(
            ("returned", listened_to(pickle.loads(pickled), listener)), pickle.HIGHEST_PROTOCOL
        )
    except Exception as error:
        if not isinstance(error, PopStackError):
            error.add_note(f"In a worker:\n{traceback.format_exc()}")
        try:
            pickle.loads(message := pickle.dumps(("raised", error)))
        except Exception:
            message = pickle.dumps(("raised", InternalError(f"{type(error).__name__}: {error}")))
        return message


def _pass_on(answers: Connection, *message: object) -> None:
    answers.send_bytes(pickle.dumps(("told", message)))


def _end_after(parent: psutil.Process) -> None:
    parent.wait()
    os._exit(1)
