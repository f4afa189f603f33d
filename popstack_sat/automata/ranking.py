"""The sortable permutations of one length as a sequence, ordered by their plans' column codes."""

import random
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import Any

from popstack_sat import limits
from popstack_sat.automata.dfa import DFA
from popstack_sat.automata.minimise import Array
from popstack_sat.automata.walks import accepted_arrays, completions
from popstack_sat.errors import InputError, LimitError, natural
from popstack_sat.plans.array import OperationArray
from popstack_sat.plans.permutation import Permutation
from popstack_sat.plans.trace import Semitrace, Trace, pop_stack_passes
from popstack_sat.progress import Progress, silent


class SortablePermutations:
    """Iterate, rank, unrank or sample. Made by `sortable(order, length)`."""

    def __init__(self, plans: DFA, length: int, progress: Progress = silent) -> None:
        self._plans, self._progress = plans, progress
        self.order, self.length = plans.order, natural(length, "the length", most=limits.SAMPLE_LENGTH)

    @cached_property
    def _completions(self) -> list[Array]:
        size = self._plans.states * self.length * (40 + self.length * (self.order + 1).bit_length() // 16)
        if size > limits.RANKING_BYTES:
            raise LimitError(
                f"ranking length {self.length:,} at order {self.order} needs a table of about "
                f"{size / 2**30:.0f} GiB, and the limit is {limits.RANKING_BYTES >> 30} GiB"
            )
        self._progress(f"order {self.order}: counting completions", 0, None)
        return list(islice(completions(self._plans), self.length + 2))

    @property
    def count(self) -> int:
        """How many there are. There is no `len`, which stops at 2^63."""
        return int(self._completions[-1][0])

    def unrank(self, rank: int) -> Permutation:
        rank = natural(rank, "the rank")
        if rank >= self.count:
            raise InputError("the rank must be less than the number of sortable permutations")
        state, word = 0, []
        for ahead in reversed(self._completions[:-1]):
            for letter, target in self._plans._rows[state].items():
                if rank < ahead[target]:
                    word.append(letter)
                    state = target
                    break
                rank -= ahead[target]
        return self._permutation(word)

    def rank(self, permutation: Any) -> int:
        plan = Trace.of(permutation, self.order).plan
        if plan.length != self.length:
            raise InputError(f"expected a permutation of length {self.length}, not {plan.length}")
        state = rank = 0
        for code, ahead in zip(plan.encoding, reversed(self._completions[:-1]), strict=True):
            row = self._plans._rows[state]
            rank += sum(ahead[target] for letter, target in row.items() if letter < code)
            state = row[code]
        return rank

    def sample(self, count: int = 1, seed: int | None = None) -> Iterator[Permutation]:
        """Independent and exactly uniform draws: each is the permutation of a uniform rank."""
        generator, total = random.Random(seed), self.count
        return (self.unrank(generator.randrange(total)) for _ in range(natural(count, "the count")))

    def __contains__(self, permutation: Any) -> bool:
        start = Permutation.of(permutation)
        return len(start) == self.length and pop_stack_passes(start, self.order)[-1].is_identity

    def __iter__(self) -> Iterator[Permutation]:
        return map(self._permutation, accepted_arrays(self._plans, self.length))

    def _permutation(self, word: Sequence[int]) -> Permutation:
        return Semitrace(OperationArray(self.order, tuple(word))).permutation
