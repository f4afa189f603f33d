"""From a catalog to the automaton of the arrays that avoid it."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from popstack_sat import automata
from popstack_sat.automata.dfa import DFA, explore, minimal, rows_of, solid_columns, table_of
from popstack_sat.automata.matcher import Matcher
from popstack_sat.automata.two_copies import two_copies
from popstack_sat.plans.group import Catalog, Group
from popstack_sat.runtime.progress import Progress, silent
from popstack_sat.runtime.threads import ONE_THREAD, Threads

# One product with all groups has hundreds of states for each that survives; small batches
# keep it near the minimal size, and each batch costs a minimisation.
_BATCH = 150
_SMALL_EDGES = 25_000  # plain Python is done before numba would be loaded


def next_order(lower: DFA, groups: Iterable[Group], jobs: int = 1, progress: Progress = silent) -> DFA:
    """The arrays of `two_copies(lower)` that avoid `groups`."""
    with Threads(jobs) as threads:
        return _avoiding_all(two_copies(lower, threads, progress), groups, threads, progress)


def catalog_automaton(catalog: Catalog, jobs: int = 1, progress: Progress = silent) -> DFA:
    """For any catalog: add rows from the bottom up, and with each row the groups that start in it."""
    automaton = solid_columns()
    with Threads(jobs) as threads:
        for blank in reversed(range(catalog.order)):
            groups = [Group(g.rows[blank:]) for g in catalog.forbidden if _rows_used(g)[0] == blank + 1]
            automaton = _avoiding_all(_with_top_row(automaton), groups, threads, progress)
    return automaton


def _avoiding_all(automaton: DFA, groups: Iterable[Group], threads: Threads, progress: Progress) -> DFA:
    ranked = sorted(groups, key=lambda group: (_rows_used(group)[1], group.size()))
    for done in range(0, len(ranked), _BATCH):
        progress(f"order {automaton.order}: groups into the automaton", done, len(ranked))
        automaton = avoiding(automaton, ranked[done : done + _BATCH], threads)
    return automaton


def _rows_used(group: Group) -> tuple[int, int]:
    rows = [number for number, row in enumerate(group.rows, 1) if row.strip("*")]
    return rows[0], rows[-1]


def _with_top_row(lower: DFA) -> DFA:
    """Any operation sequence on top of the arrays of `lower`."""
    rows, final, gap = rows_of(lower), set(lower.accepting), 1 << lower.order

    def moves(state: tuple[int, int | None]) -> Iterator[tuple[int, tuple[int, int | None]]]:
        old, last_top = state
        for top in (0,) if last_top is None else (0, gap):
            yield from ((top | letter, (target, top)) for letter, target in rows[old].items())

    start: tuple[int, int | None] = (0, None)
    return minimal(lower.order + 1, explore(start, moves, lambda state: state[0] in final and state[1] == 0))


def avoiding(automaton: DFA, groups: Sequence[Group], threads: Threads = ONE_THREAD) -> DFA:
    """The arrays of `automaton` in which, padded with solid columns, no group occurs.

    A state is one of `automaton`, and those partial matches that some path from it completes.
    """
    table = table_of(automaton)
    matcher = Matcher(groups, np.flatnonzero(np.bincount(table.letters)).tolist())
    if not automaton.edges or matcher.in_padding & matcher.last:
        return DFA(automaton.order, [], [])
    if automaton.edges > _SMALL_EDGES:
        return minimal(automaton.order, automata.avoid_kernel.product(table, matcher, threads), threads)
    first, last, useful, final = (
        matcher.first,
        matcher.last,
        _completable(automaton, matcher),
        set(automaton.accepting),
    )
    rows = [
        [(letter, target, matcher.fits[letter] & useful[target]) for letter, target in row.items()]
        for row in rows_of(automaton)
    ]

    def moves(state: tuple[int, int]) -> list[tuple[int, tuple[int, int]]]:
        shifted = state[1] << 1 | first
        return [
            (letter, (to, after))
            for letter, to, fits in rows[state[0]]
            if not (after := shifted & fits) & last
        ]

    def accepts(state: tuple[int, int]) -> bool:
        return state[0] in final and not state[1] & matcher.completed_by_padding

    return minimal(automaton.order, explore((0, matcher.in_padding), moves, accepts))


def _completable(automaton: DFA, matcher: Matcher) -> list[int]:
    offsets, letters, targets, _ = table_of(automaton)
    fits = np.zeros(1 << automaton.order, object)
    fits[list(matcher.fits)] = list(matcher.fits.values())
    edge_fits, useful = fits[letters], np.full(automaton.states, matcher.last, object)
    for _ in range(matcher.widest - 1):
        # Every state has an edge, as reduceat needs: an accepted array can always take a solid column.
        onward = np.bitwise_or.reduceat(useful[targets] & edge_fits, offsets[:-1])
        useful = (onward & ~matcher.first) >> 1 | matcher.last
    return list(useful)
