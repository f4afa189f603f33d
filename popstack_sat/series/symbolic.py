"""Rational functions for SymPy, which is slow to import."""

from collections.abc import Sequence
from typing import Any

import sympy


def quotient(numerator: Sequence[int], denominator: Sequence[int], symbol: Any) -> Any:
    x = sympy.Symbol("x") if symbol is None else symbol
    top, bottom = (sympy.Poly(part[::-1] or [0], x).as_expr() for part in (numerator, denominator))
    return top / bottom
