"""Automata over column codes, and the constructions that give the one for sorting plans."""
