"""Kernels side by side. They release the interpreter's lock, so threads are enough."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from typing import Any, Self, TypeVar

Result = TypeVar("Result")


class Threads:
    def __init__(self, count: int) -> None:
        self.count, self._pool = count, ThreadPoolExecutor(count)

    def map(self, work: Callable[[Any], Result], pieces: Iterable[Any]) -> list[Result]:
        pieces = list(pieces)
        return list((self._pool.map if self.count > 1 and len(pieces) > 1 else map)(work, pieces))

    def over(self, bounds: Iterable[int], work: Callable[[int, int], Result]) -> list[Result]:
        """`work(first, stop)` for each two neighbouring bounds."""
        return self.map(lambda piece: work(*piece), pairwise(bounds))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.shutdown(cancel_futures=True)


ONE_THREAD = Threads(1)
