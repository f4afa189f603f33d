"""DRAT checkers. Each takes a formula and a proof, and returns None or its objection."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from popstack_sat import certificate
from popstack_sat.cnf.formula import Formula
from popstack_sat.errors import GaveUpError, InputError, excerpt, require_extra
from popstack_sat.formats import dimacs
from popstack_sat.runtime import system

Checker = Callable[[Formula, str], str | None]
_DELETED_REASON = "3 0\n4 -3 0\nd 4 -3 0\n-4 0\n0\n"  # a false proof; see dratify.py


def checker(program: str | None) -> Checker:
    """dratify, or a program that is run as `program formula.cnf proof.drat`."""
    chosen: Checker
    if program is None:
        require_extra("dratify", "proofs")
        chosen = certificate.dratify.objection
    elif (path := shutil.which(program)) is None:
        raise InputError(f"cannot find the checker {excerpt(program)}, or it is not executable")
    else:
        chosen = partial(_external, os.path.abspath(path))
    _try_out(chosen, program or "dratify")
    return chosen


def _try_out(check: Checker, name: str) -> None:
    """A checker that accepts everything, or nothing, must not decide a verdict."""
    formula = Formula()
    x, y = formula.variable("x"), formula.variable("y")
    formula.add("satisfiable", [[x, y], [x, -y], [-x, y]])
    if any(check(formula, proof) is None for proof in (f"{x} 0\n0\n", _DELETED_REASON)):
        raise InputError(f"the checker {excerpt(name)} accepts a false proof")
    formula.add("no longer", [[-x, -y]])
    if (objection := check(formula, f"{x} 0\n0\n")) is not None:
        raise InputError(f"the checker {excerpt(name)} does not accept a true proof: {objection}")


def _external(program: str, formula: Formula, proof: str) -> str | None:
    """The `s` line decides: exit codes differ between checkers, and even between drat-trim's successes."""
    with tempfile.TemporaryDirectory(prefix="popstack-sat-") as folder:
        files = Path(folder, "formula.cnf"), Path(folder, "proof.drat")
        files[0].write_text("".join(dimacs.lines(formula)))
        files[1].write_text(proof)
        run = subprocess.run(
            [program, *files],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            check=False,
            **system.ending_with_us(),
        )
    verdicts = re.findall(
        r"^s +(.*?) *$", run.stdout.decode(errors="replace").replace("\r", "\n"), re.MULTILINE
    )
    if run.returncode < 0 or "TIMEOUT" in verdicts or b"MEMOUT" in run.stdout:
        raise GaveUpError("the checker was killed, or ran out of time or memory")
    if verdicts and set(verdicts) <= {"VERIFIED", "VERIFIED UNSAT"}:
        return None
    return f"it printed {excerpt('s ' + verdicts[-1])}" if verdicts else "it printed no line `s VERIFIED`"
