"""How many permutations are sorted."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from popstack_sat import counting, limits
from popstack_sat.api.settings import Cache, Note, Settings, documented
from popstack_sat.errors import natural
from popstack_sat.formats.tables import Cell, Label, Table
from popstack_sat.pipeline import Pipeline, chosen_engine
from popstack_sat.runtime.progress import Progress


@dataclass(frozen=True)
class Counts:
    """Iterate once for the pairs (length, count). The two labels are None but for the method "automaton"."""

    engine: str | None
    evidence: str | None
    _pairs: Iterator[tuple[int, int]] = field(repr=False)

    def __iter__(self) -> Iterator[tuple[int, int]]:
        return self._pairs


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
def count_table(
    orders: range,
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
) -> Table:
    r"""As `count`, with a row for each of consecutive `orders`, and a column for each of `lengths`.

    >>> count_table(range(1, 3), range(3, 6))
    order \ length  3   4   5
                 1  4   8  16
                 2  6  16  42

    Arguments:
        method: "automaton", or a slow one to check it by: "enumerate", "model-count" or "brute".
        encoding: The formula for the two SAT methods. Default: "inversions".
        prove: Prove the generating function, where a count needs it.
    """
    settings = Settings(engine, solver, jobs, scheduler, cache, progress, note, timeout)
    return settings.run(
        _count_table, counting.checked_range(orders, "order"), lengths, method, encoding, prove
    )


def _count_table(
    pipeline: Pipeline, orders: range, lengths: range, method: str, encoding: str | None, prove: bool
) -> Table:
    natural(orders.stop - orders.start, "the number of rows", most=limits.TABLE_ROWS)
    rows: dict[int, dict[Label, Cell]] = {}
    kinds = set()
    # From the highest down, so that what cannot be done is refused first.
    for order in reversed(orders):
        found, evidence = counting.by_method(pipeline, method, order, lengths, encoding, prove)
        rows[order] = dict(zip(lengths, found, strict=True))
        kinds.add(evidence)
    evidence = "checked" if "checked" in kinds else evidence
    engine = evidence and chosen_engine(orders[-1], pipeline.asked_engine)
    return Table("order", "length", tuple(lengths), dict(sorted(rows.items())), engine, evidence)


def _just(length: int) -> range:
    length = natural(length, "the length")
    return range(length, length + 1)
