"""Numbers for keys of a few 64-bit words, in order of arrival: a hash table that kernels can use."""

from typing import Any

import numpy as np

from popstack_sat.automata.table import Array
from popstack_sat.errors import GaveUpError
from popstack_sat.runtime.compiled import helper, kernel
from popstack_sat.runtime.prefetch import AHEAD, prefetch

UNKNOWN = -1
_MOST = 2**31 - 1


class Numbering:
    """Threads may `find` together, but nothing else may happen meanwhile."""

    def __init__(self, words: int) -> None:
        self.count = 0
        self._keys = np.zeros((1, words), np.int64)
        self._index = np.full(1024, UNKNOWN, np.int32)

    def keys(self, first: int, stop: int) -> Array:
        return self._keys[first:stop].copy()

    def at(self, numbers: Array) -> Array:
        keys: Array = self._keys[numbers]
        return keys

    def find(self, keys: Array) -> tuple[Array, Array]:
        """The number of each row of `keys`, or UNKNOWN; and the places of the unknown ones."""
        numbers = np.empty(len(keys), np.int32)
        return numbers, _find(self._index, self._keys, keys, numbers)

    def add(self, keys: Array, numbers: Array, places: Array) -> None:
        """Complete the result of `find`."""
        needed = self.count + len(places)
        if needed > _MOST:
            raise GaveUpError(f"the automaton grew past {_MOST:,} states")
        if needed > len(self._keys):
            keys_so_far = self._keys[: self.count]
            self._keys = np.empty((needed + needed // 2, keys.shape[1]), np.int64)
            self._keys[: self.count] = keys_so_far
            del keys_so_far
        if 2 * needed > len(self._index):
            self._index = np.full(2 << needed.bit_length(), UNKNOWN, np.int32)
            _reindex(self._index, self._keys, self.count)
        self.count = _add(self._index, self._keys, self.count, keys, numbers, places)

    def numbers(self, keys: Array) -> Array:
        numbers, places = self.find(keys)
        self.add(keys, numbers, places)
        return numbers


@helper
def _home(index: Array, keys: Array, row: Any) -> Any:
    mixed = 0
    for word in range(keys.shape[1]):
        product = (keys[row, word] ^ keys[row, word] >> 29) * (0x1E3779B97F4A7C15 + 0x14D049BB133111EA * word)
        mixed += product ^ product >> 32
    return mixed * 0x3F58476D1CE4E5B9 >> 31 & len(index) - 1


@helper
def _differ(known: Array, number: Any, keys: Array, row: Any) -> Any:
    difference = 0
    for word in range(keys.shape[1]):
        difference |= known[number, word] ^ keys[row, word]
    return difference != 0


@helper
def _place(index: Array, known: Array, keys: Array, row: Any) -> Any:
    """The place in `index` that has this key, or the free place for it."""
    place = _home(index, keys, row)
    while index[place] != UNKNOWN and _differ(known, index[place], keys, row):
        place = place + 1 & len(index) - 1
    return place


@kernel("int64[:](const int32[:], const int64[:, :], const int64[:, :], int32[:])")
def _find(index: Array, known: Array, keys: Array, numbers: Array) -> Array:
    # Most keys are at home. Loops without a branch that depends on memory let its slow reads overlap.
    for row in range(len(keys)):
        prefetch(index, _home(index, keys, min(row + AHEAD, len(keys) - 1)))
        numbers[row] = index[_home(index, keys, row)]
    places, doubtful, unknown = np.empty(len(keys) + 1, np.int64), 0, 0
    for row in range(len(keys)):
        prefetch(known, numbers[min(row + AHEAD, len(keys) - 1)])
        places[doubtful] = row
        doubtful += (numbers[row] == UNKNOWN) | _differ(known, max(numbers[row], 0), keys, row)
    for row in places[:doubtful]:
        numbers[row] = index[_place(index, known, keys, row)]
        places[unknown] = row
        unknown += numbers[row] == UNKNOWN
    return places[:unknown]


@kernel("int64(int32[:], int64[:, :], int64, const int64[:, :], int32[:], const int64[:])")
def _add(index: Array, known: Array, count: int, keys: Array, numbers: Array, places: Array) -> int:
    for at, row in enumerate(places):
        prefetch(index, _home(index, keys, places[min(at + AHEAD // 2, len(places) - 1)]))
        prefetch(known, index[_home(index, keys, places[min(at + AHEAD // 4, len(places) - 1)])])
        place = _place(index, known, keys, row)
        if index[place] == UNKNOWN:
            index[place] = count
            for word in range(keys.shape[1]):
                known[count, word] = keys[row, word]
            count += 1
        numbers[row] = index[place]
    return count


@kernel("void(int32[:], const int64[:, :], int64)")
def _reindex(index: Array, known: Array, count: int) -> None:
    for number in range(count):
        prefetch(index, _home(index, known, min(number + AHEAD // 2, count - 1)))
        place = _home(index, known, number)
        while index[place] != UNKNOWN:
            place = place + 1 & len(index) - 1
        index[place] = number
