"""Exact counts of the walks in an automaton. A plan of length n is a word of n + 1 letters."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from popstack_sat import limits
from popstack_sat.automata.dfa import DFA, rows_of, table_of
from popstack_sat.automata.minimise import Array
from popstack_sat.errors import natural
from popstack_sat.runtime.progress import Progress, silent


def edge_sums(automaton: DFA, values: Array) -> Array:
    """For each state, the sum of `values` over its edges, in Python integers."""
    offsets = table_of(automaton).offsets
    sums, busy = np.zeros(automaton.states, object), np.diff(offsets) > 0
    if automaton.edges:
        sums[busy] = np.add.reduceat(values, offsets[:-1][busy])
    return sums


def completions(automaton: DFA) -> Iterator[Array]:
    """For m = 0, 1, ...: how many words of m letters each state accepts."""
    return powers(automaton, table_of(automaton).accepting.astype(int).astype(object))


def powers(automaton: DFA, vector: Array) -> Iterator[Array]:
    """`vector`, and its products with the transfer matrix, one after another."""
    while True:
        yield vector
        vector = edge_sums(automaton, vector[table_of(automaton).targets])


def exact_counts(automaton: DFA) -> Iterator[int]:
    """The number of accepted arrays of length 0, 1, ...

    >>> list(islice(exact_counts(DFA(1, [(0, 0, 1), (1, 0, 1), (1, 1, 2), (2, 0, 1), (2, 1, 2)], [1])), 5))
    [1, 1, 2, 4, 8]
    """
    return (vector[0] for vector in islice(completions(automaton), 1, None))


def accepted_arrays(automaton: DFA, length: int) -> Iterator[tuple[int, ...]]:
    """The accepted words of `length` + 1 letters, lazily and in increasing order."""
    # viable[m] marks the states that accept a word of m letters; for plans it soon stops changing.
    viable = [table_of(automaton).accepting]
    while len(viable) <= length and not (len(viable) > 1 and np.array_equal(viable[-2], viable[-1])):
        viable.append(edge_sums(automaton, viable[-1][table_of(automaton).targets].astype(int)) > 0)
    word: list[int] = []
    pending = [iter(rows_of(automaton)[0].items())]
    while pending:
        ahead = length + 1 - len(pending)
        edge = next((edge for edge in pending[-1] if viable[min(ahead, len(viable) - 1)][edge[1]]), None)
        if edge is None:
            pending.pop()
            continue
        word[len(pending) - 1 :] = [edge[0]]
        if ahead:
            pending.append(iter(rows_of(automaton)[edge[1]].items()))
        else:
            yield tuple(word)


def require_ascents_fit(order: int, length: int, edges: float) -> None:
    longest = int((limits.ASCENTS_WORK / edges / (order + 1).bit_length()) ** (1 / 3))
    natural(length, f"the length for counting by ascents at order {order}", most=longest)


def counts_by_ascents(automaton: DFA, lengths: range, progress: Progress = silent) -> dict[int, list[int]]:
    """For each length, entry j counts the arrays with j bars inside row 1: for plans, j ascents."""
    require_ascents_fit(automaton.order, lengths[-1], automaton.edges)
    # A polynomial is held as its value at 2^width, where its coefficients do not overlap.
    width = max(islice(exact_counts(automaton), lengths.stop)).bit_length()
    _, letters, targets, _ = table_of(automaton)
    through_bar = letters >> max(automaton.order - 1, 0) == 0
    source = targets + automaton.states * through_bar
    vector, rows = next(completions(automaton)), {}
    for length in range(lengths.stop):
        progress(f"order {automaton.order}: counting by ascents", length, lengths.stop)
        vector = edge_sums(automaton, np.concatenate((vector, vector << width))[source])
        if length in lengths:
            inner = vector[0] >> (width * min(length + 1, 2))
            rows[length] = [
                inner >> (width * ascents) & ((1 << width) - 1) for ascents in range(max(length, 1))
            ]
    return rows
