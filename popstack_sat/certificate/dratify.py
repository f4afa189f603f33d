"""The DRAT checker of the extra `proofs`, for certificates of version 1."""

import contextlib
import importlib
from typing import BinaryIO

import dratify

from popstack_sat.cnf.formula import Formula

with contextlib.suppress(ImportError):
    dratify.register_native(importlib.import_module("cdclkit_native"))


class Dratify:
    dialect = "DRAT"

    def objection(self, formula: Formula, proof: BinaryIO, size: int) -> str | None:
        clauses = dratify.CNF(formula.variables)
        for clause in formula.clauses:
            clauses.add_dimacs(clause)
        try:
            # dratify 0.1.10 keeps a propagated literal after its reason is deleted, and then accepts false
            # RAT steps. A step by unit propagation alone is a consequence of the formula, whatever was
            # deleted.
            result = dratify.check_proof(clauses, proof.read(size).decode(), check_rat=False)
        except ValueError as error:
            return str(error)[:200]
        return None if result.ok and result.reached_empty else str(result.reason)
