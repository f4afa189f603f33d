"""Counting the models of an encoding, projected on its bars."""

from collections.abc import Iterator

from popstack_sat import sat
from popstack_sat.cnf.window import Window
from popstack_sat.runtime.progress import Progress, silent
from popstack_sat.sat.solvers import Solver

_TOLD_AT_ONCE = 64


def enumerate_plans(window: Window, solver: str) -> Iterator[tuple[int, ...]]:
    """The column codes of each projected model, once. Every call starts a new solver."""
    with Solver(solver, window.formula.clauses) as search:
        while search.solve():
            model = search.model()[: len(window.bars)]
            yield window.segment(model).encoding
            if not window.bars:
                return
            search.add([[-literal for literal in model]])


def count_by_enumeration(window: Window, solver: str, progress: Progress = silent) -> int:
    count = 0
    for count, _ in enumerate(enumerate_plans(window, solver), 1):
        if count % _TOLD_AT_ONCE == 0:
            progress(f"order {window.order}, length {window.length}: listing plans", count, None)
    return count


def count_models(window: Window) -> int:
    """The projected count by Ganak. Call it in a worker: it prints, has no timeout and ignores Ctrl-C."""
    return sat.ganak.count(window.formula, window.bars)
