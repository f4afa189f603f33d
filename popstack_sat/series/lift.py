"""From the function modulo many primes to the function over the integers."""

import random
from math import prod
from typing import Any, NamedTuple

import numpy as np
from flint import fmpz, fmpz_poly

from popstack_sat.automata.table import Array
from popstack_sat.series.rational import RationalFunction

_SPARE_BITS = 24


class Image(NamedTuple):
    """The function modulo a prime: for a recurrence of length L, L + 1 coefficients of D and then L of N."""

    prime: int
    coefficients: Array

    @property
    def length(self) -> int:
        return len(self.coefficients) // 2


class Lift:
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
        if image.length == self.length and all(image.prime != other.prime for other in self.images):
            self.images.append(image)
            self._blends.append((image.prime, fmpz_poly([self._weights @ image.coefficients.astype(object)])))

    def has_settled(self) -> bool:
        """Lift one blend of all coefficients, which is cheap, and see that it has stopped growing."""
        modulus = prod(image.prime for image in self.images)
        return abs(signed(self._blends, 1)[0]).bit_length() + _SPARE_BITS < modulus.bit_length()

    def function(self) -> RationalFunction:
        parts = [(image.prime, fmpz_poly(image.coefficients.tolist())) for image in self.images]
        coefficients = signed(parts, 2 * self.length + 1)
        return RationalFunction(
            tuple(coefficients[self.length + 1 :]), tuple(coefficients[: self.length + 1])
        )


def signed(parts: list[tuple[int, Any]], size: int) -> list[int]:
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
