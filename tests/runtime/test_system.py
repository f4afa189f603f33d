import platform
import subprocess
import sys

import pytest


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="other allocators have their own rules")
def test_the_command_line_gives_back_a_freed_array():
    """Left alone, glibc would see the first array freed, and keep the room of the second."""
    code = """if True:
        import os, psutil, sys
        from popstack_sat.cli.supervisor import supervise
        supervise(["--version"])
        array = b"x" * (24 << 20)
        del array
        before = psutil.Process().memory_info().rss
        array = b"x" * (20 << 20)
        del array
        print(psutil.Process().memory_info().rss - before, file=sys.stderr, flush=True)
        os._exit(0)
    """
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert int(done.stderr) < 4 << 20
