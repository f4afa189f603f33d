"""What only a real process shows: signals, clocks, pipes and terminals."""

import os
import pty
import signal
import subprocess
import sys
import time
from pathlib import Path

import processes
import pytest

from popstack_sat.sat.solvers import SOLVERS

pytestmark = pytest.mark.usefixtures("empty_cache")


def read_until(terminal, wanted):
    seen = b""
    while wanted not in seen:
        seen += os.read(terminal, 4096)
    return seen


@pytest.mark.parametrize(
    ("command", "stage"),
    [
        ("catalog 9 --jobs 2", b"searching"),
        ("automaton 11", b"scanning"),
        ("gf 9 --jobs 2", b"primes"),
        ("count 6 5000000", b"computing terms"),
        ("count 6 40 --method model-count", b"counting by"),
    ],
)
def test_progress_on_a_terminal_and_ctrl_c(command, stage):
    if "model-count" in command:
        pytest.importorskip("pyganak")
    terminal, follower = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "100"}
    with processes.started(*processes.COMMAND, *command.split(), stderr=follower, env=environment) as job:
        os.close(follower)
        read_until(terminal, stage)
        os.killpg(job.pid, signal.SIGINT)
        assert b"Traceback" not in read_until(terminal, b"interrupted")
        assert (job.wait(20), job.stdout.read()) == (130, "")
        processes.wait_until(lambda: not processes.group_members(job.pid), 10)
    os.close(terminal)


def test_a_stop_that_lands_in_a_fork_hook_prints_no_traceback():
    script = """if True:
        import os, sys, time
        from popstack_sat.cli import main
        first = os.getpid()
        os.register_at_fork(after_in_parent=lambda: os.getpid() == first or time.sleep(60))
        main()
    """
    command = [sys.executable, "-c", script, "count", "6", "30", "--method", "model-count", "--timeout", "2"]
    pytest.importorskip("pyganak")
    assert (
        subprocess.run(command, capture_output=True).stderr == b"popstack-sat: unknown: timed out after 2 s\n"
    )


def test_no_progress_off_a_terminal():
    assert processes.run("automaton", 7).stderr == ""


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_timeout_with_every_solver(solver):
    result = processes.run("count", 6, 30, "--method", "enumerate", "--solver", solver, "--timeout", 0.8)
    assert (result.returncode, result.stdout) == (3, "")
    assert result.stderr == "popstack-sat: unknown: timed out after 0.8 s\n"


def test_a_timeout_ends_the_model_counter():
    pytest.importorskip("pyganak")
    with processes.started(
        *processes.COMMAND, "count", 6, 40, "--method", "model-count", "--timeout", 1.5
    ) as job:
        out, err = job.communicate(timeout=60)
        assert (job.returncode, out, "unknown" in err) == (3, "", True)
        processes.wait_until(lambda: not processes.group_members(job.pid), 10)


@pytest.mark.parametrize("command", ["list 2 100", "count 6 9000000"], ids=["in Python", "in FLINT"])
def test_a_timeout_leaves_no_half_written_file(tmp_path, command):
    assert processes.run(*command.split(), "-o", tmp_path / "out", "--timeout", 4).returncode == 3
    assert not list(tmp_path.glob("out*"))


def test_a_closed_pipe_ends_quietly():
    with processes.started(*processes.COMMAND, "list", 3, 100) as job:
        assert job.stdout.readline().startswith("1 2 3")
        job.stdout.close()
        assert (job.wait(60), job.stderr.read()) == (0, "")


def test_a_terminal_without_unicode():
    result = processes.run("trace", 21, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert "+-------+\n| 2   1 |\n" in result.stdout


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_disk_under_the_result():
    with open("/dev/full", "w") as full:
        result = subprocess.run(
            [*processes.COMMAND, "gf", "2"], stdout=full, stderr=subprocess.PIPE, text=True
        )
    assert (result.returncode, result.stderr) == (3, "popstack-sat: No space left on device\n")


@pytest.mark.skipif(not Path("/proc/self/fd").exists(), reason="needs /proc")
def test_local_workers_open_no_socket():
    with processes.started(*processes.COMMAND, "catalog", 9, "--jobs", 2, stdin=subprocess.DEVNULL) as job:
        opened = []
        while len(members := processes.group_members(job.pid)) < 4:
            time.sleep(0.02)
        os.killpg(job.pid, signal.SIGSTOP)
        for pid in processes.group_members(job.pid):
            opened += [os.readlink(link) for link in Path(f"/proc/{pid}/fd").iterdir()]
    assert len(opened) > len(members)
    assert not [name for name in opened if name.startswith("socket")]
