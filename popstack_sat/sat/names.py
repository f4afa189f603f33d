"""The PySAT solvers that are offered."""

from popstack_sat.errors import InputError, excerpt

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
LRAT_PROVER = "cadical300"  # the only one that writes hints

_ALIASES = {"cadical": "cadical195", "glucose": "glucose4", "minisat": "minisat22"}
_REFUSED = {
    "kissat": "it ignores assumptions and cannot be used incrementally",
    "maplesat": "its proofs do not verify and it crashes on an empty formula",
}


def solver_name(name: str | None, *, proofs: bool = False) -> str:
    """The full name of a solver that can do the job."""
    if name is None:
        return LRAT_PROVER if proofs else DEFAULT_SOLVER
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
