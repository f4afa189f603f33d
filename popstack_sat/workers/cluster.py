"""Independent tasks on a Dask cluster that the user has started."""

import logging
from collections import deque
from collections.abc import Callable, Generator, Iterable
from dataclasses import dataclass
from typing import Any

from popstack_sat import __version__
from popstack_sat.errors import GaveUpError, InputError, excerpt, import_extra
from popstack_sat.workers.executor import Result

_CONNECT_SECONDS = 10
_PATIENCE_SECONDS = 60  # with no worker at all


@dataclass(frozen=True)
class DaskExecutor:
    """Dask runs a task again when its worker is lost, and tasks are pure, so results do not change."""

    address: str

    def __post_init__(self) -> None:
        comm = import_extra("distributed", "cluster").comm
        try:
            if comm.parse_address(self.address)[0] not in ("tcp", "tls"):
                raise ValueError
            comm.get_address_host_port(self.address)
        except ValueError:
            raise InputError(
                f"{excerpt(self.address)} is not a scheduler address such as tcp://HOST:8786"
            ) from None

    def run(self, tasks: Iterable[Callable[[], Result]]) -> Generator[Result, None, None]:
        from concurrent.futures import CancelledError

        import distributed

        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        waiting = iter(tasks)
        started: deque[Any] = deque()
        try:
            with distributed.Client(self.address, timeout=_CONNECT_SECONDS, set_as_default=False) as client:
                while True:
                    slots = max(1, sum(client.nthreads().values()))
                    while sum(not future.done() for future in started) < slots and (
                        task := next(waiting, None)
                    ):
                        started.append(client.submit(_run_task, __version__, task, pure=False))
                    if not started:
                        return
                    try:
                        result = started[0].result(timeout=1)
                    except TimeoutError:
                        self._await_worker(client)
                    else:
                        started.popleft()
                        yield result
        except distributed.KilledWorker as error:
            raise GaveUpError("a task was lost with every Dask worker that tried it") from error
        except (OSError, CancelledError) as error:
            raise GaveUpError(f"no connection to the Dask scheduler at {self.address}") from error

    def _await_worker(self, client: Any) -> None:
        try:
            client.wait_for_workers(1, timeout=_PATIENCE_SECONDS)
        except TimeoutError:
            raise GaveUpError(f"the Dask cluster has had no worker for {_PATIENCE_SECONDS} s") from None


def _run_task(version: str, task: Callable[[], Result]) -> Result:
    if version != __version__:
        raise GaveUpError(f"a Dask worker has popstack-sat {__version__}, and this machine has {version}")
    return task()
