"""Primes just below 2^60, in batches that share one pass over the edges."""

import secrets
from collections.abc import Iterator
from itertools import count, islice

from flint import fmpz

from popstack_sat.automata.table import LANES

BITS = 60
_EXCESS = 1 << 28


def descending_batches() -> Iterator[tuple[int, ...]]:
    primes = (n for n in count(2**BITS - 1, -2) if fmpz(n).is_prime())
    while True:
        yield tuple(islice(primes, LANES))


def fresh_batch() -> tuple[int, ...]:
    """Random primes from far below any that `descending_batches` reaches."""
    primes: set[int] = set()
    while len(primes) < LANES:
        candidate = 2**BITS - _EXCESS + secrets.randbelow(_EXCESS // 2)
        if fmpz(candidate).is_prime():
            primes.add(candidate)
    return tuple(primes)
