"""The public functions, a file a topic, and in `program` what else the command line needs."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
