import os
import subprocess
import sys

import pytest

SOURCE = """
from popstack_sat.runtime.compiled import kernel

@kernel("int64(int64)")
def double(n):
    return 2 * n

print(double(21), "loaded" if double.stats.cache_hits else "compiled")
"""


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_damaged_cache_is_repaired(tmp_path, suffix):
    def run():
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
        return subprocess.check_output([sys.executable, tmp_path / "double.py"], text=True, env=environment)

    (tmp_path / "double.py").write_text(SOURCE)
    run()
    next(tmp_path.rglob(f"*.{suffix}")).write_bytes(b"damaged")
    assert [run(), run()] == ["42 compiled\n", "42 loaded\n"]
