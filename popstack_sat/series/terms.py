"""Terms of a rational series, however far out, without those before them."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from functools import partial
from typing import Any

from flint import fmpz_poly

from popstack_sat.runtime.progress import Progress, silent
from popstack_sat.runtime.tasks import tell
from popstack_sat.runtime.workers import Workers

_TERMS_AT_ONCE = 2_000
_FEW_TERMS = 12  # each costs half of what the first does, and a slice costs as much as about ten first ones
_SMALL = 5_000_000  # length times degree: FLINT is done in a few tenths of a second


def coefficients(
    numerator: Sequence[int],
    denominator: Sequence[int],
    lengths: range,
    workers: Workers | None = None,
    progress: Progress = silent,
) -> Iterator[int]:
    degree = max(len(numerator), len(denominator))
    step = max(_TERMS_AT_ONCE, degree)
    parts = [lengths[at : at + step] for at in range(0, len(lengths), step)]
    tasks = (partial(_part, numerator, denominator, part) for part in parts)
    small = lengths.stop * max(degree, 10) <= _SMALL
    heard = partial(progress, "computing terms") if len(parts) == 1 else silent
    with Workers(1) as own, closing((workers or own).run(tasks, heard, small=small, apart=True)) as results:
        for part in parts:
            progress("computing terms", part.start - lengths.start, len(lengths) if len(parts) > 1 else None)
            yield from next(results)


def _part(numerator: Sequence[int], denominator: Sequence[int], lengths: range) -> list[int]:
    top, bottom = fmpz_poly(list(numerator)), fmpz_poly(list(denominator))
    if len(lengths) <= _FEW_TERMS:
        return list(map(int, _few_terms(top, bottom, lengths)))
    return list(map(int, _series_slice(top, bottom, lengths[0], lengths[-1])))


def _halves(polynomial: Any, last: int) -> tuple[Any, Any]:
    """The even and the odd part, as polynomials in x^2, as far as they affect x^last."""
    coefficients = polynomial.coeffs()[: last + 1]
    return fmpz_poly(coefficients[::2]), fmpz_poly(coefficients[1::2])


def _graeffe(even: Any, odd: Any) -> Any:
    """V with V(x^2) = D(x) D(-x), from the halves of D."""
    return even * even - (odd * odd).left_shift(1)


def _few_terms(numerator: Any, denominator: Any, lengths: range) -> list[Any]:
    """Bostan and Mori's halving: N/D = N(x) D(-x) / V(x^2), and only the terms of n's parity matter.

    Each term needs a numerator of its own, but all share the denominators.
    """
    wanted = [(n, numerator) for n in lengths]
    for done in range(lengths[-1].bit_length()):
        tell(done, None)
        even, odd = _halves(denominator, lengths[-1] >> done)
        for at, (n, top) in enumerate(wanted):
            top_even, top_odd = _halves(top, n)
            top = (
                top_odd * even - top_even * odd if n % 2 else top_even * even - (top_odd * odd).left_shift(1)
            )
            wanted[at] = n // 2, top
        denominator = _graeffe(even, odd)
    return [top[0] for _, top in wanted]


def _series_slice(numerator: Any, denominator: Any, first: int, last: int) -> list[Any]:
    """Coefficients `first` to `last`: a slice of 1/D = D(-x)/V(x^2) comes from one of 1/V half as far out.

    It carries a degree's worth of full-sized terms, which is why a few terms go the other way.
    """
    begin = max(0, first - max(numerator.degree(), 0))
    inverse = fmpz_poly([1])
    if last:
        even, odd = _halves(denominator, last)
        half_begin = max(0, begin // 2 - max(len(even), len(odd)))
        half = fmpz_poly(_series_slice(inverse, _graeffe(even, odd), half_begin, last // 2))
        parts = (even * half, -odd * half)
        inverse = fmpz_poly([parts[n % 2][n // 2 - half_begin] for n in range(begin, last + 1)])
    tell(last.bit_length(), None)
    product = numerator * inverse
    return [product[n - begin] for n in range(first, last + 1)]
