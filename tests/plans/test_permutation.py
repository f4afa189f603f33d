from dataclasses import FrozenInstanceError

import definition
import pytest
from hypothesis import given, strategies as st
from permuta import Perm

from popstack_sat import InputError, OperationSequence, Permutation

permutations = st.integers(0, 25).flatmap(lambda n: st.permutations(range(1, n + 1))).map(tuple)


@given(permutations)
def test_a_pass_is_permutas_and_the_definitions(values):
    image = Permutation(values).pop_stack_pass().values
    assert image == definition.pop_stack(values)
    assert image == tuple(value + 1 for value in Perm(value - 1 for value in values).pop_stack_sort())


@given(permutations)
def test_blockwise_reversal_is_an_involution(values):
    start = Permutation(values)
    assert start.pop_stack_pass().blockwise_reversal(start.operation_sequence) == start


def test_the_papers_operation_sequence():
    assert str(Permutation.of("752491863").operation_sequence) == "addaadadda"


@pytest.mark.parametrize("word", ["", "d", "ad", "da", "axa", "a a", 3])
def test_bad_operation_sequences(word):
    with pytest.raises(InputError):
        OperationSequence(word)


@pytest.mark.parametrize("values", [(0, 1), (1, 1), (2,), (1.0,), (True,), ("1",), (-1,)])
def test_the_constructor_validates(values):
    with pytest.raises(InputError):
        Permutation(values)


def test_values_are_immutable():
    permutation = Permutation([2, 1])
    assert permutation.values == (2, 1)
    with pytest.raises(FrozenInstanceError):
        permutation.values = (1, 2)


def test_a_reversal_needs_the_right_length():
    with pytest.raises(InputError, match="needs 3 operations"):
        Permutation((2, 1)).blockwise_reversal(OperationSequence("aa"))
