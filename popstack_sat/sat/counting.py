"""Counting the models of an encoding, projected on its bars."""

import os
from collections.abc import Iterator
from functools import partial

from popstack_sat.cnf.window import Window
from popstack_sat.errors import import_extra
from popstack_sat.sat.solvers import Solver
from popstack_sat.workers.child import within


def enumerate_plans(window: Window, solver: str) -> Iterator[tuple[int, ...]]:
    """The column codes of each projected model, once. Every call starts a new solver."""
    with Solver(solver, window.formula.clauses) as search:
        while search.solve():
            model = search.model()[: len(window.bars)]
            yield window.segment(model).encoding
            if not window.bars:
                return
            search.add([[-literal for literal in model]])


def count_models(window: Window, seconds: float | None = None) -> int:
    """The projected count by Ganak, which runs in a child: it prints, has no timeout and ignores Ctrl-C."""
    import_extra("pyganak", "count")
    return within(seconds, partial(_ganak, window))


def _ganak(window: Window) -> int:
    import pyganak

    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    counter = pyganak.Counter()
    counter.new_vars(window.formula.variables)
    counter.add_clauses(window.formula.clauses)
    if window.bars:
        counter.set_sampling_set(window.bars)
    return int(counter.count())
