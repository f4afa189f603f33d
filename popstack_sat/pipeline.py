"""The one place where the stages meet. A stage's libraries load when it is first reached."""

from collections.abc import Callable, Iterator
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

import pysat

from popstack_sat import automata, formats, limits, sat, series
from popstack_sat.cnf import encodings
from popstack_sat.cnf.window import Window
from popstack_sat.errors import InputError, InternalError, LimitError, excerpt, natural
from popstack_sat.formats import catalog_json, function_json
from popstack_sat.plans.group import KINDS, Catalog
from popstack_sat.runtime import memory
from popstack_sat.runtime.progress import Progress, silent
from popstack_sat.runtime.store import Key, Store
from popstack_sat.runtime.tasks import tell
from popstack_sat.runtime.threads import Threads
from popstack_sat.runtime.workers import Workers
from popstack_sat.series.rational import GeneratingFunction

Value = TypeVar("Value")
ENGINES = ("sat", "scan")
SAT_BY_DEFAULT = 7
PROVED_BY_DEFAULT = 8
_WORTH_A_LOCK = 7  # below this order, computing twice is quicker than importing the lock


def chosen_engine(order: int, engine: str | None) -> str:
    return engine or ("sat" if natural(order, "the order") <= SAT_BY_DEFAULT else "scan")


