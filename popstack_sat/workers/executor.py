"""The one interface for independent tasks, and its local implementation."""

import os
import select
from collections import deque
from collections.abc import Callable, Generator, Iterable
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

from popstack_sat.workers.child import Child

Result = TypeVar("Result")


class Executor(Protocol):
    def run(self, tasks: Iterable[Callable[[], Result]]) -> Generator[Result, None, None]:
        """Give the results in the order of the tasks.

        A task is taken only when a worker is free, so `tasks` may be endless and may depend on earlier
        results. Closing the generator drops the tasks still running. Tasks must be pure and picklable.
        """


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass(frozen=True)
class LocalExecutor:
    """One forked process a task, so that tasks inherit compiled kernels and need no server or port."""

    jobs: int = 1

    def run(self, tasks: Iterable[Callable[[], Result]]) -> Generator[Result, None, None]:
        if self.jobs == 1:
            yield from (task() for task in tasks)
            return
        waiting = iter(tasks)
        started: deque[Child[Any]] = deque()
        results: dict[Child[Any], Result] = {}
        try:
            while True:
                while len(started) - len(results) < self.jobs and (task := next(waiting, None)):
                    started.append(Child(task))
                if not started:
                    return
                for child in select.select([c for c in started if c not in results], [], [])[0]:
                    results[child] = child.result()
                while started and started[0] in results:
                    yield results.pop(started.popleft())
        finally:
            for child in started:
                child.kill()


IN_PROCESS = LocalExecutor(1)
