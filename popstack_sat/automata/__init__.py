"""Automata over column codes, and the constructions that give the one for sorting plans."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
