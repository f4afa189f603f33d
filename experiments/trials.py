"""The jobs that `compare.py` times. Each returns its figures, and an answer that all runs must share."""

import hashlib
import random
from collections.abc import Callable
from functools import partial

import popstack_sat
from popstack_sat.automata.avoid import catalog_automaton
from popstack_sat.cnf import encodings, obligations
from popstack_sat.cnf.finder import finder
from popstack_sat.cnf.formula import Formula
from popstack_sat.cnf.window import Window
from popstack_sat.plans.array import Entry, entries_of
from popstack_sat.plans.group import Catalog
from popstack_sat.sat import search
from popstack_sat.sat.counting import count_models, enumerate_plans
from popstack_sat.sat.proofs import drat
from popstack_sat.sat.solvers import Solver, minimal_core

Figures = dict[str, int | str]
Timed = Callable[[], Figures]
"""The part of a trial that is timed. Preparing it is not."""

_QUERIES = 100


def load() -> None:
    """Makes a worker import this file, before any clock starts."""


def _core_only(solver: Solver, window: Window, literals: list[int]) -> list[int]:
    solver.solve(literals)
    return sorted(solver.core())


def _dropping_first(key: Callable[[Entry], float]) -> search.Shrink:
    return lambda solver, window, literals: minimal_core(
        solver, sorted(literals, key=lambda literal: key(window.entry(literal)))
    )


STRATEGIES: dict[str, search.Shrink] = {
    "bottom-first": search.shrink_bottom_first,
    "top-first": _dropping_first(lambda entry: -entry.row),
    "right-first": _dropping_first(lambda entry: entry.column),
    "random": _dropping_first(lambda entry: random.random()),
    "core-only": _core_only,
}


def _size(formula: Formula) -> Figures:
    return {"variables": formula.variables, "clauses": len(formula.clauses)}


def _encoder(name: str, order: int, length: int) -> Callable[[], Window]:
    groups = popstack_sat.catalog(order)

    def encode() -> Window:
        window = encodings.encode(name, order, length, groups)
        random.shuffle(window.formula.clauses)
        return window

    return encode


def count(name: str, solver: str, order: int, length: int) -> Timed:
    """Count the plans: by blocking clauses, or with the model counter."""
    encode = _encoder(name, order, length)

    def timed() -> Figures:
        window = encode()
        found = (
            count_models(window.formula, window.bars)
            if solver == "ganak"
            else len(set(enumerate_plans(window, solver)))
        )
        return _size(window.formula) | {"answer": found}

    return timed


def complete(name: str, solver: str, order: int, length: int) -> Timed:
    """Complete arrays on one incremental solver. Each is a third of a random plan, with one entry flipped."""
    queries = []
    for permutation in popstack_sat.sortable(order, length).sample(_QUERIES, random.getrandbits(32)):
        entries = entries_of(popstack_sat.Trace.of(permutation, order).plan.rows)[order:-order]
        flipped, *kept = random.sample(entries, len(entries) // 3)
        queries.append([flipped._replace(bar=not flipped.bar), *kept])
    encode = _encoder(name, order, length)

    def timed() -> Figures:
        window = encode()
        with Solver(solver, window.formula.clauses) as judge:
            verdicts = bytes(judge.solve(window.literals(query)) for query in queries)
        return _size(window.formula) | {
            "answer": f"{sum(verdicts)}-{hashlib.sha256(verdicts).hexdigest()[:8]}"
        }

    return timed


def shrink(name: str, solver: str, order: int, length: int) -> Timed:
    """Find the catalogs up to this order on one core, and build the automaton."""

    def timed() -> Figures:
        found = Catalog(0, ())
        for _ in range(order):
            found = search.next_catalog(found, solver, shrink=STRATEGIES[name])
        return size | {"groups": len(found), "answer": catalog_automaton(found).edges}

    size = _size(finder(order).formula)
    return timed


def prove(name: str, solver: str, order: int, length: int) -> Timed:
    """Refute one formula of a certificate."""
    groups, lower = popstack_sat.catalog(order), popstack_sat.catalog(order - 1)
    formula = (
        obligations.completeness(groups, 2)
        if name == "completeness"
        else obligations.soundness(lower, groups, 4 * order, 2)
    )
    random.shuffle(formula.clauses)
    return partial(_refuted, formula, solver)


def _refuted(formula: Formula, solver: str) -> Figures:
    proof = drat(formula, solver)
    return _size(formula) | {"answer": "refuted" if proof else "satisfiable", "proof_bytes": len(proof or "")}
