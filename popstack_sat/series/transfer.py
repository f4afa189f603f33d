"""The transfer matrix of an automaton, and the counts that it gives modulo primes."""

from itertools import islice
from typing import NamedTuple

import numpy as np
from flint import fmpz_mod_poly_ctx

from popstack_sat import series
from popstack_sat.automata.dfa import DFA, table_of
from popstack_sat.automata.minimise import Array, offsets_of
from popstack_sat.automata.walks import edge_sums, exact_counts
from popstack_sat.series.primes import prime_bits

# Up to this many states times edges, exact counts and FLINT are done before the kernels would be compiled.
_SMALL = 2_000_000


class Layout(NamedTuple):
    """The matrix as the kernel reads it: states sorted by degree, four at a time, edges side by side.

    Sorting makes the inner loop's length predictable. Short rows are padded with a state that stays 0.
    """

    degrees: Array
    targets: Array
    accepting: Array
    start: int

    @classmethod
    def of(cls, automaton: DFA) -> "Layout":
        table, states = table_of(automaton), automaton.states
        ranked = np.argsort(np.diff(table.offsets), kind="stable")
        number = np.argsort(ranked)
        edges, sizes = table.edges_of(ranked)
        spare = 4 - states % 4
        degrees = np.pad(sizes, (0, spare)).reshape(-1, 4).max(axis=1, initial=1).astype(np.int32)
        rows = np.repeat(np.arange(states), sizes)
        places = offsets_of(degrees)[rows // 4] + np.arange(len(edges)) - offsets_of(sizes)[rows]
        targets = np.full((degrees.sum(), 4), states, np.int32)
        targets[places, rows % 4] = number[table.targets[edges]]
        return cls(degrees, targets, np.pad(table.accepting[ranked], (0, spare)), int(number[0]))


class TransferMatrix:
    def __init__(self, automaton: DFA) -> None:
        self.states = automaton.states
        self.bits = prime_bits(int(np.diff(table_of(automaton).offsets).max()))
        self.is_small = automaton.states * automaton.edges <= _SMALL
        self._source: list[int] | Layout
        if self.is_small:
            self._source = list(islice(exact_counts(automaton), 2 * self.states + 2))
        else:
            self._source = Layout.of(automaton)

    def counts_modulo(self, primes: tuple[int, ...], terms: int) -> Array:
        """A row of the first `terms` counts for each prime of a batch; at most twice the states and two."""
        if isinstance(self._source, list):
            return np.array(
                [[count % prime for count in self._source[:terms]] for prime in primes], np.uint64
            )
        return series.kernels.walk(*self._source, primes, terms)

    def denominator(self, prime: int, counts: Array) -> list[int]:
        """The shortest recurrence of `counts` modulo `prime`, from D(0) = 1 up."""
        if self.is_small:
            return [int(c) for c in reversed(fmpz_mod_poly_ctx(prime).minpoly(counts.tolist()).coeffs())]
        return list(series.kernels.shortest_recurrence(prime, counts).tolist())


def count_bound(automaton: DFA, terms: int) -> int:
    """A number that none of the first `terms` counts exceeds.

    If A w <= rate * w for positive integers w, then a state has at most w * rate^m walks of m edges.
    """
    targets, weights = table_of(automaton).targets, np.ones(automaton.states, object)
    for _ in range(30):
        weights = weights + edge_sums(automaton, weights[targets])
    rate = max(1, *-(-edge_sums(automaton, weights[targets]) // weights))
    return int(weights[0] * rate**terms)
