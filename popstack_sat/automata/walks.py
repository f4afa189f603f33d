"""Exact counts of the walks in an automaton. A plan of length n is a word of n + 1 letters."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from popstack_sat.automata.dfa import DFA
from popstack_sat.automata.minimise import Array
from popstack_sat.errors import LimitError

_ASCENTS_WORK = 10**12  # bit operations: about a minute


def edge_sums(automaton: DFA, values: Array) -> Array:
    """For each state, the sum of `values` over its edges, in Python integers."""
    offsets = automaton._table.offsets
    sums, busy = np.zeros(automaton.states, object), np.diff(offsets) > 0
    if automaton.edges:
        sums[busy] = np.add.reduceat(values, offsets[:-1][busy])
    return sums


def completions(automaton: DFA) -> Iterator[Array]:
    """For m = 0, 1, ...: how many words of m letters each state accepts."""
    vector = automaton._table.accepting.astype(int).astype(object)
    while True:
        yield vector
        vector = edge_sums(automaton, vector[automaton._table.targets])


def exact_counts(automaton: DFA) -> Iterator[int]:
    """The number of accepted arrays of length 0, 1, ...

    >>> list(islice(exact_counts(DFA(1, [(0, 0, 1), (1, 0, 1), (1, 1, 2), (2, 0, 1), (2, 1, 2)], [1])), 5))
    [1, 1, 2, 4, 8]
    """
    return (vector[0] for vector in islice(completions(automaton), 1, None))


def count_by_ascents(automaton: DFA, length: int) -> list[int]:
    """Entry j counts the accepted arrays with j bars inside row 1, which for plans are the ascents."""
    if automaton.edges * length**3 * (automaton.order + 1).bit_length() // 3 > _ASCENTS_WORK:
        most = int((3 * _ASCENTS_WORK / automaton.edges / (automaton.order + 1).bit_length()) ** (1 / 3))
        raise LimitError(f"at order {automaton.order}, counting by ascents is limited to length {most:,}")
    # A polynomial is held as its value at 2^width, where its coefficients do not overlap.
    width = next(islice(exact_counts(automaton), length, None)).bit_length()
    _, letters, targets, _ = automaton._table
    through_bar = letters >> max(automaton.order - 1, 0) == 0
    source = targets + automaton.states * through_bar
    vector = next(completions(automaton))
    for _ in range(length + 1):
        vector = edge_sums(automaton, np.concatenate((vector, vector << width))[source])
    inner = vector[0] >> (width * min(length + 1, 2))
    return [inner >> (width * ascents) & ((1 << width) - 1) for ascents in range(max(length, 1))]
