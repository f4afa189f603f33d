"""The breadth-first builder of every large automaton. `dfa.explore` is its counterpart in plain Python."""

from collections.abc import Callable, Iterator, Sequence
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
        coming: list[Iterator[Moves]] = []
        while done < first + queue.count:
            reached(done)
            size = 1 + _PIECE_WORDS // len(start) // (1 + len(targets) // 4 // max(done, 1))
            wave = list(coming.pop() if coming else _begun(moves, queue, done - first, size, threads))
            done += sum(len(found.degrees) for found in wave)
            looked_up = threads.map(numbering.find, (found.keys for found in wave))
            # One thread numbers the new states. Meanwhile the others go on with the queue.
            if done < first + queue.count:
                coming.append(_begun(moves, queue, done - first, size, threads))
            for found, (numbers, unknown) in zip(wave, looked_up, strict=True):
                numbering.add(found.keys, numbers, unknown)
                accepting += found.accepting.data
                degrees += found.degrees.astype(np.int32).data
                letters += found.letters.data
                targets += (numbers + np.int32(forgotten)).data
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


def _begun(
    moves: Callable[[Array], Moves], queue: Numbering, first: int, size: int, threads: Threads
) -> Iterator[Moves]:
    """The moves of the next few pieces of the queue."""

    def trimmed(keys: Array) -> Moves:
        found = moves(keys)
        edges = int(found.degrees.sum())
        return found._replace(letters=found.letters[:edges], keys=found.keys[:edges])

    stop = min(queue.count, first + size * _PIECES_A_THREAD * threads.count)
    return threads.begin(trimmed, [queue.keys(at, min(at + size, stop)) for at in range(first, stop, size)])
