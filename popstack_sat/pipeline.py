"""The one place where the stages meet. Each stage is imported when it is first needed."""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypedDict, TypeVar, Unpack

from popstack_sat import limits, memory
from popstack_sat.errors import InputError, InternalError, LimitError, excerpt, natural
from popstack_sat.formats import catalog_json, function_json
from popstack_sat.plans.group import KINDS, Catalog
from popstack_sat.progress import Progress, silent
from popstack_sat.sat.solvers import solver_name
from popstack_sat.series.rational import GeneratingFunction
from popstack_sat.store import Key, Store, default_folder
from popstack_sat.workers.executor import Executor, LocalExecutor, available_cores

if TYPE_CHECKING:
    from popstack_sat.automata.dfa import DFA
    from popstack_sat.series.recurrence import Image

Value = TypeVar("Value")
ENGINES = ("sat", "scan")
SAT_BY_DEFAULT = 7
PROVED_BY_DEFAULT = 6
_WORTH_A_LOCK = 7  # below this order, computing twice is quicker than importing the lock


class Options(TypedDict, total=False):
    """The keyword arguments that every computing function takes. docs/api.md explains each."""

    engine: str | None
    solver: str | None
    jobs: int | None
    scheduler: str | None
    cache: bool | str | Path
    progress: Progress
    note: Callable[[str], None]


class Pipeline:
    """Computes each stage once, from memory, the store or the stage before it."""

    def __init__(self, **options: Unpack[Options]) -> None:
        if unknown := options.keys() - Options.__optional_keys__:
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
        self._engine = options.get("engine")
        if self._engine is not None and self._engine not in ENGINES:
            raise InputError(f"unknown engine {excerpt(self._engine)}; choose from {', '.join(ENGINES)}")
        self.solver = solver_name(options.get("solver"))
        jobs = options.get("jobs")
        self.jobs = available_cores() if jobs is None else natural(jobs, "jobs", least=1, most=limits.JOBS)
        self.executor: Executor = LocalExecutor(self.jobs)
        if (scheduler := options.get("scheduler")) is not None:
            from popstack_sat.workers.cluster import DaskExecutor

            self.executor = DaskExecutor(scheduler)
        self.progress, self.note = options.get("progress", silent), options.get("note", silent)
        cache = options.get("cache", True)
        self.store = Store(default_folder() if cache is True else Path(cache) if cache else None, self.note)
        self._known: dict[str, Any] = {}

    def engine(self, order: int, engine: str | None = None) -> str:
        """The engine for this order, which must be within its limit."""
        order = natural(order, "the order")
        engine = engine or self._engine or ("sat" if order <= SAT_BY_DEFAULT else "scan")
        if engine == "sat" and order > limits.SAT_ORDER:
            raise LimitError(
                f"the sat engine is limited to order {limits.SAT_ORDER}, and the scan to {limits.SCAN_ORDER}"
            )
        if order > limits.SCAN_ORDER:
            needed = memory.gibibytes(memory.scan_bytes(order))
            raise LimitError(
                f"the scan is limited to order {limits.SCAN_ORDER}; this order would need about {needed}"
            )
        return engine

    def catalog(self, order: int, kind: str = "reduced", *, prune: bool = False) -> Catalog:
        if kind not in KINDS:
            raise InputError(f"unknown kind of catalog {excerpt(kind)}; choose from {', '.join(KINDS)}")
        most = limits.SAT_ORDER if kind == "reduced" else limits.PAPER_CATALOG_ORDER
        order = natural(order, f"the order of a {kind} catalog", most=most)
        if prune:
            natural(order, "the order of a pruned catalog", most=limits.PRUNE_ORDER)

        def compute() -> Catalog:
            from popstack_sat.sat import paper_search, pruning, search

            if prune:
                return pruning.pruned(self.catalog(order, kind), self.solver, self.progress)
            if kind == "paper":
                return paper_search.paper_catalog(order, self.solver, self.progress)
            if order == 0:
                return Catalog(0, ())
            return search.next_catalog(self.catalog(order - 1), self.solver, self.executor, self.progress)

        key = self._key("catalog", order, "sat") | {"variant": f"{kind}, pruned" if prune else kind}
        return self._stage(key, compute, _as_bytes(catalog_json.dumps), _from_bytes(catalog_json.loads))

    def automaton(self, order: int, engine: str | None = None) -> "DFA":
        from popstack_sat.automata.dfa import solid_columns
        from popstack_sat.formats import arrays_binary

        engine = self.engine(order, engine)
        if order == 0:
            return solid_columns()

        def compute() -> "DFA":
            if engine == "scan":
                memory.require(memory.scan_bytes(order), f"the scan of order {order}")
                from popstack_sat.automata.scan import scan

                return scan(self.automaton(order - 1, engine), self.jobs, self.progress)
            from popstack_sat.automata.avoid import extended

            groups = self.catalog(order).beyond(self.catalog(order - 1))
            return extended(self.automaton(order - 1, engine), groups, self.progress)

        key = self._key("automaton", order, engine)
        return self._stage(key, compute, arrays_binary.dump_automaton, arrays_binary.load_automaton)

    def function(self, order: int, *, prove: bool = False, engine: str | None = None) -> GeneratingFunction:
        engine = self.engine(order, engine)
        order = natural(order, "the order of a generating function", most=limits.FUNCTION_ORDER)
        key = self._key("function", order, engine)
        dump, load = _as_bytes(function_json.dumps), _from_bytes(function_json.loads_with_origin)
        journals: list[_Journal] = []
        function = self._stage(key, lambda: self._checked_function(order, engine, journals), dump, load)
        if journals and self.store.get(key) is not None:
            journals[0].discard()
        if function.evidence != "proved" and (prove or order <= PROVED_BY_DEFAULT):
            from popstack_sat.series.recurrence import proves

            if not proves(self.automaton(order, engine), function, self.executor, self.progress):
                self.store.discard(key)
                raise InternalError(f"the function of order {order} passed its check and failed its proof")
            function = self._known[repr(key)] = replace(function, evidence="proved")
            self.store.put(key, dump(function))
        return function

    def counts(
        self, order: int, lengths: range, *, prove: bool = False, engine: str | None = None
    ) -> tuple[Iterator[int], str]:
        """The counts for consecutive lengths, and their evidence: near ones by walks, far ones from P_k."""
        engine = self.engine(order, engine)
        longest = limits.COUNT_LENGTH_BY_ORDER.get(order, limits.COUNT_LENGTH)
        natural(lengths.stop - 1, f"the length at order {order}", most=longest)
        if len(lengths) * (lengths.start + lengths.stop) // 2 > limits.COUNT_DIGITS:
            raise LimitError(f"the lengths of one range may add up to {limits.COUNT_DIGITS:,} at most")
        # A walk costs the length times the edges, and P_k about the states times the edges.
        if lengths.stop > _longest_walk(order):
            function = self.function(order, prove=prove, engine=engine)
            return function.coefficients(lengths.start, lengths.stop), function.evidence
        from popstack_sat.automata.walks import exact_counts

        def walked(plans: "DFA") -> Iterator[int]:
            for length, count in enumerate(islice(exact_counts(plans), lengths.stop)):
                self.progress(f"order {order}: counting walks", length, lengths.stop)
                if length in lengths:
                    yield count

        return walked(self.automaton(order, engine)), "proved"

    def _checked_function(self, order: int, engine: str, journals: list["_Journal"]) -> GeneratingFunction:
        from popstack_sat.series.growth import growth_rate
        from popstack_sat.series.recurrence import rational_function

        memory.require(memory.function_bytes(order), f"the generating function of order {order}")
        plans = self.automaton(order, engine)
        journals.append(_Journal(self.store, plans))
        found = rational_function(plans, self.executor, self.progress, journals[0])
        return GeneratingFunction(
            found.numerator,
            found.denominator,
            order=order,
            engine=engine,
            evidence="checked",
            growth_rate=growth_rate(plans, function_json.GROWTH_PLACES, self.progress),
            states=plans.states,
            edges=plans.edges,
            groups=len(self.catalog(order)) if engine == "sat" else None,
        )

    def _key(self, kind: str, order: int, engine: str) -> Key:
        key: Key = {"kind": kind, "order": int(order), "engine": engine}
        if engine == "sat":
            import pysat

            from popstack_sat.sat.search import REVISION

            key |= {"solver": self.solver, "pysat": pysat.__version__, "search": REVISION}
        return key

    def _stage(
        self,
        key: Key,
        compute: Callable[[], Value],
        dump: Callable[[Value], bytes],
        load: Callable[[bytes], Value],
    ) -> Value:
        if repr(key) not in self._known:
            payload = self.store.get(key)
            if payload is None:
                with self.store.claim(key) if int(key["order"]) >= _WORTH_A_LOCK else nullcontext():
                    payload = self.store.get(key)
                    if payload is None:
                        value = self._known[repr(key)] = compute()
                        if self.store.folder is not None:
                            self.store.put(key, dump(value))
                        return value
            self._known[repr(key)] = load(payload)
        return self._known[repr(key)]  # type: ignore[no-any-return]


