"""Word-sized primes of the form 2^bits - c, in batches that share one pass over the edges."""

import secrets
from collections.abc import Iterator
from itertools import count, islice

from flint import fmpz

LANES = 8  # 64 bytes: one cache line a state
_EXCESS = 1 << 28


def prime_bits(widest_row: int) -> int:
    """Residues are kept below 2^(bits + 1), and the sum of a row's must fit in 64 bits."""
    return min(60, 63 - widest_row.bit_length())


def descending_batches(bits: int) -> Iterator[tuple[int, ...]]:
    primes = (n for n in count((1 << bits) - 1, -2) if fmpz(n).is_prime())
    while True:
        yield tuple(islice(primes, LANES))


def fresh_batch(bits: int) -> tuple[int, ...]:
    """Random primes from far below any that `descending_batches` reaches."""
    primes: set[int] = set()
    while len(primes) < LANES:
        candidate = (1 << bits) - _EXCESS + secrets.randbelow(_EXCESS // 2)
        if fmpz(candidate).is_prime():
            primes.add(candidate)
    return tuple(primes)
