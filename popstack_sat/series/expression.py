"""Polynomials as text."""

from collections.abc import Callable, Sequence

from popstack_sat.runtime.numerals import decimal

# Python's parser, and with it Sage's, recurses once for each term of a sum; PARI's does much the same.
_TERMS_IN_A_SUM = 250


def plain(coefficients: Sequence[int]) -> str:
    return _nested(signed_terms(coefficients, "*", _power))


def _power(exponent: int) -> str:
    return "x" if exponent == 1 else f"x^{exponent}"


def signed_terms(coefficients: Sequence[int], times: str, monomial: Callable[[int], str]) -> list[str]:
    """The nonzero terms, each with its sign in front."""
    terms = []
    for exponent, value in enumerate(coefficients):
        if value:
            factors = [decimal(abs(value))] * (abs(value) != 1 or not exponent)
            factors += [monomial(exponent)] * (exponent > 0)
            terms.append(f"{'-' if value < 0 else '+'} {times.join(factors)}")
    return terms


def summed(terms: Sequence[str]) -> str:
    text = " ".join(terms) or "+ 0"
    return text[2:] if text[0] == "+" else f"-{text[2:]}"


def _nested(terms: Sequence[str]) -> str:
    if len(terms) <= _TERMS_IN_A_SUM:
        return summed(terms)
    return _nested(
        [f"+ ({summed(terms[at : at + _TERMS_IN_A_SUM])})" for at in range(0, len(terms), _TERMS_IN_A_SUM)]
    )
