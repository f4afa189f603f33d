import definition
import pytest
from hypothesis import assume, given, strategies as st

from popstack_sat import Catalog, Group, InputError, OperationArray


@given(st.lists(st.text("ad**", min_size=3, max_size=3), min_size=2, max_size=2))
def test_matching_pads_with_solid_columns(rows):
    assume("".join(rows).strip("*"))
    for array in definition.all_arrays(2, 4):
        assert Group(rows).occurs_in(OperationArray.from_rows(array)) == definition.occurs(rows, array)


def test_a_group_may_hang_over_the_end():
    assert Group(("aaad",)).occurs_in(OperationArray.from_rows(["ada"]))


@pytest.mark.parametrize("rows", [(), ("**",), ("ad", "a"), ("ax",), "ad"])
def test_bad_groups(rows):
    with pytest.raises(InputError):
        Group(rows)


def test_a_catalog_has_one_order_and_a_known_kind():
    with pytest.raises(InputError, match="group 1 has 1 rows"):
        Catalog(2, (Group(("d",)),))
    with pytest.raises(InputError, match="unknown kind"):
        Catalog(2, (), "other")
