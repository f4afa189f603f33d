from itertools import product

import pytest
from hypothesis import given, strategies as st

from popstack_sat import DFA, InputError, automaton, catalog

STATES = 5
WORDS = [word for length in range(2 * STATES) for word in product((0, 1), repeat=length)]
machines = st.tuples(
    st.dictionaries(
        st.tuples(st.integers(0, STATES - 1), st.integers(0, 1)), st.integers(0, STATES - 1), min_size=5
    ),
    st.sets(st.integers(0, STATES - 1), min_size=1),
)


def built(machine):
    return DFA(1, [(*key, target) for key, target in machine[0].items()], machine[1])


def language(machine, start=0):
    def accepted(word):
        state = start
        for letter in word:
            state = machine[0].get((state, letter))
        return state in machine[1]

    return frozenset(filter(accepted, WORDS))


def language_of(dfa, start=0):
    return language(({(source, code): to for source, code, to in dfa.transitions()}, dfa.accepting), start)


@given(machines)
def test_automata_are_canonical(machine):
    dfa = built(machine)
    assert language_of(dfa) == language(machine) == set(filter(dfa.accepts, WORDS))
    residuals = {language_of(dfa, state) for state in range(dfa.states)}
    assert len(residuals) == dfa.states
    assert all(residuals) or dfa.edges == 0
    assert list(dict.fromkeys([0, *(target for _, _, target in dfa.transitions())])) == list(
        range(dfa.states)
    )


@given(machines, machines)
def test_complement_intersection_and_difference(one, other):
    assert language_of(~built(one)) == set(WORDS) - language(one)
    assert language_of(built(one) & built(other)) == language(one) & language(other)
    differing = language(one) ^ language(other)
    word = built(one).shortest_difference(built(other))
    assert (built(one) == built(other)) == (not differing) == (word is None)
    if differing:
        assert word in differing
        assert len(word) == min(map(len, differing))


@pytest.mark.parametrize("text", ["0,2,1,2,0", ["adada", "aadaa"]])
def test_text_is_refused_and_not_rejected(text):
    for judge in (automaton(2), catalog(2)):
        with pytest.raises(InputError):
            judge.accepts(text)


def test_bad_automata():
    with pytest.raises(InputError, match="two edges"):
        DFA(1, [(0, 0, 1), (0, 0, 2)], [1])
    with pytest.raises(InputError, match="too large"):
        DFA(1, [(0, 2, 1)], [1])
    with pytest.raises(InputError, match="order"):
        automaton(2) & automaton(3)
