"""The product of `avoid.avoiding`, for large automata.

A key is the state, and then the words of the matches.
"""

from functools import partial

import numpy as np

from popstack_sat import limits
from popstack_sat.automata.breadth_first import MOVES, Moves, explore, room_for
from popstack_sat.automata.matcher import Matcher
from popstack_sat.automata.table import TABLE, Array, Table
from popstack_sat.errors import GaveUpError
from popstack_sat.runtime.compiled import kernel
from popstack_sat.runtime.prefetch import prefetch
from popstack_sat.runtime.threads import Threads

_FIRST, _LAST, _COMPLETED = 0, 1, 2  # the rows of `masks`
_SETS = "const int64[:, :]"


def product(table: Table, matcher: Matcher, threads: Threads) -> Table:
    size = (matcher.last.bit_length() + 63) // 64

    def words(matches: int) -> Array:
        return np.frombuffer(matches.to_bytes(8 * size, "little"), "<i8")

    fits = np.zeros((max(matcher.fits) + 1, size), np.int64)
    fits[list(matcher.fits)] = [words(matches) for matches in matcher.fits.values()]
    masks = np.array(
        [words(matcher.first), words(matcher.last), words(matcher.completed_by_padding)], np.int64
    )
    useful, grew_in, number = np.tile(masks[_LAST], (table.states, 1)), np.zeros(table.states, np.int16), 1
    pieces = table.pieces(1 << 16)
    # Sets only grow, and one that grew is read again in the next sweep, so the threads need no lock.
    while any(threads.over(pieces, partial(_sweep, *table, fits, masks, useful, grew_in, number))):
        number += 1

    def moves(keys: Array) -> Moves:
        found = room_for(table, keys[:, 0], words=1 + size)
        _moves(*table, fits, masks, useful, keys, *found)
        return found

    def reached(states: int) -> None:
        if states > limits.AUTOMATON_STATES:
            raise GaveUpError(f"the automaton grew past {limits.AUTOMATON_STATES:,} states")

    return explore([0, *words(matcher.in_padding).tolist()], moves, threads, reached)


@kernel(f"boolean({TABLE}, {_SETS}, {_SETS}, int64[:, :], int16[:], int64, int64, int64)")
def _sweep(
    offsets: Array, letters: Array, targets: Array, _: Array, fits: Array, masks: Array,
    useful: Array, grew_in: Array, number: int, first: int, stop: int,
) -> bool:  # fmt: skip
    """Add to `useful` the matches that go on, by some edge, to a useful one. Says whether there were any."""
    size, grew = masks.shape[1], False
    onward = np.zeros(size + 1, np.int64)
    for state in range(stop - 1, first - 1, -1):
        onward[:] = 0
        for edge in range(offsets[state], offsets[state + 1]):
            target, letter = np.uint32(targets[edge]), letters[edge]
            if grew_in[target] >= number - 1:
                for word in range(size):
                    onward[word] |= useful[target, word] & fits[letter, word] & ~masks[_FIRST, word]
        for word in range(size):
            earlier = onward[word] >> 1 & 0x7FFFFFFFFFFFFFFF | onward[word + 1] << 63
            if earlier & ~useful[state, word]:
                useful[state, word] |= earlier
                grew_in[state], grew = number, True
    return grew


@kernel(f"void({TABLE}, {_SETS}, {_SETS}, {_SETS}, {_SETS}, {MOVES})")
def _moves(
    offsets: Array, letters: Array, targets: Array, accepting: Array, fits: Array, masks: Array,
    useful: Array, keys: Array, new_accepting: Array, new_degrees: Array, new_letters: Array, new_keys: Array,
) -> None:  # fmt: skip
    size, edges = masks.shape[1], 0
    shifted = np.empty(size, np.int64)
    for at in range(len(keys)):
        state, before, carry, completed = keys[at, 0], edges, 0, 0
        for word in range(size):
            matches = keys[at, 1 + word]
            shifted[word], carry = matches << 1 | carry | masks[_FIRST, word], matches >> 63 & 1
            completed |= matches & masks[_COMPLETED, word]
        for edge in range(offsets[state], offsets[state + 1]):
            prefetch(useful, targets[min(edge + 4, len(targets) - 1)])
            target, letter, found, key = np.uint32(targets[edge]), letters[edge], 0, new_keys[edges, 1:]
            for word in range(size):
                key[word] = shifted[word] & fits[letter, word] & useful[target, word]
                found |= key[word] & masks[_LAST, word]
            new_letters[edges], new_keys[edges, 0] = letter, target
            edges += found == 0
        new_accepting[at], new_degrees[at] = accepting[state] and not completed, edges - before
