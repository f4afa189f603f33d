"""Counts of all permutations, which is what n - 1 passes sort (Ungar's theorem)."""

from collections.abc import Iterator
from itertools import pairwise

from flint import fmpz


def factorials(lengths: range) -> Iterator[int]:
    value = fmpz.fac_ui(lengths.start)
    for length in lengths:
        yield int(value)
        value *= length + 1


def eulerian_numbers(lengths: range) -> dict[int, list[int]]:
    """For each length, how many of all permutations have 0, 1, ... ascents."""
    row, rows = [1], {}
    for n in range(lengths.stop):
        if n > 1:
            row = [(j + 1) * same + (n - j) * fewer for j, (fewer, same) in enumerate(pairwise([0, *row, 0]))]
        if n in lengths:
            rows[n] = row.copy()
    return rows
