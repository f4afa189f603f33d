"""The text of a progress bar."""

import re

from tqdm import tqdm

_BAR = "{desc} {percentage:3.0f}%|{bar}| {n:,} of {total:,}, {elapsed}"
_LEAST_BAR = 8


def line(stage: str, first: int, done: int, total: int | None, seconds: float, width: int) -> str:
    """A bar with the time left if the total is known, and otherwise a count. It began at `first`."""
    if not total:
        amount = f" {done:,}," if done else ","
        ending = f"{amount} {tqdm.format_interval(seconds)}"
        return stage[: max(width - len(ending), 0)] + ending
    layout = _BAR + (", {remaining} left" if done > first else "")

    def drawn(name: str, columns: int | None) -> str:
        return str(
            tqdm.format_meter(
                min(done, total), total, seconds, columns, name, bar_format=layout, initial=first
            )
        )

    figures = len(drawn("", None)) - 10  # the width of tqdm's own bar
    return drawn(stage[: max(width - figures - _LEAST_BAR, 0)], width)


def in_ascii(text: str) -> str:
    return re.sub("[\u2588-\u258f]", "#", text)
