import random

import definition
import pytest

from popstack_sat import LimitError, automaton, catalog, dimacs
from popstack_sat.cnf import encodings
from popstack_sat.sat.names import SOLVERS
from popstack_sat.sat.solvers import Solver

NAMES = encodings.names()


def encoded(name, order, length):
    return encodings.encode(
        name, order, length, {"catalog": catalog, "automaton": automaton}.get(name, int)(order)
    )


def test_the_five_encodings_are_found():
    assert {"automaton", "catalog", "inversions", "one-hot", "order"} <= set(NAMES)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("name", NAMES)
def test_every_small_array_with_every_solver(name, solver):
    for order, longest in ((1, 5), (2, 5), (3, 4), (4, 3)):
        for length in range(longest + 1):
            with Solver(solver, encoded(name, order, length).formula.clauses) as judge:
                accepted = {
                    rows
                    for rows in definition.all_arrays(order, length)
                    if judge.solve(definition.bars(rows))
                }
            assert accepted == definition.plans(order, length), (order, length)


@pytest.mark.parametrize("name", NAMES)
def test_ends_that_are_not_solid_have_no_model(name):
    with Solver("minisat22", encoded(name, 2, 3).formula.clauses) as judge:
        assert not any(judge.solve([-bar]) for bar in (1, 2, 7, 8))


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(("order", "length"), [(3, 14), (5, 16), (6, 20)])
def test_longer_arrays_near_plans(name, order, length):
    with Solver("minisat22", encoded(name, order, length).formula.clauses) as judge:
        for rows in definition.near_plans(random.Random(order), order, length, 100):
            assert judge.solve(definition.bars(rows)) == definition.is_plan(rows)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("order", range(5))
@pytest.mark.parametrize("length", [0, 1, 2, 3, 7])
def test_dimacs_is_strict(name, order, length):
    lines = dimacs(order, length, encoding=name).splitlines()
    at = next(index for index, line in enumerate(lines) if not line.startswith("c"))
    p, cnf, variables, count = lines[at].split(" ")
    assert (lines[0], p, cnf) == ("c t pmc", "p", "cnf")
    assert lines[at + 1].split()[3:] == [*map(str, range(1, order * (length + 1) + 1)), "0"]
    assert lines[at + 1].startswith("c p show ")
    named = [int(line.split()[2]) for line in lines if line.startswith("c var ")]
    assert named == list(range(1, int(variables) + 1))
    clauses = [[int(word) for word in line.split(" ")] for line in lines[at + 2 :]]
    assert len(clauses) == int(count)
    for *literals, end in clauses:
        assert end == 0
        assert len({abs(literal) for literal in literals}) == len(literals) > 0
        assert all(1 <= abs(literal) <= int(variables) for literal in literals)


@pytest.mark.parametrize("name", NAMES)
def test_the_estimate_is_near_the_size(name):
    for order, length in ((3, 20), (4, 16), (6, 24)):
        size = len(encoded(name, order, length).formula.clauses)
        assert size <= 1.5 * encodings.module(name).estimated_clauses(order, length) <= 10 * size


@pytest.mark.parametrize("name", NAMES)
def test_a_formula_too_large_is_refused(name):
    with pytest.raises(LimitError, match="clauses"):
        encoded(name, 6, 1_000_000)