class Pipeline:
    """Computes each stage once, from memory, the store or the stage before it."""

    def __init__(
        self,
        engine: str | None,
        solver: str,
        workers: Workers,
        store: Store,
        progress: Progress = silent,
        note: Callable[[str], None] = silent,
    ) -> None:
        self.asked_engine, self.solver, self.workers, self.store = engine, solver, workers, store
        self.progress, self.note = progress, note
        self._known: dict[str, Any] = {}

    def engine(self, order: int, engine: str | None = None) -> str:
        """The engine for this order, which must be within its limit."""
        order = natural(order, "the order")
        engine = chosen_engine(order, engine or self.asked_engine)
        if engine == "sat" and order > limits.SAT_ORDER:
            raise LimitError(
                f"the sat engine is limited to order {limits.SAT_ORDER}, and the scan to {limits.SCAN_ORDER}"
            )
        if order > limits.SCAN_ORDER:
            needed = memory.gibibytes(limits.scan_bytes(order))
            raise LimitError(
                f"the scan is limited to order {limits.SCAN_ORDER}, and to {limits.AUTOMATON_ORDER} "
                f"at one length of at most {limits.ONE_LENGTH}; this order would need about {needed}"
            )
        return engine

    def encoder(self, encoding: str | None, order: int) -> Callable[[int], Window]:
        """A picklable function from a length to its formula."""
        groups = self.catalog(order) if encodings.uses_catalog(encoding) else None
        return partial(encodings.encode, encoding, order, catalog=groups)

    def catalog(self, order: int, kind: str = "reduced", *, prune: bool = False) -> Catalog:
        if kind not in KINDS:
            raise InputError(f"unknown kind of catalog {excerpt(kind)}; choose from {', '.join(KINDS)}")
        most = limits.SAT_ORDER if kind == "reduced" else limits.PAPER_CATALOG_ORDER
        order = natural(order, f"the order of a {kind} catalog", most=most)
        if prune:
            natural(order, "the order of a pruned catalog", most=limits.PRUNE_ORDER)

        def compute() -> Catalog:
            if prune:
                task = partial(sat.pruning.pruned, self.catalog(order, kind), self.solver, tell)
                return self.workers.call(task, self.progress, small=order <= 4)
            if kind == "paper":
                return sat.paper_search.paper_catalog(order, self.solver, self.progress)
            if order == 0:
                return Catalog(0, ())
            return sat.search.next_catalog(self.catalog(order - 1), self.solver, self.workers, self.progress)

        key = self._key("catalog", order, "sat") | {"variant": f"{kind}, pruned" if prune else kind}
        return self._stage(key, compute, _as_bytes(catalog_json.dumps), _from_bytes(catalog_json.loads))

    def automaton(self, order: int, engine: str | None = None) -> "automata.dfa.DFA":
        engine = self.engine(order, engine)
        if order == 0:
            return automata.dfa.solid_columns()

        def compute() -> "automata.dfa.DFA":
            if engine == "scan":
                memory.require(limits.scan_bytes(order), f"the scan of order {order}")
                return automata.scan.scan(self.automaton(order - 1, engine), self.workers.jobs, self.progress)
            groups = self.catalog(order).beyond_both_copies(self.catalog(order - 1))
            return automata.avoid.next_order(
                self.automaton(order - 1, engine), groups, self._jobs(order), self.progress
            )

        key = self._key("automaton", order, engine)
        return self._stage(
            key, compute, formats.arrays_binary.dump_automaton, formats.arrays_binary.load_automaton
        )

    def has_automaton(self, order: int) -> bool:
        return self.store.has(self._key("automaton", order, chosen_engine(order, self.asked_engine)))

    def function(
        self, order: int, *, prove: bool | None = False, engine: str | None = None
    ) -> GeneratingFunction:
        """Low orders are always proved, unless `prove` is None: then the caller has a proof of its own."""
        engine = self.engine(order, engine)
        order = natural(order, "the order of a generating function", most=limits.FUNCTION_ORDER)
        key = self._key("function", order, engine)
        journals: list[formats.journal.Journal] = []
        function = self._stage(key, lambda: self._checked_function(order, engine, journals), *_FUNCTION)
        if journals and self.store.has(key):
            journals[0].discard()
        if function.evidence == "proved" or prove is None or not (prove or order <= PROVED_BY_DEFAULT):
            return function
        plans = self.automaton(order, engine)
        checkpoint = formats.journal.Checkpoint(self.store, plans, function)
        holds = series.horner.proves(plans, function, self._jobs(order), self.progress, checkpoint)
        checkpoint.discard()
        if not holds:
            self.store.discard(key)
            raise InternalError(f"the function of order {order} passed its check and failed its proof")
        return self._proved(key, function)

    def certified(self, order: int) -> None:
        """A certificate has proved the function that the SAT route gave, so an equal one is proved too."""
        function = self.function(order, prove=None, engine="sat")
        self._proved(self._key("function", order, "sat"), function)
        twin = self._twin(order, "sat")
        if twin and (twin.numerator, twin.denominator) == (function.numerator, function.denominator):
            self._proved(self._key("function", order, "scan"), twin)

    def _proved(self, key: Key, function: GeneratingFunction) -> GeneratingFunction:
        if function.evidence != "proved":
            function = self._known[repr(key)] = replace(function, evidence="proved")
            self.store.put(key, _FUNCTION[0](function))
        return function

    def _twin(self, order: int, engine: str) -> GeneratingFunction | None:
        """The other engine's function, if it took long, is stored, and comes from an equal automaton."""
        other = "sat" if engine == "scan" else "scan"
        keys = (self._key(kind, order, other) for kind in ("function", "automaton"))
        if order <= PROVED_BY_DEFAULT or not all(map(self.store.has, keys)):
            return None
        same = self.automaton(order, other) == self.automaton(order, engine)
        return self.function(order, prove=None, engine=other) if same else None

    def counts(
        self, order: int, lengths: range, *, prove: bool = False, engine: str | None = None
    ) -> tuple[Iterator[int], str]:
        """The counts for consecutive lengths, and their evidence: near ones by walks, far ones from P_k."""
        engine = self.engine(order, engine)
        longest = limits.COUNT_LENGTH_BY_ORDER.get(order, limits.COUNT_LENGTH)
        natural(lengths.stop - 1, f"the length at order {order}", most=longest)
        require_printable(lengths)
        # A walk costs the length times the edges, and P_k about the states times the edges.
        if lengths.stop > _longest_walk(order):
            function = self.function(order, prove=prove, engine=engine)
            parts = function.numerator, function.denominator
            return series.terms.coefficients(*parts, lengths, self.workers, self.progress), function.evidence
        memory.require(
            limits.least_states(order) * (lengths.stop / 2 + 500), f"length {lengths[-1]:,} at order {order}"
        )

        def walked(plans: "automata.dfa.DFA") -> Iterator[int]:
            with Threads(self._jobs(order)) as threads:
                for length, count in enumerate(automata.walks.exact_counts(plans, lengths.stop, threads)):
                    self.progress(f"order {order}: counting walks", length, lengths.stop)
                    if length in lengths:
                        yield count

        return walked(self.automaton(order, engine)), "proved"

    def _checked_function(
        self, order: int, engine: str, journals: list["formats.journal.Journal"]
    ) -> GeneratingFunction:
        memory.require(limits.function_bytes(order), f"the generating function of order {order}")
        plans = self.automaton(order, engine)
        groups = len(self.catalog(order)) if engine == "sat" else None
        if twin := self._twin(order, engine):
            return replace(twin, engine=engine, groups=groups)
        journals.append(formats.journal.Journal(self.store, plans))
        found = series.recurrence.rational_function(plans, self.workers, self.progress, journals[0])
        return GeneratingFunction(
            found.numerator,
            found.denominator,
            order=order,
            engine=engine,
            evidence="checked",
            growth_rate=series.growth.growth_rate(
                plans, function_json.GROWTH_PLACES, self._jobs(order), self.progress
            ),
            states=plans.states,
            edges=plans.edges,
            groups=groups,
        )

    def _jobs(self, order: int) -> int:
        """Counting the cores loads a library, which small orders do without."""
        return self.workers.jobs if order > SAT_BY_DEFAULT else 1

    def _key(self, kind: str, order: int, engine: str) -> Key:
        key: Key = {"kind": kind, "order": int(order), "engine": engine}
        if engine == "sat":
            key |= {"solver": self.solver, "pysat": pysat.__version__, "search": sat.search.REVISION}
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


def require_printable(lengths: range) -> None:
    if len(lengths) * (lengths.start + lengths.stop) // 2 > limits.COUNT_DIGITS:
        raise LimitError(f"the lengths of one range may add up to {limits.COUNT_DIGITS:,} at most")


def _longest_walk(order: int) -> int:
    return 300 << 2 * max(order - 8, 0)


def _as_bytes(dumps: Callable[[Value], str]) -> Callable[[Value], bytes]:
    return lambda value: dumps(value).encode()


def _from_bytes(loads: Callable[[str], Value]) -> Callable[[bytes], Value]:
    return lambda payload: loads(payload.decode())


_FUNCTION = _as_bytes(function_json.dumps), _from_bytes(function_json.loads_with_origin)
