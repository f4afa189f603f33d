"""Certified asymptotics p_n ~ constant * rate^n, from exact walks. docs/mathematics.md has the proofs."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq, fmpz

from popstack_sat.automata.dfa import DFA, table_of
from popstack_sat.automata.minimise import Array
from popstack_sat.automata.walks import completions, powers
from popstack_sat.runtime.progress import Progress, silent

_FLOAT_STEPS = 1_000
_SOLID = 1  # the state after a solid column: the only accepting state of an automaton of plans


@dataclass(frozen=True)
class Growth:
    """Correctly rounded: `rate` to `digits` decimal places, `constant` to `digits` significant ones."""

    order: int
    digits: int
    rate: Decimal
    constant: Decimal


class _Bracket(NamedTuple):
    """low * vector <= A vector <= high * vector, for the vector of completions by `letters` letters."""

    low: Any
    high: Any
    vector: Array
    letters: int
    reach: int  # within this many letters every state can reach _SOLID


def growth_rate(plans: DFA, places: int, progress: Progress = silent) -> Decimal:
    """Any positive vector gives exact bounds, so floating point may pick the first one."""
    offsets, _, targets, _ = table_of(plans)
    guess, previous = np.ones(plans.states), np.zeros(plans.states)
    for step in range(_FLOAT_STEPS):
        progress(f"order {plans.order}: growth rate", step, None)
        if np.allclose(guess, previous, rtol=1e-14, atol=0):
            break
        previous, guess = guess, np.add.reduceat(guess.take(targets), offsets[:-1])
        guess /= guess.max()
    vectors = powers(plans, np.array([int(value) + 1 for value in guess * 2.0**128], object))
    rates = (_rounded(bracket.low, bracket.high, places) for bracket in _brackets(plans, vectors, progress))
    return next(rate for rate in rates if rate is not None)


def growth(plans: DFA, digits: int, progress: Progress = silent) -> Growth:
    for low, high, vector, letters, reach in _brackets(plans, completions(plans), progress):
        count = vector[_SOLID]
        error = fmpq(vector.max(), count) * (high**reach - low**reach)
        if error * 10**digits >= 1 or (rate := _rounded(low, high, digits)) is None:
            continue
        least, most = count * (1 - error) / high**letters, count / (1 - error) / low**letters
        places = digits - 1
        while least * fmpz(10) ** (places - digits + 1) < 1:
            places += 1
        if (constant := _rounded(least, most, places)) is not None:
            return Growth(plans.order, digits, rate, constant)
    raise AssertionError("unreachable")


def _brackets(plans: DFA, vectors: Iterator[Array], progress: Progress) -> Iterator[_Bracket]:
    """Ever tighter bounds of Collatz and Wielandt on the growth rate."""
    reach = due = 0
    for letters, (vector, after) in enumerate(pairwise(vectors)):
        progress(f"order {plans.order}: growth rate", letters, None)
        if not reach and vector.all():
            reach = letters
        if reach and letters >= due:
            # Dividing costs several steps of the walk, so it is done ever more rarely.
            due = letters + 8 + letters // 16
            precision = 64 + 2 * letters
            scaled = after << precision
            low, high = (scaled // vector).min(), -(-scaled // vector).min()
            yield _Bracket(fmpq(low, 1 << precision), fmpq(high, 1 << precision), vector, letters, reach)


def _rounded(low: Any, high: Any, places: int) -> Decimal | None:
    """The rounding that every number from `low` to `high` has, if they share one."""
    one, other = ((bound * 10**places + fmpq(1, 2)).floor() for bound in (low, high))
    return Decimal(f"{one}e-{places}") if one == other else None
