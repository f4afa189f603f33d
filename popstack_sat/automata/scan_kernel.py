"""The compiled steps of the column scan. docs/scan.md defines the state and proves the step right.

Each d of a column below row 1 is a *gate*, where one wire leaves to the right and one enters from
the right. Two gates never touch, so row r has the slot (r - 2) // 2. A state is three words:

    0   the lower automaton's state (32 bits), the column (13), "row 2 ends in dd" (1),
        and for each slot the slot where its leaving wire entered, plus one, or 0 (3 bits each)
    1   apart: for each of the 8 top wires, a byte of the top wires that it must not meet
    2   barred: for each top wire, 6 bits of the slots through which it must not enter;
        then met: one bit for each pair of slots whose entering wires meet

Top wires 0 to 5 are those that leave at that slot. CLOSER and NEXT_CLOSER are yet to come: the last
wires of the open top block and of the block after it. During a step the new cell's wire is FRESH,
and the wire that enters at slot s of the new column is ENTERING + s.
"""

from typing import Any

import numpy as np

from popstack_sat.automata.minimise import Array
from popstack_sat.runtime.compiled import helper, kernel

SLOTS = 6
CLOSER, NEXT_CLOSER, FRESH, ENTERING = 6, 7, 8, 9
COLUMN_SHIFT, DOUBLE_SHIFT, LINK_SHIFT, MET_SHIFT = 32, 45, 46, 48
COLUMN_MASK = (1 << 13) - 1
WORDS = 3
_DEAD = -1


@helper
def _lowest(mask: Any) -> Any:
    """The position of the lowest set bit of a 16-bit mask, by de Bruijn multiplication."""
    return (-0x3281_57B0_496C_ADF0 >> ((((mask & -mask) * 0x09AF) >> 12 & 15) * 4)) & 15


@helper
def _meet(meets: Array, one: int, other: int) -> None:
    meets[one] |= 1 << other
    meets[other] |= 1 << one


