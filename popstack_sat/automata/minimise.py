"""Trim, minimise and number an automaton, on arrays, so that tens of millions of edges fit."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import count, pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
_CHUNK_EDGES = 1 << 17  # temporaries of this size stay in the processor's cache


class Table(NamedTuple):
    """A partial automaton that starts at state 0.

    The edges of state s are those from `offsets[s]` up to `offsets[s + 1]`, letters ascending.
    """

    offsets: Array
    letters: Array
    targets: Array
    accepting: Array

    @classmethod
    def of(cls, offsets: Any, letters: Any, targets: Any, accepting: Any) -> "Table":
        return cls(
            np.asarray(offsets, np.int64),
            np.asarray(letters, np.uint16),
            np.asarray(targets, np.int32),
            np.asarray(accepting, np.bool_),
        )

    def edges_of(self, states: Array) -> tuple[Array, Array]:
        """The indices of the edges of `states`, in that order, and how many each state has."""
        degrees = self.offsets[states + 1] - self.offsets[states]
        shifts = np.repeat(self.offsets[states] - offsets_of(degrees)[:-1], degrees)
        return shifts + np.arange(len(shifts)), degrees


def offsets_of(degrees: Array) -> Array:
    return np.concatenate(([0], np.cumsum(degrees, dtype=np.int64)))


def minimise(table: Table, threads: int = 1) -> Table:
    """The canonical table: trimmed, minimal, numbered breadth first with letters ascending."""
    live = _live_states(table, threads)
    if not live[0]:
        return Table.of([0, 0], [], [], [False])
    table = _restricted(table, live)
    classes, members = _stable_partition(table, threads)
    return _breadth_first(table, classes, members)


def _stable_partition(table: Table, threads: int) -> tuple[Array, Array]:
    """The coarsest partition in which classmates accept alike and have like edges.

    Returns each state's class and each class's first member. Moore's refinement runs on hashes of
    the pairs (letter, class of target). A collision can only merge too much, so the result is
    compared edge by edge, and on a mismatch the refinement starts over with other hashes.
    """
    alphabet = np.arange(int(table.letters.max(initial=0)) + 1, dtype=np.uint64)
    for seed in count(1):
        weights = _scrambled(alphabet + np.uint64(seed << 16)) | np.uint64(1)
        colours = _scrambled(table.accepting.astype(np.uint64) + np.uint64(2 * seed))
        known, distinct = 0, _distinct(colours)
        while distinct > known:
            colours = _by_chunks(table, partial(_refined, table, colours, weights), threads)
            known, distinct = distinct, _distinct(colours)
        _, members, classes = np.unique(colours, return_index=True, return_inverse=True)
        classes = classes.astype(np.int32)
        if _is_stable(table, classes, members, threads):
            return classes, members
    raise AssertionError("unreachable")


def _scrambled(words: Array) -> Array:
    """A bijection on 64-bit words that spreads every bit (the finaliser of SplitMix64)."""
    words = (words ^ (words >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    words = (words ^ (words >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    mixed: Array = words ^ (words >> np.uint64(31))
    return mixed


def _distinct(words: Array) -> int:
    return 1 + int(np.count_nonzero(np.diff(np.sort(words))))


def _by_chunks(table: Table, work: Callable[[slice, slice], Array], threads: int) -> Array:
    """Join the results of `work` on runs of states, each with its edges. numpy releases the GIL."""
    cuts = np.searchsorted(table.offsets, range(_CHUNK_EDGES, len(table.targets), _CHUNK_EDGES)).tolist()
    states = [slice(first, stop) for first, stop in pairwise([0, *cuts, len(table.accepting)])]
    edges = [slice(table.offsets[run.start], table.offsets[run.stop]) for run in states]
    if not cuts:
        return work(states[0], edges[0])
    with ThreadPoolExecutor(threads) as pool:
        return np.concatenate(list(pool.map(work, states, edges)))


def _refined(table: Table, colours: Array, weights: Array, states: slice, edges: slice) -> Array:
    terms = colours.take(table.targets[edges]) * weights.take(table.letters[edges])
    return _scrambled(colours[states] * np.uint64(0x9E3779B97F4A7C15) + _row_sums(table, states, terms))


def _row_sums(table: Table, states: slice, terms: Array) -> Array:
    """Sum `terms`, one for each edge of `states`, state by state and modulo 2^64."""
    running = np.zeros(len(terms) + 1, np.uint64)
    np.cumsum(terms, out=running[1:], dtype=np.uint64)
    bounds = table.offsets[states.start : states.stop + 1]
    sums: Array = np.diff(running.take(bounds - bounds[0]))
    return sums


def _live_states(table: Table, threads: int) -> Array:
    live, known = table.accepting, -1

    def reach(states: slice, edges: slice) -> Array:
        return live[states] | (_row_sums(table, states, live.take(table.targets[edges])) > 0)

    while known < (now := int(np.count_nonzero(live))) < len(live):
        live, known = _by_chunks(table, reach, threads), now
    return live


def _restricted(table: Table, kept: Array) -> Table:
    if kept.all():
        return table
    number = (np.cumsum(kept) - 1).astype(np.int32)
    # A state that is dropped has no kept target, so testing targets alone drops its edges too.
    stays = kept[table.targets]
    degrees = _by_chunks(table, lambda states, edges: _row_sums(table, states, stays[edges]), 1)
    return Table.of(
        offsets_of(degrees[kept]), table.letters[stays], number[table.targets[stays]], table.accepting[kept]
    )


def _is_stable(table: Table, classes: Array, members: Array, threads: int) -> bool:
    model = members[classes]
    degrees = np.diff(table.offsets)
    if (degrees != degrees[model]).any() or (table.accepting != table.accepting[model]).any():
        return False

    def agree(states: slice, edges: slice) -> Array:
        theirs, _ = table.edges_of(model[states])
        same = table.letters[edges] == table.letters.take(theirs)
        same &= classes.take(table.targets[edges]) == classes.take(table.targets.take(theirs))
        return np.array([same.all()])

    return bool(_by_chunks(table, agree, threads).all())


def _breadth_first(table: Table, classes: Array, members: Array) -> Table:
    number = np.full(len(members), -1, np.int32)
    layers, found = [classes[:1]], 0
    while len(layer := layers[-1]):
        number[layer] = np.arange(found, found + len(layer))
        found += len(layer)
        reached = classes[table.targets[table.edges_of(members[layer])[0]]]
        reached = reached[number[reached] < 0]
        layers.append(reached[np.sort(np.unique(reached, return_index=True)[1])])
    states = members[np.concatenate(layers)]
    edges, degrees = table.edges_of(states)
    return Table.of(
        offsets_of(degrees),
        table.letters[edges],
        number[classes[table.targets[edges]]],
        table.accepting[states],
    )
