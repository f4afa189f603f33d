"""A line of a notebook's output that can be replaced. It needs no widgets."""

from typing import Any

from IPython.display import display


class Cell:
    width = 90

    def __init__(self) -> None:
        # Made now, in the cell's own thread, so that it belongs to this cell.
        self._handle: Any = display({"text/plain": ""}, raw=True, display_id=True)

    def show(self, line: str) -> None:
        self._handle.update({"text/plain": line}, raw=True)
