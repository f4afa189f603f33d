"""The two formulas of a certificate, for an order from 2 on. Both must be unsatisfiable.

Stored certificates hold proofs of exactly these clauses. A change to them, or to the finder or the
validity formula, needs a new certificate version, with the old builders kept for the old one.
"""

from collections.abc import Sequence

from popstack_sat.cnf.finder import finder
from popstack_sat.cnf.formula import Formula
from popstack_sat.cnf.validity import validity
from popstack_sat.cnf.window import avoided
from popstack_sat.errors import InputError
from popstack_sat.plans.group import Catalog, Group


def soundness(order: int, groups: Sequence[Group], length: int) -> Formula:
    """Some group occurs at the centre of a window of `length` cells that could be part of a plan."""
    window = validity(order, length)
    selectors = [window.formula.variable("occurs", number) for number in range(len(groups))]
    window.formula.add("some group occurs", [selectors])
    for selector, group in zip(selectors, groups, strict=True):
        if group.width > length + 1:
            raise InputError(f"a group of {group.width} columns does not fit a window of {length + 1}")
        literals = window.literals(group.entries, (length + 1 - group.width) // 2)
        window.formula.add(
            "a group that occurs sets its bars", ([-selector, literal] for literal in literals)
        )
    return window.formula


def completeness(catalog: Catalog) -> Formula:
    """A violation at a bar of row 1 has no group in its window."""
    window = finder(catalog.order)
    for group in catalog:
        window.formula.add("no group occurs", avoided(window, group))
    return window.formula
