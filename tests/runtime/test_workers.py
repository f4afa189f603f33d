import os
import signal
import subprocess
import sys
import time
from contextlib import closing
from functools import partial
from itertools import count, islice

import psutil
import pytest

from popstack_sat import GaveUpError, InputError, InternalError
from popstack_sat.runtime.tasks import tell
from popstack_sat.runtime.workers import Workers


@pytest.fixture
def workers():
    with Workers(2) as workers:
        yield workers


@pytest.mark.parametrize("jobs", [1, 3])
def test_results_come_in_the_order_of_the_tasks(jobs):
    def late(value):
        time.sleep(0.05 * (value % 3 == 0))
        tell(value, "on the way")
        return value

    heard = set()
    tasks = (partial(late, number) for number in count())
    with Workers(jobs) as workers, closing(workers.run(tasks, lambda *told: heard.add(told))) as results:
        assert list(islice(results, 7)) == list(range(7))
    assert heard >= {(number, "on the way") for number in range(7)}


def test_workers_are_used_again_and_end_with_the_job():
    with Workers(2) as workers:
        first, again = workers.call(os.getpid), workers.call(os.getpid)
        assert workers.call(os.getpid, small=True) == os.getpid() != first == again
    assert not psutil.pid_exists(first)


def test_closing_ends_the_workers_and_their_programs(workers):
    def linger():
        tell(os.getpid(), subprocess.Popen([sys.executable, "-c", "import time; time.sleep(100)"]).pid)
        time.sleep(100)

    def stop(*pids):
        raise KeyboardInterrupt(*map(psutil.Process, pids))

    with pytest.raises(KeyboardInterrupt) as stopped:
        workers.call(linger, stop)
    _, alive = psutil.wait_procs(stopped.value.args, 3)
    assert [process for process in alive if process.status() != psutil.STATUS_ZOMBIE] == []


def test_errors_and_lost_workers(workers):
    def fail(error):
        raise error()

    class Odd(Exception):
        pass

    with pytest.raises(InputError, match="from the worker"):
        workers.call(partial(fail, partial(InputError, "from the worker")))
    with pytest.raises(InternalError, match="Odd"):
        workers.call(partial(fail, Odd))
    with pytest.raises(GaveUpError, match=r"lost \(Killed"):
        workers.call(lambda: os.kill(os.getpid(), signal.SIGKILL))
    with pytest.raises(GaveUpError, match=r"lost \(Terminated[^;]*$"):
        workers.call(lambda: (os.kill(os.getpid(), signal.SIGTERM), time.sleep(5)))
    with pytest.raises(GaveUpError, match="timed out"):
        workers.call(partial(time.sleep, 1000), seconds=0.05)
    assert workers.call(int) == 0


def test_what_a_worker_prints_goes_nowhere(workers, capfd):
    assert workers.call(lambda: os.write(1, b"out") + os.write(2, b"err")) == 6
    assert capfd.readouterr() == ("", "")
