"""The plans of signed permutations are the palindromes. docs/mathematics.md has the proof."""

import numpy as np

from popstack_sat.automata.dfa import DFA, table_of
from popstack_sat.automata.table import Array


def centres(plans: DFA) -> Array:
    """For each state, the number of columns c for which u c reverse(u) is a plan, where u leads to that
    state.

    It is the same for every such u, so the one by which a breadth-first search finds the state is tried.
    """
    table = table_of(plans)
    sources = np.repeat(np.arange(table.states), np.diff(table.offsets))
    edges = sources << 16 | table.letters
    reached, first_edges = np.unique(table.targets, return_index=True)
    found_by = np.zeros(table.states, np.int64)
    found_by[reached] = first_edges
    # Each edge is a u c. `ahead` reads u backwards from there, as `behind` goes back to the start.
    begun, behind, ahead = sources, sources, table.targets
    counts = np.zeros(table.states, np.int64)
    while len(begun):
        counts += np.bincount(begun[(behind == 0) & table.accepting[ahead]], minlength=table.states)
        begun, back, ahead = begun[behind > 0], found_by[behind[behind > 0]], ahead[behind > 0]
        wanted = ahead.astype(np.int64) << 16 | table.letters[back]
        edge = np.searchsorted(edges, wanted).clip(max=len(edges) - 1)
        present = edges[edge] == wanted
        begun, behind, ahead = begun[present], sources[back[present]], table.targets[edge[present]]
    return counts
