"""Rational functions for computer algebra systems, LaTeX and the OEIS."""

from collections.abc import Sequence

from popstack_sat.runtime.numerals import decimal
from popstack_sat.series.expression import signed_terms, summed
from popstack_sat.series.rational import GeneratingFunction, RationalFunction

_TERMS_IN_A_FRACTION = 11
_LATEX_LINE = 52  # characters, which fit the text width of the article class
_NOTEBOOK_DEGREE = 250


def sage(function: GeneratingFunction) -> str:
    return f"x = polygen(QQ, 'x')\nP{function.order} = {function}"


def maple(function: GeneratingFunction) -> str:
    return f"P{function.order} := {function};"


def mathematica(function: GeneratingFunction) -> str:
    return f"P{function.order}[x_] := {function}"


def pari(function: GeneratingFunction) -> str:
    return f"P{function.order} = {function};"


def latex(function: RationalFunction) -> str:
    """A display that needs amsmath. A long function is broken into lines, and pages."""
    name = f"P_{{{function.order}}}(x)" if isinstance(function, GeneratingFunction) else "P(x)"
    top, bottom = (
        signed_terms(part, "", _latex_power) for part in (function.numerator, function.denominator)
    )
    if max(len(top), len(bottom)) <= _TERMS_IN_A_FRACTION:
        return f"\\[\n{name} = \\frac{{{summed(top)}}}{{{summed(bottom)}}}\n\\]"
    rows = [f"{name} &= N(x)/D(x)", f"N(x) &= {_broken(top)}", f"D(x) &= {_broken(bottom)}"]
    return "\\begin{align*}\n" + ", \\displaybreak[0]\\\\\n".join(rows) + "\n\\end{align*}"


def notebook_latex(function: RationalFunction) -> str | None:
    """MathJax knows no page breaks, and chokes on thousands of terms."""
    return latex(function).replace("\\displaybreak[0]", "") if function.degree <= _NOTEBOOK_DEGREE else None


def recurrence(function: RationalFunction) -> str:
    """In the OEIS's notation, with the least n from which it holds, and the terms before that."""
    first = max(len(function.numerator), len(function.denominator) - 1)
    right = summed(
        signed_terms([0, *(-value for value in function.denominator[1:])], "*", lambda back: f"a(n-{back})")
    )
    initial = ", ".join(f"a({n}) = {decimal(value)}" for n, value in enumerate(function.series(first)))
    return f"a(n) = {right} for n >= {first}\n{initial}"


def _latex_power(exponent: int) -> str:
    return "x" if exponent == 1 else f"x^{{{exponent}}}"


def _broken(terms: Sequence[str]) -> str:
    lines = [summed(terms[:1])]
    for term in terms[1:]:
        if sum(map(str.isalnum, lines[-1] + term)) + 2 * lines[-1].count("x") > _LATEX_LINE:
            lines.append(term)
        else:
            lines[-1] += f" {term}"
    return " \\displaybreak[0]\\\\\n&\\quad ".join(lines)
