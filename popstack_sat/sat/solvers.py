"""The PySAT solvers that are offered, and a thin wrapper that hides their quirks."""

from collections.abc import Iterable, Sequence
from typing import Self

from popstack_sat.cnf.formula import Clause
from popstack_sat.errors import InputError, InternalError, excerpt

SOLVERS = (
    "cadical153",
    "cadical195",
    "cadical300",
    "glucose3",
    "glucose4",
    "glucose42",
    "lingeling",
    "minisat22",
)
# The defaults follow the measurements in experiments/README.md.
DEFAULT_SOLVER = "minisat22"
DEFAULT_PROVER = "cadical195"

_ALIASES = {"cadical": "cadical195", "glucose": "glucose4", "minisat": "minisat22"}
_REFUSED = {
    "kissat": "it ignores assumptions and cannot be used incrementally",
    "maplesat": "its proofs do not verify and it crashes on an empty formula",
}


def solver_name(name: str | None, *, proofs: bool = False) -> str:
    """The full name of a solver that can do the job."""
    if name is None:
        return DEFAULT_PROVER if proofs else DEFAULT_SOLVER
    full = _ALIASES.get(str(name).lower(), str(name).lower())
    offered = [solver for solver in SOLVERS if not (proofs and solver == "minisat22")]
    if full in offered:
        return full
    refused = {**_REFUSED, "minisat22": "it writes no proofs"}
    reason = next((why for prefix, why in refused.items() if full.startswith(prefix)), None)
    problem = (
        f"the solver {excerpt(name)} is refused: {reason}" if reason else f"unknown solver {excerpt(name)}"
    )
    raise InputError(f"{problem}; choose from {', '.join(offered)}")


class Solver:
    """An incremental solver."""

    def __init__(self, name: str, clauses: Iterable[Clause], *, proofs: bool = False) -> None:
        import pysat.solvers

        options = {"with_proof": True} if proofs else {}
        self._solver = pysat.solvers.Solver(name=solver_name(name, proofs=proofs), **options)
        self.add(clauses)

    def add(self, clauses: Iterable[Clause]) -> None:
        add_clause = self._solver.solver.add_clause
        for clause in clauses:
            add_clause(clause)

    def solve(self, assumptions: Sequence[int] = ()) -> bool:
        import pysolvers

        try:
            answer = self._solver.solve(assumptions)
        except pysolvers.error as error:
            # This is how PySAT reports Ctrl-C.
            raise KeyboardInterrupt from error
        if answer is None:
            raise InternalError("the solver returned no verdict")
        return bool(answer)

    def model(self) -> list[int]:
        return self._solver.get_model() or []

    def core(self) -> set[int]:
        """Assumptions that sufficed for the last refutation."""
        return set(self._solver.get_core() or ())

    def proof(self) -> list[str]:
        return list(self._solver.get_proof() or ())

    def conflicts(self) -> int:
        return int(self._solver.accum_stats()["conflicts"])

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._solver.delete()


def minimal_core(solver: Solver, candidates: Sequence[int], given: Sequence[int] = ()) -> list[int]:
    """Shrink assumptions that are refuted, together with `given`, until none can be dropped.

    The last candidate is the first to be tried.
    """
    if solver.solve([*given, *candidates]):
        raise InternalError("assumptions that must be refuted have a model")
    core = solver.core()
    kept: list[int] = []
    untried = [literal for literal in candidates if literal in core]
    while untried:
        literal = untried.pop()
        if solver.solve([*given, *kept, *untried]):
            kept.append(literal)
        else:
            core = solver.core()
            untried = [other for other in untried if other in core]
    return kept
