"""From a catalog to the automaton of the arrays that avoid it."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from popstack_sat.automata.dfa import DFA, explore, minimal, rows_of, solid_columns, table_of
from popstack_sat.plans.group import Catalog, Group
from popstack_sat.runtime.progress import Progress, silent

# One product with all groups has hundreds of states for each that survives; small batches
# keep it near the minimal size, and each batch costs a minimisation.
_BATCH = 150


def catalog_automaton(catalog: Catalog, progress: Progress = silent) -> DFA:
    """Add rows from the bottom up, and with each row the groups that start in it."""
    automaton = solid_columns()
    for blank in reversed(range(catalog.order)):
        groups = [
            Group(group.rows[blank:]) for group in catalog.forbidden if _rows_used(group)[0] == blank + 1
        ]
        automaton = extended(automaton, groups, progress)
    return automaton


def extended(lower: DFA, groups: Iterable[Group], progress: Progress = silent) -> DFA:
    """The arrays with one more row on top that avoid `groups`."""
    ranked = sorted(groups, key=lambda group: (_rows_used(group)[1], group.size()))
    automaton = with_top_row(lower)
    for done in range(0, len(ranked), _BATCH):
        progress(f"order {automaton.order}: groups into the automaton", done, len(ranked))
        automaton = avoiding(automaton, ranked[done : done + _BATCH])
    return automaton


def _rows_used(group: Group) -> tuple[int, int]:
    rows = [number for number, row in enumerate(group.rows, 1) if row.strip("*")]
    return rows[0], rows[-1]


def with_top_row(lower: DFA) -> DFA:
    """Any operation sequence on top of the arrays of `lower`."""
    rows, final, gap = rows_of(lower), set(lower.accepting), 1 << lower.order

    def moves(state: tuple[int, int | None]) -> Iterator[tuple[int, tuple[int, int | None]]]:
        old, last_top = state
        for top in (0,) if last_top is None else (0, gap):
            yield from ((top | letter, (target, top)) for letter, target in rows[old].items())

    start: tuple[int, int | None] = (0, None)
    return minimal(lower.order + 1, explore(start, moves, lambda state: state[0] in final and state[1] == 0))


class _Matcher:
    """Follows all partial matches of many groups as one integer, with a bit for each of their columns."""

    def __init__(self, groups: Sequence[Group], letters: Iterable[int]) -> None:
        self.first = self.last = at = 0
        for group in groups:
            self.first |= 1 << at
            at += group.width
            self.last |= 1 << (at - 1)
        care, want = np.array([mask for group in groups for mask in group.masks]).T
        self.fits = {
            letter: int.from_bytes(np.packbits(care & letter == want, bitorder="little").tobytes(), "little")
            for letter in {0, *letters}
        }
        self.widest = max(group.width for group in groups)

    def through_padding(self, matches: int) -> int | None:
        """The partial matches after endless solid columns, or None if one completes on the way."""
        while not matches & self.last:
            after = (matches << 1 | self.first) & self.fits[0]
            if after == matches:
                return matches
            matches = after
        return None

    def completable(self, automaton: DFA) -> list[int]:
        """For each state, the partial matches that some path from it completes."""
        offsets, letters, targets, _ = table_of(automaton)
        fits = np.zeros(1 << automaton.order, object)
        fits[list(self.fits)] = list(self.fits.values())
        edge_fits, useful = fits[letters], np.full(automaton.states, self.last, object)
        for _ in range(self.widest - 1):
            # Every state has an edge, as reduceat needs: an accepted array can always take a solid column.
            onward = np.bitwise_or.reduceat(useful[targets] & edge_fits, offsets[:-1])
            useful = (onward & ~self.first) >> 1 | self.last
        return list(useful)


def avoiding(automaton: DFA, groups: Sequence[Group]) -> DFA:
    """The arrays of `automaton` in which, padded with solid columns, no group occurs."""
    if not automaton.edges:
        return automaton
    matcher = _Matcher(groups, set(table_of(automaton).letters.tolist()))
    padded = matcher.through_padding(0)
    if padded is None:
        return DFA(automaton.order, [], [])
    first, last, useful, final = (
        matcher.first,
        matcher.last,
        matcher.completable(automaton),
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
        return state[0] in final and matcher.through_padding(state[1]) is not None

    return minimal(automaton.order, explore((0, padded), moves, accepts))
