"""The two window formulas, which certificates trust, against the definition."""

import random

import definition
import pytest

from popstack_sat.cnf.finder import finder
from popstack_sat.cnf.validity import validity
from popstack_sat.plans.array import entries_of
from popstack_sat.sat.solvers import Solver


def windows(window, rows):
    """The literals of every window of the padded array."""
    padded = ["a" * window.length + row + "a" * window.length for row in rows]
    for at in range(len(padded[0]) - window.length):
        yield window.literals(entries_of([row[at : at + window.length + 1] for row in padded]))


@pytest.mark.parametrize("order", range(2, 9))
def test_every_window_of_a_padded_plan_is_valid(order):
    generator = random.Random(order)
    for length in (1, 2, 3, 2 * order, 4 * order):
        window = validity(order, length)
        with Solver("minisat22", window.formula.clauses) as solver:
            for _ in range(2):
                rows = definition.random_plan(generator, order, 20)
                assert all(map(solver.solve, windows(window, rows)))


@pytest.mark.parametrize("order", range(2, 9))
def test_the_finder_sees_exactly_the_bad_top_rows(order):
    generator, window, verdicts = random.Random(order), finder(order), []
    with Solver("minisat22", window.formula.clauses) as solver:
        for _ in range(6):
            top, *lower = definition.random_plan(generator, order, 18)
            if any("ddd" in row for row in lower):
                continue
            for column in range(1, 18):
                flipped = top[:column] + "ad"[top[column] == "a"] + top[column + 1 :]
                if not flipped[column] == lower[0][column] == "d":
                    rows = (flipped, *lower)
                    verdicts.append(definition.is_plan(rows))
                    assert any(map(solver.solve, windows(window, rows))) != verdicts[-1]
    assert set(verdicts) == {True, False}