def _longest_walk(order: int) -> int:
    return 300 << 2 * max(order - 8, 0)


def _as_bytes(dumps: Callable[[Value], str]) -> Callable[[Value], bytes]:
    return lambda value: dumps(value).encode()


def _from_bytes(loads: Callable[[str], Value]) -> Callable[[bytes], Value]:
    return lambda payload: loads(payload.decode())


class _Journal:
    """The finished batches of primes for one automaton, in the store."""

    def __init__(self, store: Store, plans: "DFA") -> None:
        from popstack_sat.formats.arrays_binary import dump_automaton

        self._store = store
        self._key: Key = {"kind": "primes", "order": plans.order}
        self._key["automaton"] = hashlib.sha256(dump_automaton(plans)).hexdigest()
        self._seen: set[int] = set()

    def load(self, batch: int) -> "list[Image] | None":
        from popstack_sat.formats.arrays_binary import load_images
        from popstack_sat.series.recurrence import Image

        self._seen.add(batch)
        payload = self._store.get(self._key | {"batch": batch})
        return None if payload is None else [Image(*image) for image in load_images(payload)]

    def save(self, batch: int, images: "list[Image]") -> None:
        from popstack_sat.formats.arrays_binary import dump_images

        self._seen.add(batch)
        self._store.put(self._key | {"batch": batch}, dump_images(list(images)))

    def discard(self) -> None:
        for batch in self._seen:
            self._store.discard(self._key | {"batch": batch})
