import hashlib
import json
import random
from itertools import islice

import numpy as np
import published
import pytest
import sympy
from flint import fmpz_mod_poly_ctx
from hypothesis import given
from hypothesis import strategies as st

from popstack_sat import DFA, InternalError, RationalFunction, automaton, generating_function
from popstack_sat.automata.walks import exact_counts
from popstack_sat.series import recurrence, transfer
from popstack_sat.series.kernels import shortest_recurrence
from popstack_sat.series.primes import descending_batches, fresh_batch

automata = st.builds(
    lambda edges, accepting: DFA(2, [(*key, target) for key, target in edges.items()], accepting),
    st.dictionaries(st.tuples(st.integers(0, 7), st.integers(0, 3)), st.integers(0, 7), min_size=6),
    st.sets(st.integers(0, 7), min_size=1),
)


@pytest.mark.parametrize("order", range(1, 7))
def test_the_papers_table(order):
    function = generating_function(order)
    text = "/".join(",".join(map(str, part)) for part in (function.numerator, function.denominator))
    assert hashlib.sha256(text.encode()).hexdigest() == published.FUNCTION_DIGESTS[order]
    assert (function.degree, function.evidence, function.engine) == (
        published.DEGREES[order],
        "proved",
        "sat",
    )
    assert float(function.growth_rate) == pytest.approx(published.GROWTH[order], abs=1e-4)


def test_the_authors_coefficients():
    for order, theirs in json.loads(published.authors_file("functions.json").read_text()).items():
        ours = generating_function(int(order))
        assert ours.numerator == tuple(map(int, theirs["numerator"]))
        assert ours.denominator == tuple(map(int, theirs["denominator"]))


def test_order_0():
    x = sympy.Symbol("x")
    assert generating_function(0).as_sympy() == 1 / (1 - x)


def test_order_7_is_checked_until_it_is_proved(tmp_path):
    assert generating_function(7, cache=tmp_path).evidence == "checked"
    assert generating_function(7, cache=tmp_path, prove=True).evidence == "proved"
    function = generating_function(7, cache=tmp_path)
    assert function.evidence == "proved"
    assert function.series(2000) == list(islice(exact_counts(automaton(7)), 2000))


@given(automata)
def test_any_automaton(dfa):
    function = recurrence.rational_function(dfa)
    assert function.series(40) == list(islice(exact_counts(dfa), 40))
    assert recurrence.proves(dfa, function)


@given(automata)
def test_the_kernel_against_exact_walks(dfa):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(transfer, "_SMALL", -1)
        matrix, compiled = transfer.TransferMatrix(dfa), recurrence.rational_function(dfa)
    assert compiled == recurrence.rational_function(dfa)
    exact = list(islice(exact_counts(dfa), 300))
    assert max(exact) <= transfer.count_bound(dfa, 300)
    for primes in (next(descending_batches(matrix.bits)), fresh_batch(matrix.bits)):
        assert matrix.counts_modulo(primes, 300).tolist() == [
            [count % prime for count in exact] for prime in primes
        ]


@given(
    st.lists(st.sampled_from([0, 0, 1, 2, -1]) | st.integers(), max_size=25),
    st.sampled_from([3, 7, 2**61 - 1]),
)
def test_the_shortest_recurrence_is_flints(head, prime):
    # Twice round, because fewer terms than twice its length do not determine a recurrence.
    terms = [value % prime for value in head * 2]
    expected = fmpz_mod_poly_ctx(prime).minpoly(terms).coeffs()[::-1] if terms else [1]
    assert shortest_recurrence(prime, np.array(terms, np.uint64)).tolist() == list(map(int, expected))


def test_a_long_recurrence_carries_into_the_third_word():
    prime, generator = 2**61 - 1, random.Random(1)
    terms = [generator.randrange(prime) for _ in range(3000)]
    expected = fmpz_mod_poly_ctx(prime).minpoly(terms).coeffs()[::-1]
    assert shortest_recurrence(prime, np.array(terms, np.uint64)).tolist() == list(map(int, expected))


def test_a_proof_fails_for_a_function_that_is_right_modulo_the_first_primes():
    right = generating_function(4)
    offset = int(np.prod(next(descending_batches(transfer.TransferMatrix(automaton(4)).bits)), dtype=object))
    for error in (1, offset):
        wrong = RationalFunction((*right.numerator[:-1], right.numerator[-1] + error), right.denominator)
        assert not recurrence.proves(automaton(4), wrong)


def test_an_unlucky_prime_is_dropped(monkeypatch):
    honest, calls = recurrence._image, iter(range(10**6))
    monkeypatch.setattr(
        recurrence,
        "_image",
        lambda m, p, counts: honest(m, p, counts if next(calls) % 3 else np.ones(9, np.uint64)),
    )
    assert recurrence.rational_function(automaton(4)).denominator == generating_function(4).denominator


def test_a_wrong_lift_is_never_an_answer(monkeypatch):
    monkeypatch.setattr(recurrence._Lift, "function", lambda _: RationalFunction((1,), (1, -2)))
    with pytest.raises(InternalError):
        recurrence.rational_function(automaton(3))
