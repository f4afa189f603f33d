"""Remove the groups that the others make redundant."""

from collections.abc import Iterable

from popstack_sat.cnf.window import Window, avoided
from popstack_sat.errors import GaveUpError
from popstack_sat.plans.group import Catalog, Group
from popstack_sat.runtime.progress import Progress, silent
from popstack_sat.sat.solvers import Solver


def pruned(catalog: Catalog, solver: str, progress: Progress = silent) -> Catalog:
    """The same language, from groups none of which can be removed.

    A group goes when no window that avoids the others holds it. It stays when an array, solid ends
    and all, holds it and avoids the others. If neither is so, the window was too narrow.
    """
    widest = max((group.width for group in catalog.forbidden), default=1)
    fixed = catalog.forbidden[: len(catalog.forbidden) - len(catalog)]
    groups = sorted(catalog, key=lambda group: (len(group.entries), group.size()))
    for margin in (widest + 2, 2 * widest + 2, 4 * widest + 2, 8 * widest + 2):
        window = Window(catalog.order, widest + 2 * margin)
        groups = _not_implied_by_earlier(window, solver, fixed, groups, progress)
        groups, settled = _needed(window, solver, fixed, groups, widest, progress)
        if settled:
            return Catalog(catalog.order, tuple(sorted(groups, key=Group.size)), catalog.kind)
    raise GaveUpError("could not tell whether every remaining group is needed")


def _centred(window: Window, group: Group) -> list[int]:
    return window.literals(group.entries, (window.length + 1 - group.width) // 2)


def _not_implied_by_earlier(
    window: Window, name: str, fixed: Iterable[Group], groups: list[Group], progress: Progress
) -> list[Group]:
    """A first pass without selectors, which would make each of thousands of calls slow."""
    kept = []
    with Solver(name, (clause for group in fixed for clause in avoided(window, group))) as solver:
        for done, group in enumerate(groups):
            progress(f"order {window.order}: pruning, first pass", done, len(groups))
            if solver.solve(_centred(window, group)):
                kept.append(group)
                solver.add(avoided(window, group))
    return kept


def _needed(
    window: Window, name: str, fixed: Iterable[Group], groups: list[Group], padding: int, progress: Progress
) -> tuple[list[Group], bool]:
    selectors = [window.formula.variable("kept", number) for number in range(len(groups))]
    ends = [
        bar
        for column in (*window.columns[:padding], *window.columns[-padding:])
        for bar in window.solid(column)
    ]
    kept, settled = [], True
    with Solver(name, (clause for group in fixed for clause in avoided(window, group))) as solver:
        for selector, group in zip(selectors, groups, strict=True):
            solver.add([-selector, *clause] for clause in avoided(window, group))
        for number in reversed(range(len(groups))):
            progress(f"order {window.order}: pruning, second pass", len(groups) - number, len(groups))
            assumptions = [*selectors[:number], *_centred(window, groups[number])]
            needed = solver.solve(ends + assumptions)
            if not needed and solver.solve(assumptions):
                needed, settled = True, False
            solver.add([[selectors[number] if needed else -selectors[number]]])
            if needed:
                kept.append(groups[number])
    return kept[::-1], settled
