"""The column scan: the automaton of one order, straight from that of the order below."""

from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import numpy as np

from popstack_sat import limits
from popstack_sat.automata import scan_kernel
from popstack_sat.automata.dfa import DFA, minimal, table_of
from popstack_sat.automata.minimise import Array, Table, offsets_of
from popstack_sat.errors import natural
from popstack_sat.runtime.progress import Progress, silent

_PIECE = 4096  # states for one call of the kernel
_PIECES_A_THREAD = 4


def scan(lower: DFA, threads: int = 1, progress: Progress = silent) -> DFA:
    """The sorting plans of order k, given those of order k - 1."""
    order = natural(lower.order + 1, "the order of the scan", most=limits.SCAN_ORDER)
    table = _Scan(order, table_of(lower)).explore(threads, progress)
    progress(f"order {order}: minimising {len(table.accepting):,} states", 0, None)
    return minimal(order, table, threads)


class _Scan:
    """Breadth-first search. Threads expand pieces of the queue; one thread numbers the new states."""

    def __init__(self, order: int, lower: Table) -> None:
        self.order = order
        # Copies, because the kernel's signature takes writable arrays.
        self.lower = Table(*(array.copy() for array in lower))
        # State 0 reads the first solid column and stays out of the index, where 0 means "free".
        self.states = np.zeros((2, scan_kernel.WORDS), np.int64)
        self.states[1, 0] = lower.targets[0]
        self.count = 2
        self.index = np.zeros(0, np.int32)
        self._reserve(0)

    def explore(self, threads: int, progress: Progress) -> Table:
        degrees, letters, targets = [np.ones(1, np.int32)], bytearray(2), bytearray(np.int32(1).tobytes())
        done = 1
        with ThreadPoolExecutor(threads) as pool:
            while done < self.count:
                progress(f"order {self.order}: scanning states", done, None)
                stop = min(self.count, done + _PIECE * _PIECES_A_THREAD * threads)
                pieces = list(pool.map(self._expand, pairwise([*range(done, stop, _PIECE), stop])))
                for piece_degrees, piece_letters, piece_targets, unknown in pieces:
                    self._reserve(len(unknown))
                    self.count = scan_kernel.register(
                        self.index, self.states, self.count, piece_targets, unknown
                    )
                    degrees.append(piece_degrees)
                    # A bytearray grows in place, where joining pieces at the end would double the peak.
                    letters += piece_letters.data
                    targets += piece_targets.data
                done = stop
        solid = self.states[: self.count, 0] >> scan_kernel.COLUMN_SHIFT & scan_kernel.COLUMN_MASK == 0
        solid[0] = False
        offsets = offsets_of(np.concatenate(degrees))
        return Table(offsets, np.frombuffer(letters, np.uint16), np.frombuffer(targets, np.int32), solid)

    def _expand(self, piece: tuple[int, int]) -> tuple[Array, Array, Array, Array]:
        first, stop = piece
        offsets, lower_letters, lower_targets, _ = self.lower
        lower = self.states[first:stop, 0] & 0xFFFFFFFF
        room = 2 * int((offsets[lower + 1] - offsets[lower]).sum())
        degrees, letters, targets = (
            np.empty(stop - first, np.int32),
            np.empty(room, np.uint16),
            np.empty(room, np.int32),
        )
        unknown = np.empty((room, scan_kernel.WORDS), np.int64)
        edges, misses = scan_kernel.expand(
            self.order, offsets, lower_letters, lower_targets, self.index, self.states, first,
            degrees, letters, targets, unknown,
        )  # fmt: skip
        return degrees, letters[:edges], targets[:edges], unknown[:misses]

    def _reserve(self, more: int) -> None:
        """Make room for `more` states, with the index at most half full."""
        needed = self.count + more
        if 2 * needed > len(self.index):
            room = 1 << needed.bit_length()
            states = np.empty((room, scan_kernel.WORDS), np.int64)
            states[: self.count] = self.states[: self.count]
            self.states, self.index = states, np.zeros(2 * room, np.int32)
            scan_kernel.reindex(self.index, self.states, self.count)
