import csv
import subprocess
import sys

import pytest
from published import ROOT, TERMS


def script(name, *arguments):
    command = [sys.executable, ROOT / "experiments" / name, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True)


def test_the_benchmark_runs_another_command_beside_the_stages():
    result = script(
        "benchmark.py", "catalog 2", "gf 2", "--repeat", 1, "--beside", "echo 1000", "--own-clock"
    )
    *_, ours, theirs, ratio = (line.split() for line in result.stdout.splitlines())
    assert theirs[2] == "1000.00"
    assert float(ratio[1]) == pytest.approx(1000 / float(ours[2]), rel=0.1)
    assert int(ours[-1]) > 10


def test_the_benchmark_does_not_time_a_failure():
    assert "exit code 2" in script("benchmark.py", "gf x").stderr


def test_the_comparison(tmp_path):
    assert script("compare.py", "--quick", "--seeds", 1, "--time-limit", 60, "-o", tmp_path).returncode == 0
    with (tmp_path / "runs.csv").open() as file:
        rows = list(csv.DictReader(file))
    enumerated = [row for row in rows if row["task"] == "enumerate"]
    assert {row["answer"] for row in enumerated} == {str(TERMS[3][6])}
    assert all(
        float(row[key]) > 0 for row in enumerated for key in ("variables", "clauses", "seconds", "megabytes")
    )
    assert {path.stem for path in tmp_path.glob("*.png")} == {row["task"] for row in rows}
