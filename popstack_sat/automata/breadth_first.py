"""The breadth-first builder of every large automaton. `dfa.explore` is its counterpart in plain Python."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from popstack_sat.automata.numbering import Numbering
from popstack_sat.automata.table import Array, Table, offsets_of
from popstack_sat.runtime.progress import silent
from popstack_sat.runtime.threads import Threads

_PIECE_WORDS = 1 << 17  # of the keys that one call gives; they should stay in the processor's cache
_PIECES_A_THREAD = 4


class Moves(NamedTuple):
    """What some states do: two entries for each state, and for each of their edges a letter and a key."""

    accepting: Array
    degrees: Array
    letters: Array
    keys: Array


def explore(
    start: Sequence[int],
    moves: Callable[[Array], Moves],
    threads: Threads,
    reached: Callable[[int], None] = silent,
    *,
    layered: bool = False,
) -> Table:
    """Build what `start` reaches. A state is a key of 64-bit words, and `moves` gets rows of them.

    If all the paths to a state are equally long, say `layered`: keys are then forgotten once they are
    expanded.
    """
    numbering = Numbering(len(start))
    numbering.numbers(np.array([start], np.int64))
    # A bytearray grows in place, where joining pieces at the end would double the peak.
    accepting, degrees, letters, targets = (bytearray() for _ in range(4))
    done = forgotten = 0
    while done < forgotten + numbering.count:
        queue, first = numbering, forgotten
        if layered:
            forgotten, numbering = forgotten + numbering.count, Numbering(len(start))
        while done < first + queue.count:
            reached(done)
            degree = 1 + len(targets) // 4 // max(done, 1)
            size = 1 + _PIECE_WORDS // len(start) // degree
            stop = min(queue.count, done - first + size * _PIECES_A_THREAD * threads.count)
            pieces = [queue.keys(at, min(at + size, stop)) for at in range(done - first, stop, size)]
            for found, numbers, unknown in threads.map(partial(_expanded, moves, numbering), pieces):
                numbering.add(found.keys, numbers, unknown)
                accepting += found.accepting.data
                degrees += found.degrees.astype(np.int32).data
                letters += found.letters.data
                targets += (numbers + np.int32(forgotten)).data
            done = first + stop
    return Table(
        offsets_of(np.frombuffer(degrees, np.int32)),
        np.frombuffer(letters, found.letters.dtype),
        np.frombuffer(targets, np.int32),
        np.frombuffer(accepting, np.bool_),
    )


def room_for(table: Table, states: Array, words: int, factor: int = 1) -> Moves:
    """Arrays for a kernel to fill, with `factor` edges for each that `states` have in `table`."""
    edges = factor * int((table.offsets[states + 1] - table.offsets[states]).sum()) + 1
    return Moves(
        np.empty(len(states), np.bool_),
        np.empty(len(states), np.int32),
        np.empty(edges, np.uint16),
        np.empty((edges, words), np.int64),
    )


MOVES = "boolean[:], int32[:], uint16[:], int64[:, :]"
"""Those arrays in a kernel's signature."""


def _expanded(
    moves: Callable[[Array], Moves], numbering: Numbering, keys: Array
) -> tuple[Moves, Array, Array]:
    found = moves(keys)
    edges = int(found.degrees.sum())
    found = found._replace(letters=found.letters[:edges], keys=found.keys[:edges])
    return found, *numbering.find(found.keys)
