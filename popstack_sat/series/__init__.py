"""From an automaton to counts, the rational function and its asymptotics."""
