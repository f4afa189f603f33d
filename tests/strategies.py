"""Random inputs that several test files use."""

from hypothesis import strategies as st

from popstack_sat import DFA

automata = st.builds(
    lambda edges, accepting: DFA(2, [(*key, target) for key, target in edges.items()], accepting),
    st.dictionaries(st.tuples(st.integers(0, 7), st.integers(0, 3)), st.integers(0, 7), min_size=6),
    st.sets(st.integers(0, 7), min_size=1),
)
