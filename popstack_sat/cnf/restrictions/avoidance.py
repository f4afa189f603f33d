"""Classical pattern avoidance."""

from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import NamedTuple

from popstack_sat.cnf.formula import Clause
from popstack_sat.cnf.restrictions.top_row import TopRow
from popstack_sat.plans.permutation import Permutation


class Avoidance(NamedTuple):
    pattern: Permutation

    @property
    def axiom(self) -> str:
        return f"the permutation avoids {' '.join(map(str, self.pattern)) or 'the empty pattern'}"

    def clauses(self, top: TopRow) -> Iterator[Clause]:
        """Whichever cells are chosen, they do not rise when taken in the order of the pattern's values."""
        rising = sorted(range(len(self.pattern)), key=self.pattern.values.__getitem__)
        for cells in combinations(top.cells, len(rising)):
            yield [top.larger(cells[low], cells[high]) for low, high in pairwise(rising)]
