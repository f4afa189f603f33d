"""From an automaton to its rational function: minimal polynomials modulo primes, lifted and then tested."""

import random
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from itertools import count, islice
from math import prod
from typing import Any, NamedTuple, Protocol

import numpy as np
from flint import fmpz, fmpz_poly, nmod_poly

from popstack_sat.automata.dfa import DFA
from popstack_sat.automata.minimise import Array
from popstack_sat.errors import InternalError
from popstack_sat.runtime.progress import Progress, silent
from popstack_sat.runtime.workers import IN_PROCESS, Workers
from popstack_sat.series.primes import LANES, descending_batches, fresh_batch
from popstack_sat.series.rational import RationalFunction
from popstack_sat.series.transfer import TransferMatrix, count_bound

_SPARE_TERMS = 16
_SPARE_BITS = 24
_WORTH_WORKERS = 2_000  # states


class Image(NamedTuple):
    """The function modulo a prime: for a recurrence of length L, L + 1 coefficients of D and then L of N."""

    prime: int
    coefficients: Array

    @property
    def length(self) -> int:
        return len(self.coefficients) // 2


class Journal(Protocol):
    """Keeps the finished batches of a long run."""

    def load(self, batch: int) -> list[Image] | None: ...

    def save(self, batch: int, images: list[Image]) -> None: ...


def rational_function(
    automaton: DFA,
    workers: Workers = IN_PROCESS,
    progress: Progress = silent,
    journal: Journal | None = None,
) -> RationalFunction:
    """The generating function of the automaton's arrays by length, checked modulo fresh random primes."""
    matrix = TransferMatrix(automaton)
    if matrix.is_small:
        journal = None
    lift, failures = _Lift(), 0
    with closing(_batches(matrix, lift, workers, journal)) as batches:
        while failures < 3:
            progress(f"order {automaton.order}: primes", len(lift.images), None)
            for image in next(batches):
                lift.add(image)
            if lift.has_settled():
                progress(f"order {automaton.order}: checking modulo fresh primes", 0, None)
                candidate = lift.function()
                if _vanishes(matrix, candidate, fresh_batch(matrix.bits)):
                    return candidate
                failures += 1
    raise InternalError("the lifted function does not reproduce the automaton's counts")


def proves(
    automaton: DFA, function: RationalFunction, workers: Workers = IN_PROCESS, progress: Progress = silent
) -> bool:
    """Whether D * series - N vanishes over the integers for states + degree + 1 terms, which proves it.

    It is tested modulo primes whose product exceeds any value that its coefficients could have.
    """
    matrix = TransferMatrix(automaton)
    if function.degree > matrix.states:
        return False
    bound = sum(map(abs, function.denominator)) * count_bound(automaton, _decisive_terms(matrix, function))
    bound += max(map(abs, function.numerator), default=0)
    needed = bound.bit_length() // (LANES * (matrix.bits - 1)) + 1
    tasks = (
        partial(_vanishes, matrix, function, primes)
        for primes in islice(descending_batches(matrix.bits), needed)
    )
    with closing(workers.run(tasks, small=matrix.states < _WORTH_WORKERS)) as verdicts:
        for done, verdict in enumerate(verdicts, 1):
            progress(f"order {automaton.order}: proving", done, needed)
            if not verdict:
                return False
    return True


def _decisive_terms(matrix: TransferMatrix, function: RationalFunction) -> int:
    """The series is A/Q with degrees at most `states`, so D*A - N*Q has degree below this."""
    return matrix.states + function.degree + 1


def _vanishes(matrix: TransferMatrix, function: RationalFunction, primes: tuple[int, ...]) -> bool:
    terms = _decisive_terms(matrix, function)
    numerator, denominator = fmpz_poly(list(function.numerator)), fmpz_poly(list(function.denominator))
    return all(
        (nmod_poly(denominator, prime) * nmod_poly(counts.tolist(), prime)).truncate(terms)
        == nmod_poly(numerator, prime)
        for prime, counts in zip(primes, matrix.counts_modulo(primes, terms), strict=True)
    )


