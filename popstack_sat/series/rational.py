"""Rational functions with integer coefficients, and the terms of their series."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from popstack_sat import limits
from popstack_sat.errors import InputError, natural

_TERMS_AT_ONCE = 2_000


@dataclass(frozen=True)
class RationalFunction:
    """numerator / denominator, with coefficients from x^0 up and a denominator that starts with 1.

    >>> fibonacci = RationalFunction((0, 1), (1, -1, -1))
    >>> print(fibonacci)
    (x)/(1 - x - x^2)
    >>> fibonacci.series(7), fibonacci.coefficient(90)
    ([0, 1, 1, 2, 3, 5, 8], 2880067194370816120)
    """

    numerator: tuple[int, ...] = field(repr=False)
    denominator: tuple[int, ...] = field(repr=False)

    def __post_init__(self) -> None:
        for name in ("numerator", "denominator"):
            coefficients = list(getattr(self, name))
            if not all(isinstance(value, int) for value in coefficients):
                raise InputError(f"the {name} must have integer coefficients")
            while coefficients and not coefficients[-1]:
                coefficients.pop()
            object.__setattr__(self, name, tuple(coefficients))
        if self.denominator[:1] != (1,):
            raise InputError("the denominator must start with 1")

    @property
    def degree(self) -> int:
        """The larger of the two degrees."""
        return max(len(self.numerator), len(self.denominator)) - 1

    def series(self, terms: int) -> list[int]:
        """The first `terms` coefficients."""
        return list(self.coefficients(0, terms))

    def coefficient(self, n: int) -> int:
        """The coefficient of x^n, in a logarithmic number of polynomial products."""
        return next(self.coefficients(n, natural(n, "the length") + 1))

    def coefficients(self, start: int, stop: int) -> Iterator[int]:
        """The coefficients of x^start up to x^(stop - 1), without those before them."""
        from flint import fmpz_poly

        start, stop = natural(start, "the length"), natural(stop, "the length", most=limits.COUNT_LENGTH + 1)
        numerator, denominator = fmpz_poly(list(self.numerator)), fmpz_poly(list(self.denominator))
        step = max(_TERMS_AT_ONCE, self.degree)
        for first in range(start, stop, step):
            last = min(first + step, stop) - 1
            if first == last:
                yield int(_one_term(numerator, denominator, first))
            else:
                yield from map(int, _series_slice(numerator, denominator, first, last))

    def as_sympy(self, symbol: Any = None) -> Any:
        """The function as a SymPy expression, in `symbol` or x."""
        import sympy

        x = sympy.Symbol("x") if symbol is None else symbol
        top, bottom = (
            sympy.Poly(part[::-1] or [0], x).as_expr() for part in (self.numerator, self.denominator)
        )
        return top / bottom

    def __str__(self) -> str:
        from popstack_sat.formats.algebra import plain

        return plain(self)

    def _repr_latex_(self) -> str | None:
        from popstack_sat.formats.algebra import notebook_latex

        return notebook_latex(self)


@dataclass(frozen=True)
class GeneratingFunction(RationalFunction):
    """P_k(x) in lowest terms, and where it came from.

    `evidence` is "proved" when exact arithmetic has shown that the function is the automaton's,
    and "checked" when that held modulo fresh random primes. `groups` is None for the scan.
    """

    order: int
    engine: str
    evidence: str
    growth_rate: Decimal
    states: int
    edges: int
    groups: int | None


def _halves(polynomial: Any, last: int) -> tuple[Any, Any]:
    """The even and the odd part, as polynomials in x^2, as far as they affect x^last."""
    from flint import fmpz_poly

    coefficients = polynomial.coeffs()[: last + 1]
    return fmpz_poly(coefficients[::2]), fmpz_poly(coefficients[1::2])


def _graeffe(even: Any, odd: Any) -> Any:
    """V with V(x^2) = D(x) D(-x), from the halves of D."""
    return even * even - (odd * odd).left_shift(1)


def _one_term(numerator: Any, denominator: Any, n: int) -> Any:
    """Bostan and Mori's halving: N/D = N(x) D(-x) / V(x^2), and only the terms of n's parity matter."""
    while n:
        (top_even, top_odd), (even, odd) = _halves(numerator, n), _halves(denominator, n)
        numerator = (
            top_odd * even - top_even * odd if n % 2 else top_even * even - (top_odd * odd).left_shift(1)
        )
        denominator, n = _graeffe(even, odd), n // 2
    return numerator[0]


def _series_slice(numerator: Any, denominator: Any, first: int, last: int) -> list[Any]:
    """Coefficients `first` to `last`: a slice of 1/D = D(-x)/V(x^2) comes from one of 1/V half as far out.

    It carries a degree's worth of full-sized terms, which is why one term alone goes the other way.
    """
    from flint import fmpz_poly

    begin = max(0, first - max(numerator.degree(), 0))
    inverse = fmpz_poly([1])
    if last:
        even, odd = _halves(denominator, last)
        half_begin = max(0, begin // 2 - max(len(even), len(odd)))
        half = fmpz_poly(_series_slice(inverse, _graeffe(even, odd), half_begin, last // 2))
        parts = (even * half, -odd * half)
        inverse = fmpz_poly([parts[n % 2][n // 2 - half_begin] for n in range(begin, last + 1)])
    product = numerator * inverse
    return [product[n - begin] for n in range(first, last + 1)]
