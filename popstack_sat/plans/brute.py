"""Sortable permutations straight from the definition: run a pop-stack on every permutation."""

from collections.abc import Iterator, Sequence
from itertools import permutations

from popstack_sat import limits
from popstack_sat.errors import natural


def sortable_by_brute_force(order: int, length: int) -> Iterator[tuple[int, ...]]:
    identity = list(range(1, natural(length, "the length for brute force", most=limits.BRUTE_LENGTH) + 1))
    for permutation in permutations(identity):
        values = list(permutation)
        for _ in range(order):
            if values == identity:
                break
            values = _through_pop_stack(values)
        if values == identity:
            yield permutation


def _through_pop_stack(values: Sequence[int]) -> list[int]:
    output: list[int] = []
    stack: list[int] = []
    for value in values:
        if stack and stack[-1] < value:
            output += reversed(stack)
            stack.clear()
        stack.append(value)
    return output + stack[::-1]
