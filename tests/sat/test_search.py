import random

import definition
import pytest

from popstack_sat import Catalog, Group, OperationArray, automaton, catalog, is_forbidden
from popstack_sat.sat.names import SOLVERS


@pytest.mark.parametrize("order", [*range(2, 8), pytest.param(8, marks=pytest.mark.slow)])
def test_arrays_near_plans(order):
    groups, automata = catalog(order), [automaton(order, engine=engine) for engine in ("sat", "scan")]
    verdicts = []
    for rows in definition.near_plans(random.Random(order), order, 22, 300):
        array = OperationArray.from_rows(rows)
        verdicts.append(definition.is_plan(rows))
        assert [judge.accepts(array) for judge in (groups, *automata)] == [verdicts[-1]] * 3, rows
    assert 50 < sum(verdicts) < 250
    assert automata[0] == automata[1]


@pytest.mark.parametrize("solver", SOLVERS)
def test_every_solver_finds_the_same_language(solver):
    assert automaton(5, solver=solver) == automaton(5, engine="scan")


def test_the_catalog_does_not_depend_on_the_workers():
    assert len({catalog(6, jobs=jobs, cache=False) for jobs in (1, 2, 3)}) == 1


def test_groups_are_forbidden_and_cannot_be_shrunk():
    for group in catalog(4):
        assert is_forbidden(group)
        for dropped in group.entries:
            assert not is_forbidden(Group.from_entries(4, set(group.entries) - {dropped}))


def test_a_new_group_may_leave_the_top_row_blank():
    """It is forbidden because no row fits above it, so it is not inherited from the order below."""
    lower = catalog(5)
    blank = Group(("*", "d", "*", "*", "*", "d"))
    assert Catalog(6, (*(group.padded(above=1) for group in lower), blank)).beyond(lower) == (blank,)
    assert automaton(catalog(6)) == automaton(6, engine="sat") == automaton(6, engine="scan")


@pytest.mark.parametrize(
    ("order", "kind"), [(1, "reduced"), (3, "reduced"), (5, "reduced"), (2, "paper"), (3, "paper")]
)
def test_a_pruned_catalog_needs_every_group(order, kind):
    groups = catalog(order, kind=kind, prune=True).groups
    assert set(groups) <= set(catalog(order, kind=kind))
    assert automaton(Catalog(order, groups, kind)) == automaton(order)
    for at in range(len(groups)):
        assert automaton(Catalog(order, groups[:at] + groups[at + 1 :], kind)) != automaton(order)
