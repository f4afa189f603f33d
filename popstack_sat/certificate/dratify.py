"""The DRAT checker of the extra `proofs`."""

import contextlib
import importlib

import dratify

from popstack_sat.cnf.formula import Formula

with contextlib.suppress(ImportError):
    dratify.register_native(importlib.import_module("cdclkit_native"))


def objection(formula: Formula, proof: str) -> str | None:
    clauses = dratify.CNF(formula.variables)
    for clause in formula.clauses:
        clauses.add_dimacs(clause)
    try:
        # dratify 0.1.10 keeps a propagated literal after its reason is deleted, and then accepts false RAT
        # steps. A step by unit propagation alone is a consequence of the formula, whatever was deleted.
        result = dratify.check_proof(clauses, proof, check_rat=False)
    except ValueError as error:
        return str(error)[:200]
    return None if result.ok and result.reached_empty else str(result.reason)
