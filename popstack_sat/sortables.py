"""The permutations that are counted, as a sequence to list or to draw from."""

from popstack_sat import automata, limits, one_length
from popstack_sat.counting import sorts_everything
from popstack_sat.pipeline import Pipeline


def plans_to_list(pipeline: Pipeline, order: int, length: int, *, ranked: bool) -> "automata.dfa.DFA | None":
    """The cheapest automaton that has these plans, or None for all permutations in lexicographic order."""
    if sorts_everything(order, length):
        if length > limits.ALL_IN_PLAN_ORDER:
            return None
        # Further passes only add solid rows at the bottom, which keep the plans in the same sequence.
        order = max(length - 1, 0)
    if one_length.is_chosen(pipeline, order, length):
        return one_length.plans(pipeline, order, length)
    pipeline.engine(order)
    if ranked:
        automata.ranking.require_rankable(order, length, limits.least_states(order))
    return pipeline.automaton(order)
