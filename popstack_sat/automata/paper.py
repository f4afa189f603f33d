"""The automata of section 4 of the paper, for readers who want to follow its construction.

>>> from popstack_sat import automaton, catalog
>>> sorting_plans(catalog(2, kind="paper")) == automaton(2)
True
"""

from collections.abc import Iterator

from popstack_sat.automata.dfa import DFA, explore, minimal
from popstack_sat.errors import InputError, natural
from popstack_sat.limits import AUTOMATON_ORDER
from popstack_sat.plans.array import Segment
from popstack_sat.plans.group import Catalog, Group

__all__ = ["Q", "R", "W", "sorting_plans"]


def _alphabet(order: int) -> range:
    return range(1 << natural(order, "the order of an automaton", most=AUTOMATON_ORDER))


def W(order: int) -> DFA:
    """The operation arrays: words that begin and end with a solid column."""
    edges = [(state, code, 2 if code else 1) for state in (1, 2) for code in _alphabet(order)]
    return DFA(order, [(0, 0, 1), *edges], [1])


def R(order: int, row: int) -> DFA:
    """The words whose blocks in `row` have at most three cells. A state counts consecutive d's."""
    alphabet = _alphabet(order)
    bit = order - natural(row, "the row", least=1, most=order)
    return DFA(
        order, [(run, code, (run + 1) * (code >> bit & 1)) for run in range(3) for code in alphabet], range(3)
    )


def Q(segment: Segment | Group) -> DFA:
    """The words that have `segment`, or any segment of a group, as a factor. There is no padding."""
    alphabet = _alphabet(segment.order)
    masks = (
        segment.masks if isinstance(segment, Group) else [(alphabet[-1], code) for code in segment.encoding]
    )
    fits = [sum((code & care == want) << at for at, (care, want) in enumerate(masks)) for code in alphabet]
    found = 1 << (len(masks) - 1)

    def moves(matches: int) -> Iterator[tuple[int, int]]:
        """The subset construction on the paper's NFA, with a bit for each of its states."""
        for code in alphabet:
            after = (matches << 1 | 1) & fits[code]
            yield code, found if (matches | after) & found else after

    return minimal(segment.order, explore(0, moves, found.__eq__))


def sorting_plans(catalog: Catalog) -> DFA:
    """S = W ∩ R_2 ∩ ... ∩ R_k ∩ the complement of Q_F for each F, for a catalog of the kind `paper`."""
    if catalog.kind != "paper":
        raise InputError(
            "Q_F does not pad with solid columns, so this product needs a catalog of the kind 'paper'"
        )
    product = W(catalog.order)
    for row in range(2, catalog.order + 1):
        product &= R(catalog.order, row)
    for group in catalog:
        product &= ~Q(group)
    return product
