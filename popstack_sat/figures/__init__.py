"""Pictures for the terminal, SVG and TikZ. They hold numbers and shapes, and never a user's text."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
