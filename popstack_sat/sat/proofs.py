"""Refutations as text DRAT."""

from popstack_sat.cnf.formula import Formula
from popstack_sat.sat.solvers import Solver


def refutation(formula: Formula, solver: str) -> str | None:
    """A proof that ends with the empty clause, or None if the formula is satisfiable."""
    with Solver(solver, formula.clauses, proofs=True) as prover:
        if prover.solve():
            return None
        lines = [line.strip() for line in prover.proof()]
    # Solvers leave out the empty clause when propagation alone finds it, or write deletions after it.
    return "".join(f"{line}\n" for line in [*lines[: lines.index("0") if "0" in lines else None], "0"])
