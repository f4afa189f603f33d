import ast
import subprocess
import sys

import pytest
from published import ROOT

import popstack_sat
from popstack_sat import InputError, MissingExtraError, count, counts, generating_function

# Imports point one way. Each package may import only from itself and these.
BELOW = {
    "plans": {"figures"},  # only when a notebook asks for a picture
    "cnf": {"plans"},
    "sat": {"plans", "cnf", "workers"},
    "automata": {"plans"},
    "series": {"plans", "automata", "workers", "formats"},  # formats only to print itself
}


@pytest.mark.parametrize("name", popstack_sat.__all__)
def test_every_public_name_loads(name):
    assert getattr(popstack_sat, name).__name__ == name


def test_other_names_do_not():
    assert not hasattr(popstack_sat, "Pipeline")


@pytest.mark.parametrize("package", BELOW)
def test_imports_point_one_way(package):
    imported = {
        node.module.split(".")[1]
        for path in (ROOT / "popstack_sat" / package).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.ImportFrom) and node.module.startswith("popstack_sat.")
    }
    assert imported - {package, "errors", "limits", "progress", "compiled"} <= BELOW[package]


@pytest.mark.parametrize(
    ("arguments", "absent"),
    [
        (["--help"], {"numpy", "flint", "pysat"}),
        (["gf", "2"], {"llvmlite"}),
        (["gf", "7", "--no-cache"], set()),
    ],
)
def test_small_jobs_import_no_heavy_library(arguments, absent):
    command = [sys.executable, "-X", "importtime", "-m", "popstack_sat", *arguments]
    report = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    imported = {line.rpartition("|")[2].strip() for line in report.splitlines()}
    assert "click" in imported
    assert not imported & {"numba", "sympy", "distributed", "matplotlib", "rich", *absent}


@pytest.mark.parametrize("order", [-1, 2.0, "2", True, None])
def test_orders_are_whole_numbers(order):
    with pytest.raises(InputError):
        generating_function(order)
    with pytest.raises(InputError):
        count(2, order)


def test_bad_options():
    with pytest.raises(TypeError, match="enigne"):
        count(2, 2, enigne="sat")
    for options in ({"engine": "x"}, {"method": "x"}, {"jobs": 0}):
        with pytest.raises(InputError):
            count(2, 2, **options)
    with pytest.raises(InputError, match="step 1"):
        counts(2, range(0, 9, 2))


def test_a_missing_extra_gives_its_install_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyganak", None)
    with pytest.raises(MissingExtraError, match=r"pip install '\.\[count\]'"):
        count(2, 3, method="model-count")


def test_the_library_reports_progress_and_prints_nothing(capfd):
    stages = []
    generating_function(4, cache=False, progress=lambda stage, done, total: stages.append(stage))
    assert "order 4: searching for forbidden groups" in stages
    assert capfd.readouterr() == ("", "")
