from collections import defaultdict

import pytest

import popstack_sat as ps
from popstack_sat.runtime import meter


def test_a_known_total_gives_the_time_left():
    line = meter.line("proving", 10, 20, 50, 60, 79)
    assert line.startswith("proving  40%|")
    assert (line.endswith("| 20 of 50, 01:00, 03:00 left"), len(line)) == (True, 79)
    assert meter.in_ascii(line).isascii()
    assert meter.line("searching", 0, 1234, None, 5, 79) == "searching 1,234, 00:05"


@pytest.mark.parametrize("total", [None, 10**6])
def test_a_line_never_wraps(total):
    assert all(len(meter.line("stage " * 20, 0, 10**5, total, 5, width)) <= width for width in range(20, 99))


@pytest.mark.parametrize(
    ("job", "stage"),
    [
        (lambda **options: ps.catalog(7, jobs=2, **options), "order 7: searching for forbidden groups"),
        (lambda **options: ps.count(3, 7, method="enumerate", **options), "order 3, length 7: listing plans"),
        (lambda **options: ps.count(3, 10**6, **options), "computing terms"),
        (lambda **options: list(ps.sample(3, 20, **options)), "order 3: counting completions"),
    ],
)
def test_long_stages_keep_moving(job, stage):
    seen = defaultdict(list)
    job(cache=False, progress=lambda name, done, total: seen[name].append(done))
    assert (len(set(seen[stage])) > 10, seen[stage]) == (True, sorted(seen[stage]))
