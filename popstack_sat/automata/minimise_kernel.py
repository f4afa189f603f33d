"""Minimisation of large automata. Hashes propose the classes, and a comparison edge by edge decides."""

from functools import partial
from itertools import count
from typing import Any

import numpy as np

from popstack_sat.automata.numbering import Numbering
from popstack_sat.automata.table import TABLE, Array, Table
from popstack_sat.runtime.compiled import helper, kernel
from popstack_sat.runtime.prefetch import AHEAD, prefetch
from popstack_sat.runtime.threads import Threads

_DEAD = 0  # the colour, and the class, of the states that accept nothing
_AT_ONCE = 1 << 20


def minimise(table: Table, threads: Threads) -> Table:
    """States that accept the same words always get one colour. So if classmates are alike, it is minimal."""
    for seed in count(1):
        classes, total = _classes(_colours(table, seed, threads))
        members = np.zeros(total, np.int32)
        members[classes] = np.arange(table.states, dtype=np.int32)
        sizes = threads.over(table.pieces(), partial(_edges_if_alike, *table, classes, members))
        if min(sizes) >= 0:
            break
    edges = sum(sizes)
    result = Table.of(
        np.zeros(total + 1, np.int64),
        np.empty(edges, np.uint16),
        np.empty(edges, np.int32),
        np.zeros(total, bool),
    )
    states = _quotient(*table, classes, members, *result)
    edges = result.offsets[states]
    return Table(
        result.offsets[: states + 1],
        result.letters[:edges],
        result.targets[:edges],
        result.accepting[:states],
    )


def _colours(table: Table, seed: int, threads: Threads) -> Array:
    """Moore's refinement, on hashes."""
    colours = np.zeros(table.states, np.int64)
    if table.is_layered():  # one backward pass then sees every target first
        _recolour(*table, seed, colours, colours, 0, table.states)
        return colours
    spare, known, pieces = np.empty_like(colours), 0, table.pieces()
    while True:
        threads.over(pieces, partial(_recolour, *table, seed, colours, spare))
        colours, spare = spare, colours
        spare[:] = colours
        spare.sort()
        distinct = int(np.count_nonzero(spare[1:] != spare[:-1])) + bool(spare.all())
        if distinct <= known:
            return colours
        known = distinct


def _classes(colours: Array) -> tuple[Array, int]:
    numbering, classes = Numbering(1), np.empty(len(colours), np.int32)
    numbering.numbers(np.array([[_DEAD]]))
    for first in range(0, len(colours), _AT_ONCE):
        classes[first : first + _AT_ONCE] = numbering.numbers(colours[first : first + _AT_ONCE, None])
    return classes, numbering.count


@helper
def _scrambled(word: Any) -> Any:
    word = (word ^ word >> 31 & 0x1FFFFFFFF) * 0x3F58476D1CE4E5B9
    return word ^ word >> 29 & 0x7FFFFFFFF


@kernel(f"void({TABLE}, int64, const int64[:], int64[:], int64, int64)")
def _recolour(
    offsets: Array, letters: Array, targets: Array, accepting: Array,
    seed: int, old: Array, new: Array, first: int, stop: int,
) -> None:  # fmt: skip
    """A colour is _DEAD exactly when the state does not accept and all its targets are _DEAD."""
    for state in range(stop - 1, first - 1, -1):
        total = alive = np.int64(accepting[state])
        for edge in range(np.uint64(offsets[state]), np.uint64(offsets[state + 1])):
            prefetch(old, targets[np.uint64(max(int(np.int64(edge)) - 2 * AHEAD, 0))])
            colour = old[np.uint32(targets[edge])]
            total += _scrambled(colour * (2 * np.int64(letters[edge]) + 0x1E3779B97F4A7C15))
            alive |= colour
        new[state] = _scrambled(_scrambled(total + seed)) | 1 if alive else _DEAD


@kernel(f"int64({TABLE}, const int32[:], const int32[:], int64, int64)")
def _edges_if_alike(
    offsets: Array, letters: Array, targets: Array, accepting: Array,
    classes: Array, members: Array, first: int, stop: int,
) -> int:  # fmt: skip
    """Compare each state with the member of its class.

    Returns the members' live edges, or -1 on a mismatch.
    """
    live = 0
    for state in range(first, stop):
        member = members[classes[state]]
        if accepting[state] != (accepting[member] and classes[state] != _DEAD):
            return -1
        theirs, end = offsets[member], offsets[member + 1]
        for edge in range(offsets[state], offsets[state + 1]):
            prefetch(classes, targets[min(edge + AHEAD, len(targets) - 1)])
            target = classes[targets[edge]]
            if target != _DEAD:
                while theirs < end and classes[targets[theirs]] == _DEAD:
                    theirs += 1
                if classes[state] == _DEAD or theirs == end:
                    return -1
                if letters[theirs] != letters[edge] or classes[targets[theirs]] != target:
                    return -1
                theirs += 1
                live += state == member
        for rest in range(theirs, end):
            if classes[targets[rest]] != _DEAD:
                return -1
    return live


@kernel(f"int64({TABLE}, const int32[:], const int32[:], int64[:], uint16[:], int32[:], boolean[:])")
def _quotient(
    offsets: Array, letters: Array, targets: Array, accepting: Array, classes: Array, members: Array,
    new_offsets: Array, new_letters: Array, new_targets: Array, new_accepting: Array,
) -> int:  # fmt: skip
    """Write the automaton of the classes, breadth first, and return its number of states."""
    numbers, queue = np.full(len(members), -1, np.int32), np.empty(len(members), np.int32)
    numbers[classes[0]], queue[0] = 0, members[classes[0]]
    done, found, edges = 0, 1, 0
    while done < found:
        state = queue[done]
        for edge in range(offsets[state], offsets[state + 1]):
            target = classes[targets[edge]]
            if target != _DEAD:
                if numbers[target] < 0:
                    numbers[target], queue[found] = found, members[target]
                    found += 1
                new_letters[edges], new_targets[edges] = letters[edge], numbers[target]
                edges += 1
        new_accepting[done] = accepting[state]
        done += 1
        new_offsets[done] = edges
    return found
