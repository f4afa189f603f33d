"""Bar variables only, and one clause for each group and shift. See encodings/catalog.md."""

from collections.abc import Iterator

from popstack_sat.cnf.formula import Clause
from popstack_sat.cnf.window import Window, solid_ends
from popstack_sat.plans.group import Catalog, Group

SOURCE = "catalog"


def estimated_clauses(order: int, length: int) -> int:
    """Catalogs triple with each order; past the limit on their order, asking for one is refused."""
    return int(3 ** min(order, 10) * (length + 2 * order) // 3)


def encode(order: int, length: int, catalog: Catalog) -> Window:
    window = Window(order, length)
    window.formula.add("the ends are solid", solid_ends(window))
    for group in catalog.forbidden:
        window.formula.add("no group occurs", avoided_with_padding(window, group))
    return window


def avoided_with_padding(window: Window, group: Group) -> Iterator[Clause]:
    """Outside the window every column is solid: a bar there always matches, and a d never."""
    for shift in range(1 - group.width, len(window.columns)):
        inside = [entry for entry in group.entries if entry.column + shift in window.columns]
        if all(entry.bar for entry in set(group.entries).difference(inside)):
            yield [-literal for literal in window.literals(inside, shift)]
