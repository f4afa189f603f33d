import random

import definition
import pytest

from popstack_sat import (
    Group,
    InternalError,
    OperationArray,
    PartialArray,
    Segment,
    Semitrace,
    is_forbidden,
    sortable,
    validate,
)
from popstack_sat.sat import validation
from popstack_sat.sat.names import SOLVERS


def has(rows, entries):
    return all((rows[row - 1][column] == "a") == bar for column, row, bar in entries)


def assert_minimal_blame(blame, order, length):
    plans = definition.plans(order, length)
    assert not any(has(plan, blame) for plan in plans)
    for dropped in blame:
        assert any(has(plan, set(blame) - {dropped}) for plan in plans)


@pytest.mark.parametrize(("order", "length"), [(1, 4), (2, 5), (3, 4), (2, 0), (2, 1)])
def test_every_small_array(order, length):
    for rows in definition.all_arrays(order, length):
        verdict = validate(OperationArray.from_rows(rows))
        assert verdict.valid == (rows in definition.plans(order, length))
        if verdict:
            assert verdict.permutation.values == definition.levels(rows)[0]
        else:
            assert has(rows, verdict.blame)
            assert_minimal_blame(verdict.blame, order, length)


@pytest.mark.parametrize("solver", SOLVERS)
def test_every_solver(solver):
    for rows in definition.near_plans(random.Random(1), 4, 7, 20):
        verdict = validate(rows, solver=solver)
        assert verdict.valid == definition.is_plan(rows)
        if not verdict:
            assert_minimal_blame(verdict.blame, 4, 7)


def test_a_fault_is_seen_wherever_the_windows_fall():
    widest = max(
        (
            violation.segment.rows
            for rows in definition.near_plans(random.Random(3), 3, 12, 300)
            if not any("ddd" in row for row in rows[1:])
            for violation in Semitrace(OperationArray.from_rows(rows)).violations
        ),
        key=lambda rows: len(rows[0]),
    )
    for shift in range(35, 65):
        assert not validate(["a" * shift + row + "a" * (125 - shift) for row in widest])


def test_a_long_plan_and_one_flip():
    permutation = next(sortable(5, 1500).sample(1, seed=4))
    rows = list(definition.plan_rows(permutation.values, 5))
    assert validate(rows).permutation == permutation
    column = rows[1].index("d", 1400)
    rows[0] = rows[0][:column] + "d" + rows[0][column + 1 :]
    assert min(entry.column for entry in validate(rows).blame) > 1380


def test_wildcards_are_completed_exactly_when_some_plan_fits():
    generator, verdicts = random.Random(2), set()
    for _ in range(150):
        rows = tuple("a" + "".join(generator.choices("ad***", k=5)) + "a" for _ in range(3))
        verdict = validate(PartialArray(rows))
        verdicts.add(verdict.valid)
        assert verdict.valid == any(definition.fits(rows, plan) for plan in definition.plans(3, 6))
        if verdict:
            assert definition.fits(rows, verdict.plan.rows)
            assert definition.is_plan(verdict.plan.rows)
        else:
            assert_minimal_blame(verdict.blame, 3, 6)
    assert verdicts == {True, False}


def test_a_disagreement_with_the_semitrace_is_no_answer(monkeypatch):
    monkeypatch.setattr(validation, "_slide", lambda *_: None)
    with pytest.raises(InternalError):
        validate("ada/ada")


def test_order_2_has_the_papers_eight_pieces():
    pieces = {
        (top, bottom)
        for bottom in ("aa", "ada", "adda", "addda")
        for (inner,) in definition.all_arrays(1, len(bottom) + 1)
        if not is_forbidden(Segment.from_rows((top := inner[1:-1], bottom)))
    }
    singles = {(top, "aa") for top in ("aa", "ad", "da", "dd")}
    assert pieces == singles | {("aad", "ada"), ("daa", "ada"), ("dad", "ada"), ("daad", "adda")}


def test_forbidden_groups_are_those_that_no_plan_has():
    generator, verdicts = random.Random(5), set()
    for _ in range(40):
        rows = tuple(generator.choice("ad") + generator.choice("ad**") for _ in range(3))
        occurs = any(definition.occurs(rows, plan) for plan in definition.plans(3, 7))
        verdicts.add(occurs)
        assert is_forbidden(Group(rows)) != occurs
    assert verdicts == {True, False}
