"""A transfer matrix with fewer states and fewer additions, and the same counts."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from popstack_sat.automata.table import Array, Table, offsets_of

_WORTH_A_ROUND = 0.002  # of the states, or of the edges
_WORTH_SHARING = 8  # rows; below that, keeping the sum costs more than it saves


class Matrix(NamedTuple):
    """An entry m is m edges. The counts are start * A^n * final."""

    sources: Array
    targets: Array
    start: Array
    final: Array

    def transposed(self) -> "Matrix":
        return Matrix(self.targets, self.sources, self.final, self.start)


def merged(table: Table, final: Array) -> Matrix:
    """Merge states with equal columns, then those with equal rows, while that helps.

    The start stays one state.
    """
    sources = np.repeat(np.arange(table.states), np.diff(table.offsets))
    matrix = Matrix(
        sources, table.targets.astype(np.int64), (np.arange(table.states) == 0).astype(np.int64), final
    )
    while True:
        states, matrix = (
            len(matrix.final),
            _equal_rows_merged(_equal_rows_merged(matrix.transposed()).transposed()),
        )
        if states - len(matrix.final) <= _WORTH_A_ROUND * states:
            return matrix


def _equal_rows_merged(matrix: Matrix) -> Matrix:
    """States with the same final weight and the same edges always have the same value."""
    states = len(matrix.final)
    sources, targets = _sorted(matrix.sources, matrix.targets)
    data, bounds = targets.tobytes(), offsets_of(np.bincount(sources, minlength=states)) * targets.itemsize
    numbers: dict[tuple[int, bytes], int] = {}
    rows = zip(matrix.final.tolist(), pairwise(bounds.tolist()), strict=True)
    classes = np.array([numbers.setdefault((final, data[a:b]), len(numbers)) for final, (a, b) in rows])
    members = np.unique(classes, return_index=True)[1]
    kept = members[classes[sources]] == sources
    start = np.zeros(len(members), np.int64)
    np.add.at(start, classes, matrix.start)
    return Matrix(classes[sources[kept]], classes[targets[kept]], start, matrix.final[members])


def shared_pairs(matrix: Matrix) -> tuple[Array, Array, Array]:
    """Sum once the pairs of targets that many rows have.

    Pair i is the target `states + i` of later ones and of rows.

    Returns the pairs, and the sources and targets that are left.
    """
    sources, targets = _sorted(matrix.sources, matrix.targets)
    pairs, total = [np.zeros((0, 2), np.int64)], len(matrix.final)
    while len(targets) > 1:
        # Only neighbours in a row are tried, and of those that overlap, the commoner.
        kinds, kind, counts = np.unique(
            targets[:-1] << 32 | targets[1:], return_inverse=True, return_counts=True
        )
        worth = np.pad((counts[kind] * len(kinds) + kind) * (sources[:-1] == sources[1:]), 1)
        best = (worth[1:-1] > worth[:-2]) & (worth[1:-1] >= worth[2:])
        taken = np.bincount(kind[best], minlength=len(kinds)) >= _WORTH_SHARING
        places = np.flatnonzero(best & taken[kind])
        if len(places) <= _WORTH_A_ROUND * len(targets):
            break
        pairs.append(np.stack(np.divmod(kinds[taken], 1 << 32), axis=1))
        targets[places] = (total - 1 + np.cumsum(taken))[kind[places]]
        sources, targets = np.delete(sources, places + 1), np.delete(targets, places + 1)
        total += len(pairs[-1])
    return np.concatenate(pairs), sources, targets


def _sorted(sources: Array, targets: Array) -> tuple[Array, Array]:
    edges = np.sort(sources << 32 | targets)
    return edges >> 32, edges & 0xFFFFFFFF
