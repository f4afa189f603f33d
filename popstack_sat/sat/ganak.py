"""The model counter of the extra `count`."""

from collections.abc import Sequence

import pyganak

from popstack_sat.cnf.formula import Formula


def count(formula: Formula, projection: Sequence[int]) -> int:
    counter = pyganak.Counter()
    counter.new_vars(formula.variables)
    counter.add_clauses(formula.clauses)
    if not projection:  # Ganak would then count on all variables
        return min(int(counter.count()), 1)
    counter.set_sampling_set(projection)
    return int(counter.count())
