"""The public functions. Each takes the keyword options that docs/api.md lists."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Unpack

from popstack_sat import limits
from popstack_sat.cnf import encodings
from popstack_sat.errors import InputError, InternalError, excerpt, natural
from popstack_sat.formats import dimacs as dimacs_format
from popstack_sat.pipeline import Options, Pipeline
from popstack_sat.plans.array import OperationArray, PartialArray, Segment
from popstack_sat.plans.group import Catalog, Group
from popstack_sat.sat.solvers import solver_name
from popstack_sat.series.rational import GeneratingFunction

if TYPE_CHECKING:
    from popstack_sat.automata.dfa import DFA
    from popstack_sat.automata.ranking import SortablePermutations
    from popstack_sat.certificate.verify import Verification
    from popstack_sat.comparison import Crosscheck
    from popstack_sat.sat.validation import Validation
    from popstack_sat.series.growth import Growth

METHODS = ("automaton", "enumerate", "model-count", "brute")


def generating_function(order: int, *, prove: bool = False, **options: Unpack[Options]) -> GeneratingFunction:
    """P_k(x) in lowest terms: proved up to order 6 or with `prove`, and otherwise checked.

    >>> generating_function(2).series(6)
    [1, 1, 2, 6, 16, 42]
    """
    return Pipeline(**options).function(order, prove=prove)


def catalog(order: int, *, kind: str = "reduced", prune: bool = False, **options: Unpack[Options]) -> Catalog:
    """The forbidden groups, found by SAT.

    >>> [str(group) for group in catalog(2)]
    ['d/d', '***/ddd', 'a*a/*d*']
    """
    return Pipeline(**options).catalog(order, kind, prune=prune)


def automaton(source: int | Catalog, **options: Unpack[Options]) -> "DFA":
    """The canonical automaton of the sorting plans of an order, or of the arrays that avoid a catalog.

    >>> automaton(3)
    <DFA of order 3: 12 states, 34 edges>
    """
    pipeline = Pipeline(**options)
    if isinstance(source, Catalog):
        from popstack_sat.automata.avoid import catalog_automaton

        return catalog_automaton(source, pipeline.progress)
    return pipeline.automaton(source)


def count(
    order: int,
    length: int,
    *,
    method: str = "automaton",
    encoding: str | None = None,
    prove: bool = False,
    **options: Unpack[Options],
) -> int:
    """How many permutations of `length` are sorted by `order` passes.

    >>> count(3, 7), count(3, 7, method="enumerate")
    (1033, 1033)
    """
    length = natural(length, "the length")
    found = counts(order, range(length, length + 1), method=method, encoding=encoding, prove=prove, **options)
    return found[length]


def counts(
    order: int,
    lengths: range,
    *,
    method: str = "automaton",
    encoding: str | None = None,
    prove: bool = False,
    **options: Unpack[Options],
) -> dict[int, int]:
    """The count for each of consecutive lengths.

    >>> counts(2, range(3, 6))
    {3: 6, 4: 16, 5: 42}
    """
    found, _ = counts_by(method, order, lengths, encoding, prove, Pipeline(**options))
    return dict(zip(lengths, found, strict=True))


def counts_by(
    method: str, order: int, lengths: range, encoding: str | None, prove: bool, pipeline: Pipeline
) -> tuple[Iterable[int], str | None]:
    """The counts as they come, and for the automaton their evidence."""
    if method not in METHODS:
        raise InputError(f"unknown method {excerpt(method)}; choose from {', '.join(METHODS)}")
    if not isinstance(lengths, range) or lengths.step != 1 or not lengths:
        raise InputError(f"expected a rising range of lengths with step 1, not {excerpt(lengths)}")
    order, longest = natural(order, "the order"), lengths.stop - 1
    natural(lengths.start, "the length")
    encodings.module(encoding)
    if method == "automaton":
        return pipeline.counts(order, lengths, prove=prove)
    from popstack_sat.plans.brute import sortable_by_brute_force
    from popstack_sat.sat.counting import count_models, enumerate_plans

    if method == "brute":
        natural(longest, "the length for brute force", most=limits.BRUTE_LENGTH)
    else:
        encodings.require_fits(encoding, order, longest)

    def counted(length: int) -> int:
        pipeline.progress(f"order {order}: counting by {method}", length - lengths.start, len(lengths))
        if method == "brute":
            return sum(1 for _ in sortable_by_brute_force(order, length))
        window = encodings.encode(encoding, order, length, partial(pipeline.catalog, order))
        return (
            count_models(window)
            if method == "model-count"
            else sum(1 for _ in enumerate_plans(window, pipeline.solver))
        )

    return map(counted, lengths), None


def count_by_ascents(order: int, length: int, **options: Unpack[Options]) -> list[int]:
    """Entry j is the number of sortable permutations with j ascents.

    >>> count_by_ascents(2, 4)
    [1, 6, 8, 1]
    """
    length = natural(length, "the length")
    return counts_by_ascents(order, range(length, length + 1), Pipeline(**options))[length]


def counts_by_ascents(order: int, lengths: range, pipeline: Pipeline) -> dict[int, list[int]]:
    from popstack_sat.automata import walks

    natural(lengths[-1], "the length for counting by ascents", most=limits.ASCENTS_LENGTH)
    return walks.counts_by_ascents(pipeline.automaton(order), lengths, pipeline.progress)


@dataclass(frozen=True)
class PassDistribution:
    """`counts[k]` permutations need exactly k passes, and `remainder` need more than the last k."""

    length: int
    counts: tuple[int, ...]
    remainder: int
    engine: str
    evidence: str


def passes(length: int, *, up_to: int | None = None, **options: Unpack[Options]) -> PassDistribution:
    """How many permutations need exactly 0, 1, ... passes. By default up to 10, or 7 past length 100.

    >>> passes(4).counts, passes(4, up_to=1).remainder
    ((1, 7, 8, 8), 16)
    """
    from flint import fmpz

    length = natural(length, "the length", most=limits.PERMUTATION_LENGTH)
    up_to = (10 if length <= 100 else 7) if up_to is None else natural(up_to, "the order")
    # No permutation needs as many passes as its length; if one did, the remainder would show it.
    last = min(up_to, max(length - 1, 0))
    pipeline = Pipeline(**options)
    engine = pipeline.engine(last)
    totals, evidence = [0], set()
    for order in range(last, -1, -1):
        found, kind = pipeline.counts(order, range(length, length + 1), engine=engine)
        totals.insert(1, next(found))
        evidence.add(kind)
    exactly = tuple(total - before for before, total in pairwise(totals))
    remainder = int(fmpz.fac_ui(length)) - totals[-1]
    if min(*exactly, remainder) < 0:
        raise InternalError("the counts do not rise with the order up to the number of permutations")
    return PassDistribution(
        length, exactly, remainder, engine, "checked" if "checked" in evidence else "proved"
    )


def sortable(order: int, length: int, **options: Unpack[Options]) -> "SortablePermutations":
    """The sortable permutations, to iterate, rank, unrank or sample.

    >>> found = sortable(2, 4)
    >>> found.count, found.rank(found.unrank(9))
    (16, 9)
    """
    from popstack_sat.automata.ranking import SortablePermutations

    natural(length, "the length", most=limits.SAMPLE_LENGTH)
    pipeline = Pipeline(**options)
    return SortablePermutations(pipeline.automaton(order), length, pipeline.progress)


def growth(order: int, *, digits: int = 20, **options: Unpack[Options]) -> "Growth":
    """The rate and the constant in p_n ~ constant * rate^n, with certified digits.

    >>> print(growth(2, digits=6).rate)
    2.658967
    """
    from popstack_sat.series import growth as asymptotics

    digits = natural(digits, "the number of digits", least=1, most=limits.GROWTH_DIGITS)
    pipeline = Pipeline(**options)
    return asymptotics.growth(pipeline.automaton(order), digits, pipeline.progress)


def validate(
    array: OperationArray | PartialArray | str | Iterable[int] | Iterable[str],
    *,
    order: int | None = None,
    **options: Unpack[Options],
) -> "Validation":
    """Decide by SAT whether an array is a sorting plan, or can be completed to one if it has wildcards.

    >>> print(validate("0,9,10,5,5,10,5,10,9,0").permutation)
    7 5 2 4 9 1 8 6 3
    """
    from popstack_sat.formats import plan_text
    from popstack_sat.sat import validation

    pipeline = Pipeline(**options)
    if not isinstance(array, OperationArray | PartialArray):
        if not isinstance(array, Iterable):
            raise InputError(f"expected an array, its rows or its column codes, not {excerpt(array)}")
        array = plan_text.read_array(array if isinstance(array, str) else " ".join(map(str, array)), order)
    elif order is not None and order != array.order:
        raise InputError(f"the array has {array.order} rows, but the order given is {order}")
    return validation.validate(array, pipeline.solver, pipeline.progress)


def is_forbidden(segment: Segment | Group, **options: Unpack[Options]) -> bool:
    """Whether no sorting plan has this segment, or any segment of this group.

    >>> is_forbidden(Group(("aaa", "*d*"))), is_forbidden(Group(("aa*", "*d*")))
    (True, False)
    """
    from popstack_sat.sat import validation

    if not isinstance(segment, Segment | Group):
        raise InputError(f"expected a Segment or a Group, not {excerpt(segment)}")
    return validation.is_forbidden(segment, Pipeline(**options).solver)


def dimacs(order: int, length: int, *, encoding: str | None = None, **options: Unpack[Options]) -> str:
    """DIMACS whose models, projected on the bars, are the sorting plans of this order and length."""
    pipeline = Pipeline(**options)
    pipeline.progress("building the formula", 0, None)
    window = encodings.encode(encoding, order, length, partial(pipeline.catalog, order))
    command = f"popstack-sat cnf {order} {length} --encoding {encoding or encodings.DEFAULT_ENCODING}"
    return "".join(dimacs_format.lines(window.formula, [command], window.bars))


def crosscheck(
    order: int,
    up_to: int,
    *,
    automaton: "DFA | None" = None,
    encoding: str | None = None,
    cell_timeout: float | None = 10,
    **options: Unpack[Options],
) -> "Crosscheck":
    """Compare the counts of the automaton, or of a supplied one, with SAT and brute force.

    >>> crosscheck(2, 4).agree
    True
    """
    from popstack_sat import comparison

    return comparison.crosscheck(order, up_to, Pipeline(**options), automaton, encoding, cell_timeout)


def certify(
    order: int, directory: str | Path, *, checker: str | None = None, **options: Unpack[Options]
) -> "Verification":
    """Write a certificate for P_k(x), and return its verification."""
    from popstack_sat.certificate import write

    prover = solver_name(options.get("solver"), proofs=True)
    return write.certify(order, Path(directory), Pipeline(**options), prover, checker)


def verify(
    directory: str | Path, *, checker: str | None = None, **options: Unpack[Options]
) -> "Verification":
    """Check a certificate without running a solver."""
    from popstack_sat.certificate import verify as chain

    return chain.verify(Path(directory), checker, Pipeline(**options).progress)
