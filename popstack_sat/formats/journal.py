"""The finished batches of primes of a long run, in the store."""

import hashlib

from popstack_sat.automata.dfa import DFA
from popstack_sat.formats.arrays_binary import dump_automaton, dump_images, load_images
from popstack_sat.runtime.store import Key, Store
from popstack_sat.series.recurrence import Image


class Journal:
    def __init__(self, store: Store, plans: DFA) -> None:
        self._store = store
        self._key: Key = {"kind": "primes", "order": plans.order}
        self._key["automaton"] = hashlib.sha256(dump_automaton(plans)).hexdigest()
        self._seen: set[int] = set()

    def load(self, batch: int) -> list[Image] | None:
        self._seen.add(batch)
        payload = self._store.get(self._key | {"batch": batch})
        return None if payload is None else [Image(*image) for image in load_images(payload)]

    def save(self, batch: int, images: list[Image]) -> None:
        self._seen.add(batch)
        self._store.put(self._key | {"batch": batch}, dump_images(list(images)))

    def discard(self) -> None:
        for batch in self._seen:
            self._store.discard(self._key | {"batch": batch})
