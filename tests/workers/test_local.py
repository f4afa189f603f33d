import os
import signal
import time
from contextlib import closing
from functools import partial
from itertools import count, islice

import pytest

from popstack_sat import GaveUpError, InputError
from popstack_sat.workers.child import within
from popstack_sat.workers.executor import LocalExecutor


def late(value, seconds):
    time.sleep(seconds)
    return value


def fail():
    raise InputError("from the worker")


@pytest.mark.parametrize("jobs", [1, 3])
def test_results_come_in_the_order_of_the_tasks(jobs):
    tasks = (partial(late, number, 0.05 * (number % 3 == 0)) for number in count())
    with closing(LocalExecutor(jobs).run(tasks)) as results:
        assert list(islice(results, 7)) == list(range(7))


def test_closing_ends_the_workers(tmp_path):
    def linger():
        (tmp_path / "new").write_text(str(os.getpid()))
        (tmp_path / "new").rename(tmp_path / "pid")
        time.sleep(1000)

    def wait():
        while not (tmp_path / "pid").exists():
            time.sleep(0.01)
        return int((tmp_path / "pid").read_text())

    with closing(LocalExecutor(2).run([wait, linger])) as results:
        pid = next(results)
    with pytest.raises(ProcessLookupError):
        os.kill(pid, 0)


def test_errors_and_lost_workers():
    with pytest.raises(InputError, match="from the worker"):
        list(LocalExecutor(2).run([fail]))
    with pytest.raises(GaveUpError, match="lost"):
        list(LocalExecutor(2).run([lambda: os.kill(os.getpid(), signal.SIGKILL)]))
    with pytest.raises(GaveUpError, match="timed out"):
        within(0.05, partial(time.sleep, 1000))