@helper
def _step(order: int, word0: int, word1: int, word2: int, right: Any, scratch: Array) -> tuple[int, int, int]:
    """Read one cell and the column `right` after it. The first word lacks the lower state, or is _DEAD."""
    left = word0 >> COLUMN_SHIFT & COLUMN_MASK
    meets, owner, leaving, name, apart = scratch[0], scratch[1], scratch[2], scratch[3], scratch[4]
    for wire in range(16):
        meets[wire], name[wire], apart[wire] = 0, -1, 0
    closes = not right >> (order - 1) & 1
    fresh = CLOSER if closes else FRESH

    # Follow the wires down the cell. owner[s] is the wire that enters at slot s of the old column.
    wire, old_gates, links = fresh, 0, 0
    for row in range(2, order + 1):
        slot = (row - 2) >> 1
        opens = right >> (order - row) & 1
        if left >> (order - row) & 1:
            old_gates |= 1 << slot
            link = word0 >> (LINK_SHIFT + 3 * slot) & 7
            arriving = owner[link - 1] if link else slot
            if opens:
                leaving[slot], owner[slot] = arriving, ENTERING + slot
                _meet(meets, wire, arriving)
                _meet(meets, wire, ENTERING + slot)
            else:
                owner[slot], wire = wire, arriving
        elif opens:
            leaving[slot] = wire
            _meet(meets, wire, ENTERING + slot)
            wire = ENTERING + slot
        if opens:
            if leaving[slot] >= ENTERING:
                links |= (leaving[slot] - ENTERING + 1) << (3 * slot)
            else:
                name[leaving[slot]] = slot
    for slot in range(1, SLOTS):
        others = word2 >> (MET_SHIFT + slot * (slot - 1) // 2) & ((1 << slot) - 1)
        while others:
            _meet(meets, owner[slot], owner[_lowest(others)])
            others &= others - 1

    for wire in range(FRESH):
        apart[wire] = word1 >> (8 * wire) & 255
    if not left >> (order - 1) & 1:
        apart[fresh] |= 1 << NEXT_CLOSER
        apart[NEXT_CLOSER] |= 1 << fresh
    if closes:
        name[NEXT_CLOSER] = CLOSER
    else:
        name[CLOSER], name[NEXT_CLOSER] = CLOSER, NEXT_CLOSER

    new1 = new2 = 0
    for wire in range(ENTERING):
        # `fatal` collects the wires that this one must not be.
        fatal, partners, kept = 0, apart[wire], 0
        slots = word2 >> (SLOTS * wire) & old_gates if wire < FRESH else 0
        while slots:
            fatal |= 1 << owner[_lowest(slots)]
            slots &= slots - 1
        while partners:
            partner = _lowest(partners)
            fatal |= meets[partner]
            if name[partner] >= 0:
                kept |= 1 << name[partner]
            partners &= partners - 1
        if fatal >> wire & 1:
            return _DEAD, 0, 0
        renamed = name[wire]
        if renamed >= 0:
            barred = fatal >> ENTERING
            if renamed < SLOTS:
                barred &= -2 << renamed  # wires only go down, so it can come back only lower
            new1 |= kept << (8 * renamed)
            new2 |= barred << (SLOTS * renamed)
    for slot in range(1, SLOTS):
        new2 |= (meets[ENTERING + slot] >> ENTERING & ((1 << slot) - 1)) << (
            MET_SHIFT + slot * (slot - 1) // 2
        )
    double = (left & right) >> (order - 2) & 1 if order > 1 else 0
    return right << COLUMN_SHIFT | double << DOUBLE_SHIFT | links << LINK_SHIFT, new1, new2


@helper
def _find(index: Array, states: Array, word0: int, word1: int, word2: int) -> Any:
    """The place in the open-addressing `index` that holds this state, or the free place (0) for it."""
    mixed = word0 * 0x1E3779B97F4A7C15
    mixed = (mixed ^ mixed >> 32 ^ word1) * 0x3F58476D1CE4E5B9
    mixed = (mixed ^ mixed >> 32 ^ word2) * 0x14D049BB133111EB
    mask = len(index) - 1
    place = mixed >> 30 & mask
    while True:
        at = index[place]
        if at == 0 or (states[at, 0] == word0 and states[at, 1] == word1 and states[at, 2] == word2):
            return place
        place = (place + 1) & mask


@kernel("void(int32[::1], int64[:, ::1], int64)")
def reindex(index: Array, states: Array, count: int) -> None:
    for state in range(1, count):
        index[_find(index, states, states[state, 0], states[state, 1], states[state, 2])] = state


@kernel(
    "UniTuple(int64, 2)(int64, int64[::1], uint16[::1], int32[::1], int32[::1], int64[:, ::1], int64,"
    " int32[::1], uint16[::1], int32[::1], int64[:, ::1])"
)
def expand(
    order: int,
    lower_offsets: Array,
    lower_letters: Array,
    lower_targets: Array,
    index: Array,
    states: Array,
    first: int,
    degrees: Array,
    letters: Array,
    targets: Array,
    unknown: Array,
) -> tuple[int, int]:
    """Write the edges of the states from `first` on, and return how many, and how many lead to new states.

    Only reads `index` and `states`, so threads can share them. An edge to a state that is not yet
    numbered gets the target 0, and that state goes to `unknown`.
    """
    scratch = np.zeros((5, 16), np.int64)
    second_row = 1 << order >> 2
    edges = misses = 0
    for at in range(len(degrees)):
        word0, word1, word2 = states[first + at, 0], states[first + at, 1], states[first + at, 2]
        lower, before = word0 & 0xFFFFFFFF, edges
        for top in range(2):
            for edge in range(lower_offsets[lower], lower_offsets[lower + 1]):
                right = top << (order - 1) | np.int64(lower_letters[edge])
                if right & second_row and (top or word0 >> DOUBLE_SHIFT & 1):
                    continue
                new0, new1, new2 = _step(order, word0, word1, word2, right, scratch)
                if new0 != _DEAD:
                    letters[edges] = right
                    unknown[edges, 0], unknown[edges, 1], unknown[edges, 2] = (
                        new0 | lower_targets[edge],
                        new1,
                        new2,
                    )
                    edges += 1
        degrees[at] = edges - before
    # A loop of nothing but look-ups lets the processor overlap their cache misses.
    for edge in range(edges):
        new0, new1, new2 = unknown[edge, 0], unknown[edge, 1], unknown[edge, 2]
        targets[edge] = index[_find(index, states, new0, new1, new2)]
        if targets[edge] == 0:
            unknown[misses, 0], unknown[misses, 1], unknown[misses, 2] = new0, new1, new2
            misses += 1
    return edges, misses


@kernel("int64(int32[::1], int64[:, ::1], int64, int32[::1], int64[:, ::1])")
def register(index: Array, states: Array, count: int, targets: Array, unknown: Array) -> int:
    """Number the states that `expand` did not know, fill in their edges, and return the new count."""
    miss = 0
    for edge in range(len(targets)):
        if targets[edge] == 0:
            place = _find(index, states, unknown[miss, 0], unknown[miss, 1], unknown[miss, 2])
            if index[place] == 0:
                index[place] = count
                for word in range(WORDS):
                    states[count, word] = unknown[miss, word]
                count += 1
            targets[edge] = index[place]
            miss += 1
    return count
