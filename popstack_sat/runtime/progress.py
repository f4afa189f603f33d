"""How the library reports progress: it prints nothing unless it is asked to."""

from collections.abc import Callable

Progress = Callable[[str, int, int | None], None]
"""Called with the stage's name, the work done, and the total if that is known."""


def silent(*_: object) -> None:
    """The default for every callback."""
