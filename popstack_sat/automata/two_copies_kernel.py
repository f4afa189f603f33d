"""The product of `two_copies`, for large automata. A key is the two states, in the halves of one word."""

from collections.abc import Callable

from popstack_sat.automata.breadth_first import MOVES, Moves, explore, room_for
from popstack_sat.automata.table import TABLE, Array, Table
from popstack_sat.runtime.compiled import kernel
from popstack_sat.runtime.threads import Threads


def product(order: int, lower: Table, threads: Threads, reached: Callable[[int], None]) -> Table:
    def moves(keys: Array) -> Moves:
        found = room_for(lower, keys[:, 0] >> 32, words=1, factor=2)
        _moves(order, *lower, keys, *found)
        return found

    return explore([0], moves, threads, reached, layered=lower.is_layered())


@kernel(f"void(int64, {TABLE}, const int64[:, :], {MOVES})")
def _moves(
    order: int, offsets: Array, letters: Array, targets: Array, accepting: Array, keys: Array,
    new_accepting: Array, new_degrees: Array, new_letters: Array, new_keys: Array,
) -> None:  # fmt: skip
    edges, top = 0, 1 << order - 1
    for at in range(len(keys)):
        upper, lower, before = keys[at, 0] >> 32, keys[at, 0] & 0xFFFFFFFF, edges
        edge = offsets[upper]
        # For each entry of row 1, both rows of edges are sorted by the rows that the copies share.
        for first_row in (0, top):
            other = offsets[lower]
            while edge < offsets[upper + 1] and letters[edge] < first_row:
                edge += 1
            while edge < offsets[upper + 1] and other < offsets[lower + 1]:
                ours, theirs = letters[edge] - first_row, letters[other] >> 1
                if ours >= top:
                    break
                new_letters[edges] = 2 * first_row | letters[other]
                new_keys[edges, 0] = targets[edge] * 2**32 + targets[other]
                edges += ours == theirs
                edge += ours < theirs
                other += ours >= theirs
        new_accepting[at], new_degrees[at] = accepting[upper] and accepting[lower], edges - before
