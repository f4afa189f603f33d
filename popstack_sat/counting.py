"""Counts by any method, and the rule that spares orders that sort everything."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from math import factorial

from popstack_sat import automata, limits, one_length, sat, series
from popstack_sat.cnf import encodings
from popstack_sat.cnf.window import Window
from popstack_sat.errors import InputError, InternalError, excerpt, natural, require_extra
from popstack_sat.pipeline import Pipeline, require_printable
from popstack_sat.plans.brute import sortable_by_brute_force
from popstack_sat.runtime.tasks import tell

METHODS = ("automaton", "enumerate", "model-count", "brute")
_QUICK_CLAUSES = 20_000


def sorts_everything(order: int, length: int) -> bool:
    """Ungar's theorem: no permutation needs as many passes as its length."""
    return order >= length - 1


def checked_range(numbers: range, name: str) -> range:
    if not isinstance(numbers, range) or numbers.step != 1 or not numbers:
        raise InputError(f"expected a rising range of {name}s with step 1, not {excerpt(numbers)}")
    natural(numbers.start, f"the {name}")
    return numbers


def by_method(
    pipeline: Pipeline, method: str, order: int, lengths: range, encoding: str | None, prove: bool
) -> tuple[Iterator[int], str | None]:
    """The counts as they come, and for the automaton their evidence."""
    if method not in METHODS:
        raise InputError(f"unknown method {excerpt(method)}; choose from {', '.join(METHODS)}")
    order, longest = natural(order, "the order"), checked_range(lengths, "length")[-1]
    encodings.module(encoding)
    if method == "automaton":
        return by_automaton(pipeline, order, lengths, prove)
    # These methods are checks, so they get the order that was asked for if they can.
    order = min(order, max(longest - 1, 9))
    if method == "brute":
        natural(longest, "the length for brute force", most=limits.BRUTE_LENGTH)
    else:
        encodings.require_fits(encoding, order, longest)
    if method == "model-count":
        require_extra("pyganak", "count")

    def counted(length: int) -> int:
        pipeline.progress(f"order {order}: counting by {method}", length - lengths.start, len(lengths))
        if method == "brute":
            return sum(1 for _ in sortable_by_brute_force(order, length))
        task = partial(_by_sat, method, pipeline.encoder(encoding, order), length, pipeline.solver)
        quick = encodings.module(encoding).estimated_clauses(order, length) <= _QUICK_CLAUSES
        return pipeline.workers.call(task, pipeline.progress, small=quick and method == "enumerate")

    return map(counted, lengths), None


def by_automaton(pipeline: Pipeline, order: int, lengths: range, prove: bool) -> tuple[Iterator[int], str]:
    longest = lengths[-1]
    if sorts_everything(order, longest):
        natural(longest, "the length of a permutation", most=limits.PERMUTATION_LENGTH)
        require_printable(lengths)
        return series.everything.factorials(lengths), "proved"
    if not one_length.is_chosen(pipeline, order, longest):
        return pipeline.counts(order, lengths, prove=prove)
    one_length.require_fits(pipeline, order, longest)
    found = (
        factorial(n) if sorts_everything(order, n) else one_length.counts(pipeline, order, n)[-1]
        for n in lengths
    )
    return found, "proved"


def _by_sat(method: str, encode: Callable[[int], Window], length: int, solver: str) -> int:
    if method == "model-count":
        return sat.counting.count_models(encode(length))
    return sat.counting.count_by_enumeration(encode(length), solver, tell)


def by_ascents(pipeline: Pipeline, order: int, lengths: range) -> dict[int, list[int]]:
    order, longest = natural(order, "the order"), checked_range(lengths, "length")[-1]
    natural(longest, "the length for counting by ascents", most=limits.ASCENTS_LENGTH)
    if sorts_everything(order, longest):
        return series.everything.eulerian_numbers(lengths)
    pipeline.engine(order)
    automata.ascents.require_ascents_fit(order, longest, limits.least_edges(order))
    return automata.ascents.counts_by_ascents(pipeline.automaton(order), lengths, pipeline.progress)


def by_passes(pipeline: Pipeline, length: int, up_to: int) -> tuple[tuple[int, ...], int, str, str]:
    """How many permutations need exactly 0, 1, ... passes; how many need more; the engine; the evidence."""
    # The last order is computed, not assumed: if it did not sort everything, the remainder would show it.
    last = min(up_to, max(length - 1, 0))
    lengths, evidence = range(length, length + 1), set()
    if one_length.is_chosen(pipeline, last, length):
        # Past the last order that letters can hold, Ungar's theorem gives the one entry that is left.
        by_theorem = last == length - 1 == limits.AUTOMATON_ORDER + 1
        engine, totals = "scan", [0, *one_length.counts(pipeline, last - by_theorem, length)]
        totals += [factorial(length)] * by_theorem
    else:
        engine, totals = pipeline.engine(last), [0]
        for order in range(last, -1, -1):
            found, kind = pipeline.counts(order, lengths, engine=engine)
            totals[1:1] = found
            evidence.add(kind)
    exactly = tuple(total - before for before, total in pairwise(totals))
    remainder = next(series.everything.factorials(lengths)) - totals[-1]
    if min(*exactly, remainder) < 0 or (remainder and sorts_everything(last, length)):
        raise InternalError("the counts do not rise with the order up to the number of permutations")
    return exactly, remainder, engine, "checked" if "checked" in evidence else "proved"