def _batches(matrix: TransferMatrix, lift: "_Lift", workers: Workers, journal: Journal | None) -> Any:
    """Every batch that the journal has, and then newly computed ones without end."""
    numbered = enumerate(descending_batches(matrix.bits))
    missing: list[tuple[int, tuple[int, ...]]] = []
    # A few entries may be damaged, so the journal ends only at a run of absent ones.
    absent = 0
    while journal and absent < 4:
        batch, primes = next(numbered)
        if (images := journal.load(batch)) is None:
            missing.append((batch, primes))
            absent += 1
        else:
            absent = 0
            yield images

    def tasks() -> Iterator[Callable[[], tuple[int, list[Image]]]]:
        for _ in count():
            batch, primes = missing.pop(0) if missing else next(numbered)
            # Before the length is known, try as many terms as states: enough from order 8 on.
            yield partial(
                _images,
                matrix,
                batch,
                primes,
                2 * lift.length + _SPARE_TERMS if lift.images else matrix.states,
            )

    with closing(workers.run(tasks(), small=matrix.states < _WORTH_WORKERS)) as results:
        for batch, images in results:
            if journal:
                journal.save(batch, images)
            yield images


def _images(
    matrix: TransferMatrix, batch: int, primes: tuple[int, ...], terms: int
) -> tuple[int, list[Image]]:
    enough = 2 * matrix.states
    terms = min(terms, enough)
    images: list[Image] = []
    for prime, counts in zip(primes, matrix.counts_modulo(primes, terms), strict=True):
        used = counts[: 2 * images[0].length + _SPARE_TERMS] if images else counts
        image = _image(matrix, prime, used)
        if terms < enough and 2 * image.length + _SPARE_TERMS > terms:
            # Too few terms give a wrong polynomial silently. Spare terms that obey it are the sign of enough.
            return _images(matrix, batch, primes, enough)
        images.append(
            image if 2 * image.length + _SPARE_TERMS <= len(used) else _image(matrix, prime, counts)
        )
    return batch, images


def _image(matrix: TransferMatrix, prime: int, counts: Array) -> Image:
    denominator = matrix.denominator(prime, counts)
    length = len(denominator) - 1
    product = nmod_poly(denominator, prime) * nmod_poly(counts[:length].tolist(), prime)
    return Image(prime, np.array(denominator + [int(product[n]) for n in range(length)], np.uint64))


class _Lift:
    """The images of the longest recurrence seen. A shorter one comes from an unlucky prime."""

    def __init__(self) -> None:
        self.images: list[Image] = []
        self.length = -1

    def add(self, image: Image) -> None:
        if image.length > self.length:
            self.images, self.length = [], image.length
            generator = random.Random(0)
            self._weights = np.array([generator.randrange(1, 256) for _ in image.coefficients], object)
            self._blends: list[tuple[int, Any]] = []
        if image.length == self.length:
            self.images.append(image)
            self._blends.append((image.prime, fmpz_poly([self._weights @ image.coefficients.astype(object)])))

    def has_settled(self) -> bool:
        """Lift one blend of all coefficients, which is cheap, and see that it has stopped growing."""
        modulus = prod(image.prime for image in self.images)
        return abs(_signed(self._blends, 1)[0]).bit_length() + _SPARE_BITS < modulus.bit_length()

    def function(self) -> RationalFunction:
        parts = [(image.prime, fmpz_poly(image.coefficients.tolist())) for image in self.images]
        coefficients = _signed(parts, 2 * self.length + 1)
        return RationalFunction(
            tuple(coefficients[self.length + 1 :]), tuple(coefficients[: self.length + 1])
        )


def _signed(parts: list[tuple[int, Any]], size: int) -> list[int]:
    """The Chinese remainder theorem on polynomials: the coefficients of least absolute value."""
    modulus = prod(fmpz(prime) for prime, _ in parts)

    def combined(some: list[tuple[int, Any]]) -> tuple[Any, Any]:
        if len(some) == 1:
            prime, polynomial = some[0]
            return fmpz(prime), polynomial * pow(int(modulus // prime % prime), -1, prime)
        (left_modulus, left), (right_modulus, right) = (
            combined(some[: len(some) // 2]),
            combined(some[len(some) // 2 :]),
        )
        return left_modulus * right_modulus, left * right_modulus + right * left_modulus

    total, half = combined(parts)[1], modulus // 2
    return [int((total[n] + half) % modulus - half) for n in range(size)]
