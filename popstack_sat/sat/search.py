"""The search for the reduced catalog: find a violation, shrink it to a group, block it, repeat."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial

from popstack_sat.cnf import finder
from popstack_sat.cnf.formula import Clause
from popstack_sat.cnf.validity import validity
from popstack_sat.cnf.window import Window, avoided
from popstack_sat.plans.array import Entry
from popstack_sat.plans.group import Catalog, Group, seed_groups
from popstack_sat.runtime.progress import Progress, silent
from popstack_sat.runtime.tasks import tell
from popstack_sat.runtime.workers import IN_PROCESS, Workers
from popstack_sat.sat.solvers import Solver, minimal_core

REVISION = 1  # part of the cache key: raise it when a change alters the catalogs found
_WORTH_WORKERS = 7
_LARGE = 9  # lower orders are quick, and their catalogs stay as they were released
_TOLD_AT_ONCE = 16

Shrink = Callable[[Solver, Window, list[int]], list[int]]
"""Given the validity formula and literals that it refutes, returns those to keep."""


def shrink_bottom_first(solver: Solver, window: Window, literals: list[int]) -> list[int]:
    return minimal_core(solver, sorted(literals, key=lambda literal: window.entry(literal).row))


def next_catalog(
    lower: Catalog,
    solver: str,
    workers: Workers = IN_PROCESS,
    progress: Progress = silent,
    shrink: Shrink = shrink_bottom_first,
) -> Catalog:
    """The reduced catalog of order k, from that of order k - 1."""
    order = lower.order + 1
    if order < 2:
        return Catalog(order, ())
    # Both the last and the first k - 1 rows of a plan are a plan (docs/mathematics.md).
    inherited = [
        *(g.padded(above=1) for g in lower),
        *seed_groups(order),
        *(g.padded(below=1) for g in lower),
    ]
    groups = dict.fromkeys(inherited)
    # The parts depend on the order alone, so the catalog does not depend on the workers.
    parts = 1 if order < 6 else 2 if order < _LARGE else 8 << (order - _LARGE)
    tasks = [
        partial(_search_part, order, tuple(groups), solver, shrink, part, parts) for part in range(parts)
    ]
    stage, counted = f"order {order}: searching for forbidden groups", 0

    def heard(more: int) -> None:
        nonlocal counted
        counted += more
        progress(stage, counted, None)

    heard(0)
    for found in workers.run(tasks, heard, small=order < _WORTH_WORKERS):
        groups.update(dict.fromkeys(found))
    return Catalog(order, tuple(sorted(groups, key=Group.size)))


def _search_part(
    order: int, known: tuple[Group, ...], name: str, shrink: Shrink, part: int, parts: int
) -> list[Group]:
    """New groups that cover the violations whose tokens are `part` cells apart on level 2, modulo `parts`."""
    window = finder.finder(order)
    found: list[Group] = []
    with ExitStack() as stack:
        search = stack.enter_context(Solver(name, window.formula.clauses))
        search.add(_other_parts_excluded(window, part, parts))
        if order >= _LARGE:
            # The upper copy covers the tokens that meet above the last row. Saying so spares the solver the
            # proof.
            search.add(
                [-finder.meet(window, row, distance)] for row in window.rows[1:-1] for distance in (1, 2)
            )
        for group in known:
            search.add(avoided(window, group))
        judges: dict[int, tuple[Solver, Window]] = {}
        while search.solve():
            violation = Group.from_entries(order, _violation(window, search.model()))
            # Groups are about half as wide as the finder's window, and a narrow formula shrinks faster.
            length = max(2 * order - 3, violation.width - 1)
            if length not in judges:
                frame = validity(order, length)
                judges[length] = stack.enter_context(Solver(name, frame.formula.clauses)), frame
            judge, frame = judges[length]
            literals = frame.literals(violation.entries, (length + 1 - violation.width) // 2)
            group = Group.from_entries(order, map(frame.entry, shrink(judge, frame, literals)))
            for image in dict.fromkeys((group, group.mirrored())):
                found.append(image)
                search.add(avoided(window, image))
                if len(found) % _TOLD_AT_ONCE == 0:
                    tell(_TOLD_AT_ONCE)
    return found


def _other_parts_excluded(window: Window, part: int, parts: int) -> Iterator[Clause]:
    for left in window.cells:
        for right in window.cells[left + 1 :]:
            if (right - left) % parts != part:
                yield [
                    -finder.token(window, finder.LEFT, 2, left),
                    -finder.token(window, finder.RIGHT, 2, right),
                ]


def _violation(window: Window, model: list[int]) -> Iterator[Entry]:
    """The bars that decide the two tokens' paths and their two top blocks."""

    def read(row: int, columns: range) -> Iterator[Entry]:
        return (window.entry(model[window.bar(row, column) - 1]) for column in columns)

    meeting, distance = next(
        (row, distance)
        for row in window.rows[1:]
        for distance in (1, 2)
        if model[finder.meet(window, row, distance) - 1] > 0
    )
    cells = [finder.anchor(window), finder.anchor(window) + distance]
    yield from read(meeting, range(cells[0] + 1, cells[1] + 1))
    for row in range(meeting - 1, 1, -1):
        for side, cell in enumerate(cells):
            move = next(move for move in window.moves[row, cell] if model[move.variable - 1] > 0)
            yield from read(row, move.columns)
            cells[side] = move.target
    yield from read(1, range(cells[0], cells[1] + 2))
