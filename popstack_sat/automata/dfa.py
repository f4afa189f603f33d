"""The automaton type. Every instance is canonical, so equal languages give equal objects."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import cached_property
from itertools import pairwise
from typing import Any, Self, TypeVar

import numpy as np

from popstack_sat import limits
from popstack_sat.automata.minimise import minimise
from popstack_sat.automata.table import Table
from popstack_sat.errors import GaveUpError, InputError, excerpt, natural
from popstack_sat.plans.array import Segment
from popstack_sat.runtime.threads import ONE_THREAD, Threads

State = TypeVar("State", bound=Hashable)


def explore(
    start: State, moves: Callable[[State], Iterable[tuple[int, State]]], accepts: Callable[[State], bool]
) -> Table:
    """Build breadth first what `start` reaches. `moves` gives (letter, state) with letters ascending."""
    number, queue = {start: 0}, [start]
    offsets, letters, targets = [0], [], []
    for state in queue:
        for letter, successor in moves(state):
            target = number.setdefault(successor, len(queue))
            if target == len(queue):
                queue.append(successor)
            letters.append(letter)
            targets.append(target)
        offsets.append(len(targets))
        if len(queue) > limits.AUTOMATON_STATES:
            raise GaveUpError(f"the automaton grew past {limits.AUTOMATON_STATES:,} states")
    return Table.of(offsets, letters, targets, [accepts(state) for state in queue])


class DFA:
    """A trimmed minimal automaton over the column codes of one order, numbered breadth first from 0.

    >>> solid = DFA(1, [(0, 0, 1), (1, 0, 2), (2, 0, 2)], accepting=[1, 2])
    >>> solid.states, solid.accepts([0, 0]), solid.accepts([0, 1])
    (2, True, False)
    """

    def __init__(
        self,
        order: int,
        transitions: Iterable[tuple[int, int, int]],
        accepting: Iterable[int],
        start: int = 0,
    ) -> None:
        """Take any deterministic automaton, as (source, column code, target) triples."""
        order = natural(order, "the order of an automaton", most=limits.AUTOMATON_ORDER)
        rows: dict[int, dict[int, int]] = {}
        for source, letter, target in transitions:
            if natural(letter, "a letter") >> order:
                raise InputError(
                    f"state {source} has the letter {excerpt(int(letter))}, too large for order {order}"
                )
            if rows.setdefault(source, {}).setdefault(letter, target) != target:
                raise InputError(f"state {source} has two edges with the same letter")
        final = set(accepting)
        self._fill(
            order, minimise(explore(start, lambda s: sorted(rows.get(s, {}).items()), final.__contains__))
        )

    def _fill(self, order: int, table: Table) -> None:
        for array in table:
            array.flags.writeable = False
        self._order, self._table = order, table

    @classmethod
    def _wrap(cls, order: int, canonical: Table) -> Self:
        """For the package's own constructions, whose table is canonical already."""
        self = cls.__new__(cls)
        self._fill(order, canonical)
        return self

    @property
    def order(self) -> int:
        return self._order

    @property
    def states(self) -> int:
        return len(self._table.accepting)

    @property
    def edges(self) -> int:
        return len(self._table.targets)

    @property
    def start(self) -> int:
        return 0

    @property
    def accepting(self) -> tuple[int, ...]:
        return tuple(np.flatnonzero(self._table.accepting).tolist())

    @cached_property
    def _rows(self) -> list[dict[int, int]]:
        return self._table.rows()

    def transitions(self) -> Iterator[tuple[int, int, int]]:
        """Every edge as (source, column code, target), in increasing order."""
        offsets, letters, targets, _ = self._table
        for source, (first, stop) in enumerate(pairwise(offsets.tolist())):
            for letter, target in zip(
                letters[first:stop].tolist(), targets[first:stop].tolist(), strict=True
            ):
                yield source, letter, target

    def accepts(self, word: Segment | Iterable[int]) -> bool:
        """Whether the automaton accepts an array, or a sequence of column codes."""
        if isinstance(word, Segment):
            self._require_order(word.order)
            word = word.encoding
        offsets, letters, targets, accepting = self._table
        state = 0
        for letter in [code if type(code) is int else natural(code, "a column code") for code in word]:
            row = letters[offsets[state] : offsets[state + 1]].tolist()
            if letter not in row:
                return False
            state = targets[offsets[state] + row.index(letter)]
        return bool(accepting[state])

    def complement(self) -> Self:
        """The words over all 2^order codes that this automaton rejects."""
        rows, final, alphabet = [*self._rows, {}], set(self.accepting), range(1 << self.order)
        sink = self.states
        table = explore(0, lambda s: ((a, rows[s].get(a, sink)) for a in alphabet), lambda s: s not in final)
        return self._wrap(self.order, minimise(table))

    def intersection(self, other: "DFA") -> Self:
        self._require_order(other.order)
        ours, theirs = self._rows, other._rows

        def moves(pair: tuple[int, int]) -> Iterator[tuple[int, tuple[int, int]]]:
            row = theirs[pair[1]]
            return (
                (letter, (target, row[letter])) for letter, target in ours[pair[0]].items() if letter in row
            )

        table = explore(
            (0, 0), moves, lambda pair: self._table.accepting[pair[0]] and other._table.accepting[pair[1]]
        )
        return self._wrap(self.order, minimise(table))

    __invert__ = complement
    __and__ = intersection

    def shortest_difference(self, other: "DFA") -> tuple[int, ...] | None:
        """A shortest word that exactly one of the two accepts, or None if the languages are equal."""
        self._require_order(other.order)
        if self == other:
            return None
        ours, theirs = [*self._rows, {}], [*other._rows, {}]
        our_final, their_final = set(self.accepting), set(other.accepting)
        words: dict[tuple[int, int], tuple[int, ...]] = {(0, 0): ()}
        queue = [(0, 0)]
        for left, right in queue:
            if (left in our_final) != (right in their_final):
                break
            for letter in sorted(ours[left].keys() | theirs[right].keys()):
                pair = ours[left].get(letter, -1), theirs[right].get(letter, -1)
                if pair not in words:
                    words[pair] = (*words[left, right], letter)
                    queue.append(pair)
        return words[left, right]

    def __reduce__(self) -> tuple[Any, ...]:
        return from_canonical, (self.order, self._table)

    def _require_order(self, order: int) -> None:
        if order != self.order:
            raise InputError(f"the automaton has order {self.order}, not {order}")

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, DFA)
            and self.order == other.order
            and all(map(np.array_equal, self._table, other._table))
        )

    def __hash__(self) -> int:
        return hash((self.order, self.states, self.edges))

    def __repr__(self) -> str:
        return f"<DFA of order {self.order}: {self.states} states, {self.edges} edges>"


def table_of(automaton: DFA) -> Table:
    """The arrays behind an automaton, for the package's own algorithms. They are read-only."""
    return automaton._table


def rows_of(automaton: DFA) -> list[dict[int, int]]:
    """For each state, its targets by letter, ascending."""
    return automaton._rows


def from_canonical(order: int, table: Table) -> DFA:
    """For a table that is known to be trimmed, minimal and numbered breadth first."""
    return DFA._wrap(order, table)


def minimal(order: int, table: Table, threads: Threads = ONE_THREAD) -> DFA:
    return from_canonical(order, minimise(table, threads))


def solid_columns() -> DFA:
    """The plans of order 0, one of each length: where both engines start."""
    return DFA(0, [(0, 0, 1), (1, 0, 1)], [1])
