"""The bounded forbidden segments T_{a,b} of the paper's Definition 3.5, as the models of a formula.

Two tokens, the smaller and the larger of the pair, go from level 2 to the identity through blocks
of at most three cells. The leftmost of those blocks starts at column 0, which fixes the shift.
"""

from collections.abc import Iterator
from typing import NamedTuple

from popstack_sat.cnf.finder import token
from popstack_sat.cnf.formula import Clause, at_most_one, conjunction
from popstack_sat.cnf.window import Window, widest_segment

SMALL, LARGE = "small", "large"


class PaperFinder(NamedTuple):
    window: Window
    choices: dict[int, list[int]]
    """The variables that tell one solution from another, each with the bars that it fixes."""


def paper_finder(order: int) -> PaperFinder:
    finder = PaperFinder(Window(order, widest_segment(order)), {})
    window = finder.window
    for side in (SMALL, LARGE):
        for level in range(2, order + 2):
            cells = [token(window, side, level, cell) for cell in window.cells]
            window.formula.add("a token has one cell a level", [cells, *at_most_one(cells)])
    window.formula.add("blocks carry the tokens", _blocks_carry_tokens(finder))
    window.formula.add("the identity has the smaller on the left", _identity_at_bottom(window))
    window.formula.add("the pair violates in one way", _violates(finder))
    return finder


def _blocks_carry_tokens(finder: PaperFinder) -> Iterator[Clause]:
    window, leftmost = finder.window, []
    for side in (SMALL, LARGE):
        for row in window.rows[1:]:
            for cell in window.cells:
                here, steps = token(window, side, row, cell), []
                for first in window.cells[max(cell - 2, 0) : cell + 1]:
                    for last in window.cells[cell : first + 3]:
                        step = window.formula.variable("step", side, row, cell, first, last)
                        bars = finder.choices[step] = window.block(row, range(first, last + 1))
                        yield from conjunction(step, [here, *bars])
                        yield [-step, token(window, side, row + 1, first + last - cell)]
                        steps.append(step)
                        leftmost += [step] * (first == 0)
                yield [-here, *steps]
    yield leftmost


def _identity_at_bottom(window: Window) -> Iterator[Clause]:
    for cell in window.cells:
        for before in window.cells[: cell + 1]:
            yield [
                -token(window, SMALL, window.order + 1, cell),
                -token(window, LARGE, window.order + 1, before),
            ]


def _violates(finder: PaperFinder) -> Iterator[Clause]:
    window, ways = finder.window, []
    for number, (level, large, small, bars) in enumerate(_ways_to_violate(window)):
        way = window.formula.variable("way", number)
        finder.choices[way] = bars
        ways.append(way)
        for literal in (token(window, LARGE, level, large), token(window, SMALL, level, small), *bars):
            yield [-way, literal]
    yield ways
    yield from at_most_one(ways)


def _ways_to_violate(window: Window) -> Iterator[tuple[int, int, int, list[int]]]:
    """(level, cell of the larger, cell of the smaller, bars), following the cases of the definition."""
    for cell in window.cells[:-1]:
        for row in window.rows[1:]:
            yield row, cell, cell + 1, [window.bar(row, cell + 1)]
            yield row, cell + 1, cell, [-window.bar(row, cell + 1)]
        yield 2, cell, cell + 1, [-window.bar(1, cell + 1)]
        for right in window.cells[cell + 1 :]:
            for middle in range(cell + 1, right + 1):
                yield 2, cell, right, window.top_blocks(cell, middle, right)
