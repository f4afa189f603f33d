"""A CNF formula with named variables and its clauses grouped by axiom."""

from collections.abc import Iterable, Iterator
from itertools import combinations

from popstack_sat import limits
from popstack_sat.errors import LimitError

Clause = list[int]
Name = tuple[str | int, ...]


class Formula:
    """Variables are numbered from 1 in order of first use, so a formula is the same on every run.

    >>> formula = Formula()
    >>> formula.add("both", equivalent(formula.variable("bar", 1, 0), formula.variable("bar", 1, 1)))
    >>> formula.clauses, formula.names
    ([[-1, 2], [1, -2]], ['bar(1,0)', 'bar(1,1)'])
    """

    def __init__(self) -> None:
        self.clauses: list[Clause] = []
        self.axioms: dict[str, int] = {}
        self._numbers: dict[Name, int] = {}

    def variable(self, *name: str | int) -> int:
        return self._numbers.setdefault(name, len(self._numbers) + 1)

    def family(self, name: str) -> list[int]:
        """The variables whose names begin so."""
        return [number for (family, *_), number in self._numbers.items() if family == name]

    def add(self, axiom: str, clauses: Iterable[Clause]) -> None:
        before = len(self.clauses)
        self.clauses.extend(clauses)
        self.axioms[axiom] = self.axioms.get(axiom, 0) + len(self.clauses) - before

    @property
    def variables(self) -> int:
        return len(self._numbers)

    @property
    def names(self) -> list[str]:
        return [f"{family}({','.join(map(str, indices))})" for family, *indices in self._numbers]


def equivalent(left: int, right: int) -> Iterator[Clause]:
    yield [-left, right]
    yield [left, -right]


def conjunction(result: int, literals: list[int]) -> Iterator[Clause]:
    """`result` holds exactly when all the literals do."""
    for literal in literals:
        yield [-result, literal]
    yield [result, *(-literal for literal in literals)]


def at_most_one(literals: Iterable[int]) -> Iterator[Clause]:
    return ([-one, -other] for one, other in combinations(literals, 2))


def require_size(clauses: int, what: str) -> None:
    if clauses > limits.FORMULA_CLAUSES:
        raise LimitError(f"{what} would have more than the limit of {limits.FORMULA_CLAUSES:,} clauses")
