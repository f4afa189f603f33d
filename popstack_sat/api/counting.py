"""The questions that the automaton answers: how many, which ones, and how fast they grow."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from typing import Any

from popstack_sat import automata, counting, limits, series, sortables
from popstack_sat.api.settings import Cache, Note, Settings, documented
from popstack_sat.errors import InputError, natural
from popstack_sat.pipeline import Pipeline, chosen_engine
from popstack_sat.plans.permutation import Permutation
from popstack_sat.runtime.numerals import long_repr
from popstack_sat.runtime.progress import Progress, silent


@dataclass(frozen=True)
class Counts:
    """Iterate once for the pairs (length, count). The two labels are None but for the method "automaton"."""

    engine: str | None
    evidence: str | None
    _pairs: Iterator[tuple[int, int]] = field(repr=False)

    def __iter__(self) -> Iterator[tuple[int, int]]:
        return self._pairs


@dataclass(frozen=True)
class PassDistribution:
    """`counts[k]` permutations need exactly k passes, and `remainder` need more than the last k."""

    length: int
    counts: tuple[int, ...]
    remainder: int
    engine: str
    evidence: str

    __repr__ = long_repr

    @property
    def mean(self) -> Fraction | None:
        """The exact mean number of passes, if there is no remainder."""
        total = sum(passes * count for passes, count in enumerate(self.counts))
        return None if self.remainder else Fraction(total, sum(self.counts))


@documented
def count(
    order: int,
    length: int,
    *,
    method: str = "automaton",
    encoding: str | None = None,
    prove: bool = False,
    engine: str | None = None,
    solver: str | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    cache: Cache = True,
    progress: Progress | bool | None = None,
    note: Note | None = None,
    timeout: float | None = None,
) -> int:
    """How many permutations of `length` are sorted by `order` passes.

    >>> count(3, 7), count(3, 7, method="enumerate")
    (1033, 1033)

    Arguments:
        method: "automaton", or a slow one to check it by: "enumerate", "model-count" or "brute".
        encoding: The formula for the two SAT methods. Default: "inversions".
        prove: Prove the generating function, where a count needs it.
    """
    settings = Settings(engine, solver, jobs, scheduler, cache, progress, note, timeout)
    [(_, found)] = _counts(settings, order, _just(length), method, encoding, prove)
    return found


@documented
def counts(
    order: int,
    lengths: range,
    *,
    method: str = "automaton",
    encoding: str | None = None,
    prove: bool = False,
    engine: str | None = None,
    solver: str | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    cache: Cache = True,
    progress: Progress | bool | None = None,
    note: Note | None = None,
    timeout: float | None = None,
) -> dict[int, int]:
    """For each of consecutive `lengths`, how many permutations are sorted by `order` passes.

    >>> counts(2, range(3, 6))
    {3: 6, 4: 16, 5: 42}

    Arguments:
        method: "automaton", or a slow one to check it by: "enumerate", "model-count" or "brute".
        encoding: The formula for the two SAT methods. Default: "inversions".
        prove: Prove the generating function, where a count needs it.
    """
    settings = Settings(engine, solver, jobs, scheduler, cache, progress, note, timeout)
    return dict(_counts(settings, order, lengths, method, encoding, prove))


@documented
def iter_counts(
    order: int,
    lengths: range,
    *,
    method: str = "automaton",
    encoding: str | None = None,
    prove: bool = False,
    engine: str | None = None,
    solver: str | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    cache: Cache = True,
    progress: Progress | bool | None = None,
    note: Note | None = None,
    timeout: float | None = None,
) -> Counts:
    """As `counts`, for an `order` and `lengths`, but one count at a time and with the evidence.

    >>> found = iter_counts(2, range(3, 6))
    >>> found.evidence, list(found)
    ('proved', [(3, 6), (4, 16), (5, 42)])

    Arguments:
        method: "automaton", or a slow one to check it by: "enumerate", "model-count" or "brute".
        encoding: The formula for the two SAT methods. Default: "inversions".
        prove: Prove the generating function, where a count needs it.
    """
    settings = Settings(engine, solver, jobs, scheduler, cache, progress, note, timeout)
    return _counts(settings, order, lengths, method, encoding, prove)


def _counts(
    settings: Settings, order: int, lengths: range, method: str, encoding: str | None, prove: bool
) -> Counts:
    results = settings.stream(_evidence_then_counts, method, order, lengths, encoding, prove)
    evidence = next(results)
    return Counts(evidence and chosen_engine(order, settings.engine), evidence, results)


def _evidence_then_counts(
    pipeline: Pipeline, method: str, order: int, lengths: range, encoding: str | None, prove: bool
) -> Iterator[Any]:
    found, evidence = counting.by_method(pipeline, method, order, lengths, encoding, prove)
    yield evidence
    yield from zip(lengths, found, strict=True)


@documented
def count_by_ascents(
    order: int,
    length: int,
    *,
    engine: str | None = None,
    solver: str | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    cache: Cache = True,
    progress: Progress | bool | None = None,
    note: Note | None = None,
    timeout: float | None = None,
) -> list[int]:
    """Entry j is the number of permutations of `length` with j ascents that `order` passes sort.

    >>> count_by_ascents(2, 4)
    [1, 6, 8, 1]
    """
    settings = Settings(engine, solver, jobs, scheduler, cache, progress, note, timeout)
    return settings.run(counting.by_ascents, order, _just(length))[length]


@documented
def counts_by_ascents(
    order: int,
    lengths: range,
    *,
    engine: str | None = None,
    solver: str | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    cache: Cache = True,
    progress: Progress | bool | None = None,
    note: Note | None = None,
    timeout: float | None = None,
) -> dict[int, list[int]]:
    """As `count_by_ascents` at an `order`, for each of consecutive `lengths`.

    >>> counts_by_ascents(2, range(3, 5))
    {3: [1, 4, 1], 4: [1, 6, 8, 1]}
    """
    settings = Settings(engine, solver, jobs, scheduler, cache, progress, note, timeout)
    return settings.run(counting.by_ascents, order, lengths)


@documented
def passes(
    length: int,
    *,
    up_to: int | None = None,
    all: bool = False,
    engine: str | None = None,
    solver: str | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    cache: Cache = True,
    progress: Progress | bool | None = None,
    note: Note | None = None,
    timeout: float | None = None,
) -> PassDistribution:
    """How many permutations of `length` need exactly 0, 1, ... passes.

    >>> passes(4).counts, passes(4, up_to=1).remainder
    ((1, 7, 8, 8), 16)

    Arguments:
        up_to: The last number of passes to count. Default: 10, or 7 past length 100.
        all: Count every number of passes, so that there is no remainder.
    """
    settings = Settings(engine, solver, jobs, scheduler, cache, progress, note, timeout)
    return settings.run(distribution, length, up_to, all)


def distribution(pipeline: Pipeline, length: int, up_to: int | None, whole: bool) -> PassDistribution:
    length = natural(length, "the length", most=limits.PERMUTATION_LENGTH)
    if whole and up_to is not None:
        raise InputError("all counts every number of passes, so it cannot go with a last one")
    if whole:
        up_to = natural(length, "the length of a whole row", most=limits.AUTOMATON_ORDER + 2)
    up_to = (10 if length <= 100 else 7) if up_to is None else natural(up_to, "the order")
    return PassDistribution(length, *counting.by_passes(pipeline, length, up_to))


@documented
def sortable(
    order: int,
    length: int,
    *,
    engine: str | None = None,
    solver: str | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    cache: Cache = True,
    progress: Progress | bool | None = None,
    note: Note | None = None,
    timeout: float | None = None,
) -> "automata.ranking.SortablePermutations":
    """The permutations of `length` that `order` passes sort, to iterate, rank, unrank or sample.

    A timeout covers this call, and not what you then do with its result.

    >>> found = sortable(2, 4)
    >>> found.count, found.rank(found.unrank(9))
    (16, 9)
    """
    settings = Settings(engine, solver, jobs, scheduler, cache, progress, note, timeout)
    order, length = natural(order, "the order"), natural(length, "the length", most=limits.SAMPLE_LENGTH)
    plans = settings.run(partial(sortables.plans_to_list, ranked=False), order, length)
    return _sortable(plans, order, length, progress if callable(progress) else silent)


@documented
def sample(
    order: int,
    length: int,
    count: int = 1,
    *,
    seed: int | None = None,
    engine: str | None = None,
    solver: str | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    cache: Cache = True,
    progress: Progress | bool | None = None,
    note: Note | None = None,
    timeout: float | None = None,
) -> Iterator[Permutation]:
    """Independent uniform draws from the permutations of `length` that `order` passes sort.

    >>> print(*sample(2, 6, seed=1))
    1 3 4 2 6 5

    Arguments:
        count: How many to draw.
        seed: The same seed gives the same draws.
    """
    settings = Settings(engine, solver, jobs, scheduler, cache, progress, note, timeout)
    order, length = natural(order, "the order"), natural(length, "the length", most=limits.SAMPLE_LENGTH)
    draws = settings.stream(_ready_then_draws, order, length, natural(count, "the count"), seed)
    next(draws)
    return draws


def _ready_then_draws(pipeline: Pipeline, order: int, length: int, count: int, seed: Any) -> Iterator[Any]:
    automata.ranking.seeded(seed)
    plans = sortables.plans_to_list(pipeline, order, length, ranked=True)
    draws = _sortable(plans, order, length, pipeline.progress).sample(count, seed)
    yield None
    for done, draw in enumerate(draws, 1):
        pipeline.progress("drawing", done, count)
        yield draw


def _sortable(
    plans: "automata.dfa.DFA | None", order: int, length: int, progress: Progress
) -> "automata.ranking.SortablePermutations":
    if plans is None:
        return automata.ranking.AllPermutations(order, length)
    return automata.ranking.SortablePermutations(plans, length, progress, order=order)


@documented
def growth(
    order: int,
    *,
    digits: int = 20,
    engine: str | None = None,
    solver: str | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    cache: Cache = True,
    progress: Progress | bool | None = None,
    note: Note | None = None,
    timeout: float | None = None,
) -> "series.growth.Growth":
    """The rate and the constant in p_n ~ constant * rate^n at an `order`, with certified digits.

    >>> print(growth(2, digits=6).rate)
    2.658967

    Arguments:
        digits: Decimal places of the rate, and significant digits of the constant.
    """
    settings = Settings(engine, solver, jobs, scheduler, cache, progress, note, timeout)
    digits = natural(digits, "the number of digits", least=1, most=limits.GROWTH_DIGITS)
    return settings.run(_growth, order, digits)


def _growth(pipeline: Pipeline, order: int, digits: int) -> "series.growth.Growth":
    return series.growth.growth(pipeline.automaton(order), digits, pipeline.workers.jobs, pipeline.progress)


def rates_and_degrees(
    order: int, degrees_up_to: int, **options: Any
) -> tuple[dict[int, float], dict[int, int]]:
    """What `plot` draws, by order."""
    return Settings(**options).run(_rates_and_degrees, order, degrees_up_to)


def _rates_and_degrees(pipeline: Pipeline, order: int, last: int) -> tuple[dict[int, float], dict[int, int]]:
    engine = pipeline.engine(natural(order, "the order of a plot", least=1))
    last = min(order, natural(last, "--degrees-up-to", least=1))
    # From the top down, so that an order that cannot be done is refused first.
    degrees = {k: pipeline.function(k, engine=engine).degree for k in range(last, 0, -1)}
    rates = {
        k: float(
            series.growth.growth_rate(
                pipeline.automaton(k, engine), 4, pipeline.workers.jobs, pipeline.progress
            )
        )
        for k in range(order, 0, -1)
    }
    return dict(sorted(rates.items())), dict(sorted(degrees.items()))


def _just(length: int) -> range:
    length = natural(length, "the length")
    return range(length, length + 1)
