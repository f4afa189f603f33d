"""The validity formula between two solid columns. See encodings/inversions.md."""

from popstack_sat.cnf.encodings import CatalogSource
from popstack_sat.cnf.validity import estimated_clauses, validity
from popstack_sat.cnf.window import Window, solid_ends

__all__ = ["encode", "estimated_clauses"]


def encode(order: int, length: int, catalog: CatalogSource) -> Window:
    window = validity(order, length)
    window.formula.add("the ends are solid", solid_ends(window))
    return window
