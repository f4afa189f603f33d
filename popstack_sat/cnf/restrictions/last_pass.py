"""The permutations that need every pass."""

from collections.abc import Iterator

from popstack_sat.cnf.formula import Clause
from popstack_sat.cnf.restrictions.top_row import TopRow


class LastPass:
    axiom = "the last pass is needed"

    def clauses(self, top: TopRow) -> Iterator[Clause]:
        window = top.window
        if window.order:
            yield [-window.bar(window.order, column) for column in window.columns]
